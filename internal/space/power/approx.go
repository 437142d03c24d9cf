package power

import "math"

// Not portable: the error bounds hold with or without fusing.

const (
	// rounding is twice the relative error of one operation. The spare half pays
	// for rounding in the error bounds themselves.
	rounding = 0x1p-52
	// underflow exceeds all that a formula can lose below the normal range.
	underflow = 0x1p-1000
)

// An approx is a computed value v within err of the true one. After an overflow err
// is infinite or NaN, so that no comparison with it succeeds. Fusing operations
// only removes roundings.
type approx struct{ v, err float64 }

func (a approx) plus(b approx) approx {
	v := a.v + b.v
	return approx{v, a.err + b.err + rounding*math.Abs(v)}
}

func (a approx) minus(b approx) approx {
	v := a.v - b.v
	return approx{v, a.err + b.err + rounding*math.Abs(v)}
}

func (a approx) times(b approx) approx {
	v := a.v * b.v
	return approx{v, math.Abs(a.v)*b.err + (math.Abs(b.v)+b.err)*a.err + rounding*math.Abs(v)}
}

// An offset is one centre as seen from another.
type offset struct{ x, y approx }

func (a offset) cross(b offset) approx { return a.x.times(b.y).minus(a.y.times(b.x)) }
