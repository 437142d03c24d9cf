package export

import (
	"math"

	"github.com/earshot-graph/earshot"
)

// A line is a path in one or more parts, each of at least two points.
type line struct {
	points []earshot.Point
	breaks []int           // where each part but the first starts in points
	given  []earshot.Point // the points before any were cut or wrapped

	polygons []earshot.Polygon // in place of the rest, for a row that has those
}

func (l *line) start(at earshot.Point) { l.points, l.breaks = append(l.points[:0], at), l.breaks[:0] }

// extend continues a line on the Earth the short way round to b, with a break
// where it crosses the antimeridian (RFC 7946, 3.1.9). A point on the
// antimeridian takes the sign of its neighbour, so that no part is empty.
func (l *line) extend(b earshot.Point) {
	a := l.points[len(l.points)-1]
	switch side := math.Copysign(180, a.X); {
	case math.Abs(b.X-a.X) <= 180:
	case b.X == -side:
		b.X = side
	case a.X == side && len(l.points) == 1:
		l.points[0].X = -side
	default:
		// GeoJSON's lines are straight in longitude and latitude.
		before, after := math.Abs(side-a.X), math.Abs(side+b.X)
		share := before / (before + after)
		cut := earshot.Point{X: side, Y: between(a.Y, b.Y, share), Z: between(a.Z, b.Z, share)}
		if a.X != side {
			l.points = append(l.points, cut)
		}
		cut.X = -side
		l.points, l.breaks = append(l.points, cut), append(l.breaks, len(l.points))
	}
	l.points = append(l.points, b)
}

// between interpolates from a to b. The conversion keeps the product from being
// fused with the sum, which only some processors would do.
func between(a, b, share float64) float64 {
	return min(max(a+float64((b-a)*share), min(a, b)), max(a, b))
}
