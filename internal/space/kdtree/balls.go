package kdtree

import (
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Not portable: floats decide only outside their margins, and the link test decides the rest.

// MaxBalls is the most balls that go through the tree together.
const MaxBalls = 32

// Balls are ranges that go through a tree together, which pays if they lie close to each
// other. A set of them is a mask with bit i for the i-th. The zero value is empty.
type Balls struct {
	x, y, z        [MaxBalls]float64
	inner2, outer2 [MaxBalls]float64 // see geom.RangeBounds
	held           [MaxBalls]uint32  // for each ball, a bit for each point of one leaf
	radius         [MaxBalls]float64
	n              int
}

// Reset empties b.
func (b *Balls) Reset() { b.n = 0 }

// Add appends a ball. There must be fewer than MaxBalls.
func (b *Balls) Add(centre geom.Point, radius float64) {
	i := b.n
	b.x[i], b.y[i], b.z[i], b.radius[i] = centre.X, centre.Y, centre.Z, radius
	b.inner2[i], b.outer2[i] = geom.RangeBounds(radius, geom.RoundingErrorWithin(centre, radius))
	b.n++
}

// A Catch is told which points the balls hold, each pair exactly once.
type Catch interface {
	// Whole says that each ball of the set holds all the points [lo, hi).
	Whole(set uint32, lo, hi int32)
	// Part says that ball i of the set holds point lo + j if held[i] has bit j.
	Part(set uint32, lo int32, held *[MaxBalls]uint32)
}

// Cast is [Tree.Within] for several balls at once.
func (t *Tree) Cast(b *Balls, catch Catch) {
	if b.n > 0 && t.Len() > 0 {
		t.cast(Root, b, 1<<b.n-1, catch)
	}
}

func (t *Tree) cast(v int32, b *Balls, set uint32, catch Catch) {
	box := &t.Nodes[v].Box
	touch, enclose := b.meet(box, set)
	if box.Min == box.Max { // a stack on the rim takes one link test, however deep it is
		enclose |= b.holding(box.Min, touch&^enclose)
		touch = enclose
	}
	if enclose != 0 {
		lo, hi := t.Span(v)
		catch.Whole(enclose, lo, hi)
	}
	if set = touch &^ enclose; set == 0 {
		return
	}
	if !t.IsLeaf(v) {
		t.cast(2*v, b, set, catch)
		t.cast(2*v+1, b, set, catch)
		return
	}
	lo, hi := t.Span(v)
	b.holdGo(&t.Points, lo, hi, b.holdQuickly(&t.Points, lo, hi, set))
	catch.Part(set, lo, &b.held)
}

// holding returns the balls of the set that hold p.
func (b *Balls) holding(p geom.Point, set uint32) (held uint32) {
	for ; set != 0; set &= set - 1 {
		if i := bits.TrailingZeros32(set); geom.Linked(geom.Point{X: b.x[i], Y: b.y[i], Z: b.z[i]}, p, b.radius[i]) {
			held |= 1 << i
		}
	}
	return held
}

// meetGo returns the balls of the set that may hold a point of box, and those that surely
// hold all.
func (b *Balls) meetGo(box *geom.Box, set uint32) (touch, enclose uint32) {
	for ; set != 0; set &= set - 1 {
		i := bits.TrailingZeros32(set)
		if centre := (geom.Point{X: b.x[i], Y: b.y[i], Z: b.z[i]}); box.Near2(centre) <= b.outer2[i] {
			touch |= 1 << i
			if box.Far2(centre) <= b.inner2[i] {
				enclose |= 1 << i
			}
		}
	}
	return touch, enclose
}

// holdGo fills in held for the balls of the set and the points [lo, hi).
func (b *Balls) holdGo(p *Points, lo, hi int32, set uint32) {
	xs, ys, zs := p.X[lo:hi], p.Y[lo:hi], p.Z[lo:hi]
	for ; set != 0; set &= set - 1 {
		i := bits.TrailingZeros32(set)
		centre, inner2, outer2 := geom.Point{X: b.x[i], Y: b.y[i], Z: b.z[i]}, b.inner2[i], b.outer2[i]
		var sure, maybe uint64
		for j := len(xs) - 1; j >= 0; j-- {
			x, y, z := xs[j]-centre.X, ys[j]-centre.Y, zs[j]-centre.Z
			dd := x*x + y*y + z*z
			sure, maybe = 2*sure+oneIf(dd <= inner2), 2*maybe+oneIf(dd <= outer2)
		}
		for undecided := maybe &^ sure; undecided != 0; undecided &= undecided - 1 {
			j := bits.TrailingZeros64(undecided)
			sure |= oneIf(geom.Linked(centre, p.At(lo+int32(j)), b.radius[i])) << j
		}
		b.held[i] = uint32(sure)
	}
}
