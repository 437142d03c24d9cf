// Package portable has elementary functions that give the same bits on every processor.
//
// Those of package math do not: some are assembly, and in the others the compiler may
// fuse a product with a sum, which rounds once instead of twice. Here each rounding is
// spelt out. The methods are those that math uses on amd64 with FMA, and so are the
// results, Atanh's aside. They must never change, because stored positions and seeded
// inputs rest on them.
package portable

import "math"

// step is a·x + b with two roundings: one step of Horner's rule.
func step(a, x, b float64) float64 { return float64(a*x) + b }

// Hypot returns √(x² + y²), even where the squares would overflow.
func Hypot(x, y float64) float64 {
	long, short := math.Abs(x), math.Abs(y)
	if long < short {
		long, short = short, long
	}
	if short == 0 || long > math.MaxFloat64 {
		return long
	}
	ratio := short / long
	return float64(long * math.Sqrt(step(ratio, ratio, 1)))
}
