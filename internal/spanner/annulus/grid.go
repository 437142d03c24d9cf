package annulus

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// margin widens a comparison of computed lengths, by far more than their error.
const margin = 1 + 1e-9

// A coord is a coordinate as written, to twice the digits of a float64: hi is the
// nearest float64 and lo the rest. Without lo, a cell narrower than the spacing of
// floats would not hold its sites.
type coord struct{ hi, lo float64 }

func asWritten(v float64) coord {
	if v == math.Trunc(v) && math.Abs(v) < 1<<53 {
		return coord{hi: v}
	}
	// A formatted float always parses.
	written, _, _ := big.ParseFloat(strconv.FormatFloat(v, 'e', -1, 64), 10, 128, big.ToNearestEven)
	lo, _ := written.Sub(written, big.NewFloat(v)).Float64()
	return coord{v, lo}
}

// minus returns a − b, with a relative error below 2⁻⁴⁴ between sites, and exactly
// between the borders of nearby cells of one level.
func (a coord) minus(b coord) float64 { return (a.hi - b.hi) + (a.lo - b.lo) }

// floor returns the lower border of the cell that holds a, exactly.
func (a coord) floor(l level) coord {
	side, inverse := l.side(), (-l).side()
	if hi := math.Floor(a.hi*inverse) * side; hi != a.hi {
		return coord{hi: hi}
	}
	lo := float64(math.Floor(a.lo*inverse) * side)
	hi := a.hi + lo
	return coord{hi, lo - (hi - a.hi)}
}

// commonLevel returns the lowest level at which a and b lie in one cell, or topLevel if
// zero parts them. That is the level above the highest bit in which they differ.
func (a coord) commonLevel(b coord) level {
	switch {
	case a.hi == b.hi:
		return bottomLevel
	case (a.hi < 0) != (b.hi < 0):
		return topLevel
	}
	x, y := a.leadingBits(), b.leadingBits()
	l := level(max(x, y)>>52) - 1023 - 52 + level(min(bits.Len64(x^y), 53))
	for x == y && a.floor(l-1) == b.floor(l-1) { // they lie between two neighbouring floats
		l--
	}
	return l
}

// leadingBits returns the float that a's magnitude is cut down to. A cell holds its
// lower border, so a negative number counts as slightly smaller in magnitude.
func (a coord) leadingBits() uint64 {
	magnitude := math.Float64bits(math.Abs(a.hi))
	if (a.hi < 0) != (a.lo < 0) {
		magnitude--
	}
	return magnitude
}

// A level names the grid whose cells have the side 2^level. The origin is a corner
// in every grid.
type level int32

// topLevel is so high that the four cells around the origin one level below it hold
// every site.
const topLevel level = 340

// bottomLevel is so low that any two sites are farther apart than neighbours there.
const bottomLevel level = -420

func (l level) side() float64 { return math.Float64frombits(uint64(l+1023) << 52) }

func (l level) diameter() float64 { return math.Sqrt2 * l.side() }

// levelWithin returns the highest level whose diameter is at most the length.
func levelWithin(length float64) level { return level(math.Float64bits(length/math.Sqrt2)>>52) - 1023 }

// A span is the least and the greatest of some sites' coordinates on one axis.
type span struct{ min, max coord }

func (s *span) include(o *span) {
	if o.min.hi < s.min.hi {
		s.min = o.min
	}
	if o.max.hi > s.max.hi {
		s.max = o.max
	}
}

// distances returns the least and the greatest distance between points of s and o.
func (s *span) distances(o *span) (near, far float64) {
	after, before := o.min.minus(s.max), s.min.minus(o.max)
	if after < before {
		after, before = before, after
	}
	return (after + math.Abs(after)) / 2, -before
}

// A box bounds some sites, in x and in y.
type box [2]span

func (b *box) include(o *box) {
	b[0].include(&o[0])
	b[1].include(&o[1])
}

// distances2 returns the least and the greatest squared distance between points of
// b and o.
func (b *box) distances2(o *box) (near2, far2 float64) {
	nearX, farX := b[0].distances(&o[0])
	nearY, farY := b[1].distances(&o[1])
	return square(nearX) + square(nearY), square(farX) + square(farY)
}

// corner returns the lower corner of the cell that holds b's lower corner.
func (b *box) corner(l level) [2]coord { return [2]coord{b[0].min.floor(l), b[1].min.floor(l)} }

func square(v float64) float64 { return float64(v * v) }
