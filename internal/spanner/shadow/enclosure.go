package shadow

import (
	"math"
	"slices"
	"sync"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: an enclosure only rules out sites that are surely in shadow.

// enclosure returns boxes that hold a closed surface around the origin, with its corners on
// the unit sphere. If each box is in the dark, so is all beyond the sphere, since a shade
// holds the longer multiples of its points. It does in space what the horizon does in a plane,
// but costs as much as dozens of steps.
var enclosure = sync.OnceValue(func() []boxes {
	const side = 12 // tiles along an edge of a cube
	corner := func(face, i, j int) geom.Point {
		var p [3]float64
		p[face%3], p[(face+1)%3], p[(face+2)%3] = float64(face/3*2-1), float64(2*i-side)/side, float64(2*j-side)/side
		c := geom.Point{X: p[0], Y: p[1], Z: p[2]}
		return c.Scale(1 / c.Norm())
	}
	rows := make([]boxes, 6*side/2) // in pairs
	for tile := range 6 * side * side {
		face, i, j := tile/(side*side), tile/side%side, tile%side
		box := geom.Box{Min: corner(face, i, j), Max: corner(face, i, j)}
		box.Include(corner(face, i+1, j))
		box.Include(corner(face, i, j+1))
		box.Include(corner(face, i+1, j+1))
		rows[tile/(2*side)].add(0, &kdtree.Node{Box: box, MaxRange: 2})
	}
	return rows
})

// encloses reports whether all that lies beyond a radius is in the dark.
func (s *search) encloses(radius float64) bool {
	v := view{far: 2, shades: s.deep.scaled[:0], faults: s.faults, window: horizon.Boundless}
	for _, c := range s.shades {
		c.Start *= (1 + geom.Margin) / radius
		v.shades = append(v.shades, c)
	}
	d, rows := &s.deep, enclosure()
	d.scaled, s.sifted = v.shades, slices.Grow(s.sifted, len(rows[0].node)+lanes)
	for range rows { // from the last that had a gap, which is likely to have one still
		if sift(s.sifted[:cap(s.sifted)], &v, &rows[d.gapRow]) > 0 {
			return false
		}
		d.gapRow = (d.gapRow + 1) % len(rows)
	}
	return true
}

// leastToEnclose is the fewest shades at which the deep search tries an enclosure, and
// stepsToEnclose how many steps it first takes without keeping a site. Tests lower that.
const leastToEnclose = 8

var stepsToEnclose = 24

// tryToEnclose sets dark if a try is due and succeeds. After a failure it waits longer, and
// looks farther out.
func (s *search) tryToEnclose() {
	d := &s.deep
	if s.steps-s.started <= stepsToEnclose*(d.tries+1) || s.dark <= math.MaxFloat64 {
		return
	}
	radius := s.tree.At(s.kept[len(s.kept)-1]).Sub(s.at).Norm() * float64(d.tries+4)
	if d.tries = min(4*d.tries+3, 1<<20); s.encloses(radius) {
		s.dark = radius
		s.setBest(d.best)
	}
}
