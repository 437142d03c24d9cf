package geom

import "math"

// A Box is an axis-parallel box, borders included.
type Box struct{ Min, Max Point }

// Union returns the smallest box that holds b and c.
func (b Box) Union(c Box) Box {
	return Box{
		Point{min(b.Min.X, c.Min.X), min(b.Min.Y, c.Min.Y), min(b.Min.Z, c.Min.Z)},
		Point{max(b.Max.X, c.Max.X), max(b.Max.Y, c.Max.Y), max(b.Max.Z, c.Max.Z)},
	}
}

// Widen moves two bounds apart to hold v. It is quicker than min and max, which care for
// NaN and the sign of zero.
func Widen(least, greatest *float64, v float64) {
	if v < *least {
		*least = v
	}
	if v > *greatest {
		*greatest = v
	}
}

// Include widens b to hold p.
func (b *Box) Include(p Point) {
	b.Min = Point{min(b.Min.X, p.X), min(b.Min.Y, p.Y), min(b.Min.Z, p.Z)}
	b.Max = Point{max(b.Max.X, p.X), max(b.Max.Y, p.Y), max(b.Max.Z, p.Z)}
}

// Near2 returns the squared distance from p to the nearest point of b.
func (b *Box) Near2(p Point) float64 {
	x := positive(b.Min.X-p.X) + positive(p.X-b.Max.X)
	y := positive(b.Min.Y-p.Y) + positive(p.Y-b.Max.Y)
	z := positive(b.Min.Z-p.Z) + positive(p.Z-b.Max.Z)
	return (float64(x*x) + float64(y*y) + float64(z*z)) / 4
}

// Gap2 returns the squared distance between the nearest points of b and c.
func (b *Box) Gap2(c *Box) float64 {
	x := positive(b.Min.X-c.Max.X) + positive(c.Min.X-b.Max.X)
	y := positive(b.Min.Y-c.Max.Y) + positive(c.Min.Y-b.Max.Y)
	z := positive(b.Min.Z-c.Max.Z) + positive(c.Min.Z-b.Max.Z)
	return (float64(x*x) + float64(y*y) + float64(z*z)) / 4
}

// positive returns 2·max(x, 0), exactly and without a branch.
func positive(x float64) float64 { return x + math.Abs(x) }

// Far2 returns the squared distance from p to the farthest point of b.
func (b *Box) Far2(p Point) float64 {
	x := max(p.X-b.Min.X, b.Max.X-p.X)
	y := max(p.Y-b.Min.Y, b.Max.Y-p.Y)
	z := max(p.Z-b.Min.Z, b.Max.Z-p.Z)
	return float64(x*x) + float64(y*y) + float64(z*z)
}

// RoundingError bounds the absolute part of the error in p − q, for any p in b and any
// q in c: the computed offset v is within RoundingError + Margin·|v| of the offset of
// the numbers as written.
//
// With u = 2⁻⁵³, reading pₖ and qₖ as decimals moves their difference by at
// most u(|pₖ| + |qₖ|) ≤ 2u|qₖ| + u|vₖ|. The bound doubles the first term for
// safety. An axis on which all the points agree has no error.
func (b *Box) RoundingError(c *Box) float64 {
	return 0x1p-51 * (axisError(b.Min.X, b.Max.X, c.Min.X, c.Max.X) +
		axisError(b.Min.Y, b.Max.Y, c.Min.Y, c.Max.Y) +
		axisError(b.Min.Z, b.Max.Z, c.Min.Z, c.Max.Z))
}

func axisError(bMin, bMax, cMin, cMax float64) float64 {
	if bMin == cMax && bMax == cMin {
		return 0
	}
	return max(-cMin, cMax)
}

// RoundingErrorWithin is [Box.RoundingError] for the offsets from centre of the points
// within radius of it.
//
// It leaves out a coordinate so large that no other number lies within radius of it: two
// floats differ by 2⁻⁵³ of their size, and their decimals of 17 digits by more than 2⁻⁵⁸.
// So a value that stands for "no data" adds no error.
func RoundingErrorWithin(centre Point, radius float64) float64 {
	sum := 0.0
	for _, v := range [...]float64{centre.X, centre.Y, centre.Z} {
		if v = math.Abs(v); v <= 0x1p60*radius {
			sum += v
		}
	}
	return float64(0x1p-51 * sum)
}
