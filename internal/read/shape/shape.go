// Package shape reads geometries, and finds their centroids.
//
// Every format writes its geometries as well-known text, and one parser reads that. No
// parser here trusts a count, or nests without limit. One type is added to the standard's:
// RINGS is written like a POLYGON, but only their nesting tells which rings are holes, as
// in a Shapefile.
package shape

import (
	"errors"
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A Kind says what a path is.
type Kind uint8

const (
	Point Kind = iota
	Line
	Shell // the outer ring of a polygon
	Hole  // in the last Shell before it
	Ring  // a shell or a hole; Centroid finds out which
)

// A Path is a run of a shape's vertices. A ring repeats its first at the end.
type Path struct {
	Kind       Kind
	Start, End int
}

// A Shape is any number of points, lines and polygons. It can be reused.
type Shape struct {
	Vertices []geom.Point
	Paths    []Path
	HasZ     bool // every vertex has a height
	SRID     int  // the EPSG code, or 0

	rings ringChecker
}

// These complete a sentence about a cell.
var (
	ErrNotShape  = errors.New("is not a point, a line or a polygon")
	ErrCurved    = errors.New("has curves or surfaces, which are not read")
	ErrTooWide   = errors.New("has an edge across the antimeridian, but spans over 180 degrees of longitude")
	ErrIntricate = errors.New("has too many edges close together to be checked")

	errMalformed = errors.New("is a malformed geometry")
)

// An Invalid says why some rings make no polygon.
type Invalid string

func (e Invalid) Error() string { return string(e) }

// SetPoint makes the shape a single point.
func (s *Shape) SetPoint(p geom.Point) {
	s.Vertices, s.Paths = append(s.Vertices[:0], p), append(s.Paths[:0], Path{Point, 0, 1})
}

// IsPoint reports whether the shape is a single point.
func (s *Shape) IsPoint() bool { return len(s.Paths) == 1 && s.Paths[0].Kind == Point }

// Of returns the vertices of a path.
func (s *Shape) Of(p Path) []geom.Point { return s.Vertices[p.Start:p.End] }

// IsRing reports whether the path bounds a polygon.
func (p Path) IsRing() bool { return p.Kind >= Shell }

// A box bounds some vertices.
type box struct{ left, right, bottom, top float64 }

func boxOf(vertices ...geom.Point) box {
	b := box{math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)}
	for _, v := range vertices {
		b = b.union(box{v.X, v.X, v.Y, v.Y})
	}
	return b
}

func (b box) union(c box) box {
	return box{min(b.left, c.left), max(b.right, c.right), min(b.bottom, c.bottom), max(b.top, c.top)}
}

func (b box) meets(c box) bool {
	return b.left <= c.right && c.left <= b.right && b.bottom <= c.top && c.bottom <= b.top
}
