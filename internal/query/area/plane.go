package area

import (
	"fmt"
	"math"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/polygon"
)

// A grid is the number of steps in a unit of the coordinates. It is a power of ten, so that round numbers stay round.
type grid float64

func (g grid) point(x, y float64) polygon.Point {
	return polygon.Point{X: int64(math.Round(x * float64(g))), Y: int64(math.Round(y * float64(g)))}
}

func (g grid) ring(vertices [][2]float64) polygon.Ring {
	ring := make(polygon.Ring, len(vertices))
	for i, v := range vertices {
		ring[i] = g.point(v[0], v[1])
	}
	return ring
}

// coordinates takes polygons off the grid. Each ring repeats its first vertex at the end.
func (g grid) coordinates(polygons []polygon.Polygon) []Rings {
	all := make([]Rings, len(polygons))
	for i, rings := range polygons {
		for _, ring := range rings {
			vertices := make([][2]float64, 0, len(ring)+1)
			for _, p := range ring {
				vertices = append(vertices, [2]float64{float64(p.X) / float64(g), float64(p.Y) / float64(g)})
			}
			all[i] = append(all[i], append(vertices, vertices[0]))
		}
	}
	return all
}

// cellAround returns the least cell that holds some polygons.
func (g grid) cellAround(polygons []polygon.Polygon) cell {
	c := cell{math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)}
	for _, rings := range polygons {
		for _, p := range rings[0] {
			x, y := float64(p.X)/float64(g), float64(p.Y)/float64(g)
			c = cell{min(c.left, x), max(c.right, x), min(c.bottom, y), max(c.top, y)}
		}
	}
	return c
}

// A plane is the ground of planar sites.
type plane struct {
	grid
	extent float64 // no coordinate has a greater magnitude
}

// newPlane returns the plane with the finest grid that holds everything, or an error if that is too coarse.
func newPlane(disks []disk, within []Rings) (plane, error) {
	const leastSteps = 1e4 // across the largest shape
	var extent, largestDisk, largestRing float64
	for _, d := range disks {
		extent = max(extent, max(math.Abs(d.centre.X), math.Abs(d.centre.Y))+d.radius+d.radius)
		largestDisk = max(largestDisk, d.radius)
	}
	for _, rings := range within {
		for _, ring := range rings {
			for _, v := range ring {
				extent = max(extent, math.Abs(v[0]), math.Abs(v[1]))
				largestRing = max(largestRing, math.Abs(v[0]-ring[0][0]), math.Abs(v[1]-ring[0][1]))
			}
		}
	}
	if extent == 0 {
		return plane{grid: 1}, nil
	}
	p := plane{grid(math.Pow10(int(math.Floor(portable.Log10(polygon.Limit / 2 / extent))))), extent}
	for _, size := range []float64{largestDisk, largestRing} {
		if size > 0 && size*float64(p.grid) < leastSteps {
			return p, fmt.Errorf("shapes of size %.3g are too small to draw beside coordinates or ranges of about %.3g: "+
				"leave out the far sites or the huge ranges, or move the origin closer", size, extent)
		}
	}
	return p, nil
}

func (p plane) bounds() cell { return cell{-p.extent, p.extent, -p.extent, p.extent} }

func (plane) ball(c cell) (centre geom.Point, radius float64, wide bool) {
	width, height := c.right-c.left, c.top-c.bottom
	return c.middle(), float64(portable.Hypot(width, height) / 2), width > height
}

func (p plane) draw(d disk, o *outline) []polygon.Ring {
	ring, radius := make(polygon.Ring, len(o.directions)), d.radius*o.radius
	for i, to := range o.directions {
		ring[i] = p.point(d.centre.X+float64(radius*to[0]), d.centre.Y+float64(radius*to[1]))
	}
	return []polygon.Ring{ring}
}

func (plane) wrap(ring polygon.Ring) []polygon.Ring { return []polygon.Ring{ring} }

func (p plane) area(ring polygon.Ring) float64 {
	twice := 0.0
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		twice += float64(float64(a.X+b.X-2*ring[0].X) * float64(b.Y-a.Y))
	}
	return twice / 2 / float64(p.grid) / float64(p.grid)
}

func (plane) pieces(polygons []polygon.Polygon) (pieces [][]polygon.Polygon) {
	for i := range polygons {
		pieces = append(pieces, polygons[i:i+1])
	}
	return pieces
}
