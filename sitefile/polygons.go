package sitefile

import (
	"iter"

	"github.com/earshot-graph/earshot/internal/read/shape"
)

// Polygons holds the polygons of some rows, in 16 bytes for each vertex.
type Polygons struct {
	vertices [][2]float64
	ringEnds []int // in vertices
	rowEnds  []int // in ringEnds
}

// Rings yields the rings of a row, as x and y in the coordinates of its point. A point or a line has none.
//
// A ring repeats its first vertex at the end. It runs anticlockwise, or clockwise if it is a hole.
// Rings may touch, but do not cross. On the Earth edges are straight in degrees, and a shape
// across the antimeridian is in one piece of the map, with longitudes beyond 180.
// The caller must not change them.
func (p *Polygons) Rings(row int) iter.Seq[[][2]float64] {
	return func(yield func([][2]float64) bool) {
		for ring := startOf(p.rowEnds, row); ring < p.rowEnds[row]; ring++ {
			end := p.ringEnds[ring]
			if !yield(p.vertices[startOf(p.ringEnds, ring):end:end]) {
				return
			}
		}
	}
}

func startOf(ends []int, i int) int {
	if i == 0 {
		return 0
	}
	return ends[i-1]
}

func (p *Polygons) emptied() Polygons {
	return Polygons{p.vertices[:0], p.ringEnds[:0], p.rowEnds[:0]}
}

// addRow adds a row with the rings of g.
func (p *Polygons) addRow(g *shape.Shape) {
	for _, path := range g.Paths {
		if !path.IsRing() {
			continue
		}
		for _, v := range g.Of(path) {
			p.vertices = append(p.vertices, [2]float64{v.X, v.Y})
		}
		p.ringEnds = append(p.ringEnds, len(p.vertices))
	}
	p.rowEnds = append(p.rowEnds, len(p.ringEnds))
}

// add adds the rows of later.
func (p *Polygons) add(later *Polygons) {
	for _, end := range later.rowEnds {
		p.rowEnds = append(p.rowEnds, len(p.ringEnds)+end)
	}
	for _, end := range later.ringEnds {
		p.ringEnds = append(p.ringEnds, len(p.vertices)+end)
	}
	p.vertices = append(doubled(p.vertices, len(later.vertices)), later.vertices...)
}
