// Package geom holds Earshot's geometry: points, boxes, the WGS84 ellipsoid
// and the exact predicates on which every answer rests.
//
// A float64 stands for the shortest decimal that prints it, so the predicates
// judge numbers as a user wrote them: 0.3² + 0.4² is exactly 0.5². Each one
// tries floating point with a proven error bound, then integers. The bounds
// hold whether or not the compiler fuses a multiplication with an addition.
package geom

import "math"

// A Point is a position, or an offset between two. Planar points have Z = 0.
type Point struct{ X, Y, Z float64 }

// A Site is a position with a range.
type Site struct{ X, Y, Z, Range float64 }

// Point returns the site's position.
func (s Site) Point() Point { return Point{s.X, s.Y, s.Z} }

// Add returns p + q in floating point.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y, p.Z + q.Z} }

// Sub returns p − q in floating point.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y, p.Z - q.Z} }

// Scale returns k·p.
func (p Point) Scale(k float64) Point {
	return Point{float64(k * p.X), float64(k * p.Y), float64(k * p.Z)}
}

// Dot returns the inner product. The conversions forbid fused operations, so
// the result has the same bits on every processor.
func (p Point) Dot(q Point) float64 {
	return float64(p.X*q.X) + float64(p.Y*q.Y) + float64(p.Z*q.Z)
}

// Abs returns the magnitude of each coordinate.
func (p Point) Abs() Point { return Point{math.Abs(p.X), math.Abs(p.Y), math.Abs(p.Z)} }

// Norm returns the length of p.
func (p Point) Norm() float64 { return math.Sqrt(p.Dot(p)) }

// Margin is the share of a number that a test adds to be safe from rounding. It exceeds
// the relative rounding error of any short floating-point formula by a wide factor.
const Margin = 0x1p-44

// Distance returns |pq| for the numbers as written, with a relative error
// below 1e-9. It is symmetric, and zero only when p = q.
func Distance(p, q Point) float64 {
	d := p.Sub(q)
	dd := d.Dot(d)
	if size := math.Abs(p.X) + math.Abs(p.Y) + math.Abs(p.Z); size*size > 0x1p40*dd && errorScale(p, q) > 0x1p22*dd {
		// p and q agree in so many digits that reading them as binary
		// would show in their difference. The first test only saves time.
		return Offset(p, q).Norm()
	}
	return math.Sqrt(dd)
}

// errorScale returns Σ|pₖ − qₖ|·(|pₖ| + |qₖ|), to which the error of a computed
// |pq|² is proportional.
func errorScale(p, q Point) float64 {
	return float64(math.Abs(p.X-q.X)*(math.Abs(p.X)+math.Abs(q.X))) +
		float64(math.Abs(p.Y-q.Y)*(math.Abs(p.Y)+math.Abs(q.Y))) +
		float64(math.Abs(p.Z-q.Z)*(math.Abs(p.Z)+math.Abs(q.Z)))
}

// Offset returns p − q for the numbers as written, each coordinate to within
// a few roundings of its own size, however close p and q are.
func Offset(p, q Point) Point {
	return Point{difference(p.X, q.X), difference(p.Y, q.Y), difference(p.Z, q.Z)}
}
