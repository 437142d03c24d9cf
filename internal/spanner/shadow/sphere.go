package shadow

import (
	"math"
	"sync"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: a sphere only rules out sites that are surely in shadow.

// A sphere does for the fitted search in space what a horizon does in a plane. It covers a sphere
// around the target with tiles. If each tile is hidden then so is all beyond them, since a cone
// holds the longer multiples of its points. A test costs as much as dozens of steps.
type sphere struct {
	view     view // the target's, scaled to a radius of 1
	openRow  int  // where the last test found a tile that was not hidden
	delay    int  // grows with each test that fails in this round
	filtered [tilesInRow + lanes]boxCandidate
}

const (
	// The tiles are those of a cube, with this many along an edge. Each must fit in one cone.
	tilesOnEdge = 12
	tilesInRow  = 2 * tilesOnEdge
	// conesForSphere is the fewest cones that are likely enough to hide a sphere.
	conesForSphere = 8
	// The first sphere is this many times as far as the last site kept, where its cone is near
	// its full angle.
	sphereRadius = 4
	// Each failure makes the wait this many times as long, up to maxDelay.
	delayGrowth, maxDelay = 4, 1 << 20
)

// stepsForSphere is how many steps a round takes before a test is worth its cost. Tests lower it.
var stepsForSphere = 24

// tiles returns rows of boxes that hold a closed surface around the origin, with its corners on
// the unit sphere.
var tiles = sync.OnceValue(func() []boxes {
	const side = tilesOnEdge
	corner := func(face, i, j int) geom.Point {
		var p [3]float64
		p[face%3] = float64(face/3*2 - 1)
		p[(face+1)%3], p[(face+2)%3] = float64(2*i-side)/side, float64(2*j-side)/side
		c := geom.Point{X: p[0], Y: p[1], Z: p[2]}
		return c.Scale(1 / c.Norm())
	}
	rows := make([]boxes, 6*side*side/tilesInRow)
	for tile := range 6 * side * side {
		face, i, j := tile/(side*side), tile/side%side, tile%side
		box := geom.Box{Min: corner(face, i, j), Max: corner(face, i, j)}
		box.Include(corner(face, i+1, j))
		box.Include(corner(face, i, j+1))
		box.Include(corner(face, i+1, j+1))
		rows[tile/tilesInRow].add(0, &kdtree.Node{Box: box, MaxRange: 2})
	}
	return rows
})

// hidden reports whether a target's cones hide all that lies beyond a radius.
func (s *sphere) hidden(target *view, radius float64) bool {
	s.view = view{far: 2, cones: s.view.cones[:0], faults: target.faults, window: horizon.Boundless}
	for _, c := range target.cones {
		c.Start *= (1 + geom.Margin) / radius
		s.view.cones = append(s.view.cones, c)
	}
	rows := tiles()
	for range rows { // from the last that was open, which is likely to be so still
		if kernels().filterBoxes(s.filtered[:], &s.view, &rows[s.openRow]) > 0 {
			return false
		}
		s.openRow = (s.openRow + 1) % len(rows)
	}
	return true
}

// trySphere sets closedAt if a test is due and succeeds. After a failure it waits longer, and
// looks farther out.
func (s *fittedSearch) trySphere() {
	delay := s.sphere.delay
	if s.steps-s.roundStart <= stepsForSphere*(delay+1) || s.closedAt <= math.MaxFloat64 {
		return
	}
	s.sphere.delay = min(delayGrowth*(delay+1)-1, maxDelay)
	last := s.tree.At(s.kept[len(s.kept)-1])
	radius := last.Sub(s.at).Norm() * float64(sphereRadius+delay)
	if s.sphere.hidden(&s.view, radius) {
		s.closedAt = radius
		s.setBest(s.best)
	}
}
