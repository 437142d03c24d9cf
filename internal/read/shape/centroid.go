package shape

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Centroid returns the centre of mass of the polygons, or without any of the lines, or else of
// the points. Its height is the mean of the vertices'. All coordinates must pass geom.CheckNumber.
//
// It fails unless the rings make polygons. Afterwards each ring is a Shell that runs anticlockwise
// or a Hole that runs clockwise, and no vertex repeats the one before it.
//
// If the coordinates are degrees, an edge goes the short way round, unless it spans all 360. A shape
// across the antimeridian then has longitudes beyond 180, but its centroid has not.
func (s *Shape) Centroid(degrees bool) (geom.Point, error) {
	height := s.meanHeight()
	s.dropRepeats()
	jumps := degrees && s.hasJump()
	if jumps && !s.joinHalves() {
		return geom.Point{}, ErrTooWide
	}
	if err := s.rings.check(s); err != nil {
		return geom.Point{}, err
	}
	// Halves that were cut apart share an edge once they are joined, so they were checked first.
	joined := jumps || degrees && s.joinHalves()
	c := s.centreOfMass()
	if joined && c.X > 180 {
		c.X -= 360
	}
	return geom.Point{X: flushed(c.X), Y: flushed(c.Y), Z: flushed(height)}, nil
}

// flushed turns what is too small for a coordinate into 0.
func flushed(v float64) float64 {
	if v == 0 || math.Abs(v) < 1 && geom.CheckNumber(v) != nil {
		return 0
	}
	return v
}

func (s *Shape) meanHeight() float64 {
	first, sum, count := s.Vertices[0].Z, 0.0, 0
	for _, p := range s.Paths {
		vertices := s.Of(p)
		if p.IsRing() {
			vertices = vertices[1:]
		}
		for _, v := range vertices {
			sum += v.Z - first
		}
		count += len(vertices)
	}
	return first + sum/float64(max(count, 1))
}

func (s *Shape) dropRepeats() {
	kept := s.Vertices[:0]
	for i, p := range s.Paths {
		s.Paths[i].Start = len(kept)
		kept = append(kept, slices.CompactFunc(s.Vertices[p.Start:p.End], same)...)
		s.Paths[i].End = len(kept)
	}
	s.Vertices = kept
}

// same reports whether two vertices are one, heights aside.
func same(a, b geom.Point) bool { return a.X == b.X && a.Y == b.Y }

// hasJump reports whether some edge crosses the antimeridian.
func (s *Shape) hasJump() bool {
	return s.hasEdge(func(width float64) bool { return width > 180 && width < 360 })
}

func (s *Shape) hasEdge(match func(width float64) bool) bool {
	for _, p := range s.Paths {
		for i := p.Start + 1; i < p.End; i++ {
			if match(math.Abs(s.Vertices[i].X - s.Vertices[i-1].X)) {
				return true
			}
		}
	}
	return false
}

// joinHalves moves the western vertices east by 360 degrees, if only that makes the shape span
// less than 180. It reports whether it did.
func (s *Shape) joinHalves() bool {
	b := boxOf(s.Vertices...)
	if b.right-b.left <= 180 || !s.hasJump() && s.hasEdge(func(width float64) bool { return width >= 360 }) {
		return false
	}
	middle := float64((b.left + b.right) / 2)
	moved := func(v geom.Point) geom.Point {
		if v.X < middle {
			v.X += 360
		}
		return v
	}
	joined := boxOf()
	for _, v := range s.Vertices {
		joined = joined.union(boxOf(moved(v)))
	}
	if joined.right-joined.left >= 180 {
		return false
	}
	for i, v := range s.Vertices {
		s.Vertices[i] = moved(v)
	}
	s.dropRepeats()
	return true
}

// A mass sums weights, and their moments.
type mass struct{ weight, x, y float64 }

func (m *mass) add(weight, x, y float64) {
	m.weight += weight
	m.x += float64(weight * x)
	m.y += float64(weight * y)
}

// centreOfMass needs holes to run against their shells.
func (s *Shape) centreOfMass() geom.Point {
	// Offsets from a vertex keep the digits of a small shape far from 0. In units of a power
	// of two near its size, their cubes neither overflow nor underflow.
	origin, b := s.Vertices[0], boxOf(s.Vertices...)
	_, exponent := math.Frexp(max(b.right-b.left, b.top-b.bottom))
	unit := math.Ldexp(1, exponent)
	offset := func(v, from geom.Point) (x, y float64) { return (v.X - from.X) / unit, (v.Y - from.Y) / unit }

	var area, length, points mass
	products := 0.0 // their sum bounds the rounding error of the area
	for _, p := range s.Paths {
		vertices := s.Of(p)
		firstX, firstY := offset(vertices[0], origin)
		points.add(1, firstX, firstY)
		for i := 1; i < len(vertices); i++ {
			ax, ay := offset(vertices[i-1], vertices[0])
			bx, by := offset(vertices[i], vertices[0])
			dx, dy := offset(vertices[i], vertices[i-1])
			length.add(math.Sqrt(float64(dx*dx)+float64(dy*dy)), firstX+float64((ax+bx)/2), firstY+float64((ay+by)/2))
			if p.IsRing() { // the triangle from the ring's first vertex to this edge
				area.add(float64(ax*dy)-float64(ay*dx), float64(3*firstX)+ax+bx, float64(3*firstY)+ay+by)
				products += math.Abs(float64(ax*dy)) + math.Abs(float64(ay*dx))
			}
		}
	}
	m := points
	if area.weight > 0x1p-44*products { // a thinner polygon is a line, for all that floats can tell
		m = area
		m.weight *= 3 // the corners of each triangle were summed, which is exact on a grid
	} else if length.weight > 0 {
		m = length
	}
	x, y := origin.X+float64(m.x/m.weight*unit), origin.Y+float64(m.y/m.weight*unit)
	return geom.Point{X: min(max(x, b.left), b.right), Y: min(max(y, b.bottom), b.top)}
}
