package kdtree

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// forkSize is the smallest subtree that is worth a thread of its own.
const forkSize = 1 << 13

// Build reorders the points in place and returns their tree, in O(n log n)
// expected time. Each node halves its points across their widest axis.
func Build(points Points, threads int) *Tree {
	t := &Tree{Points: points, Nodes: hugepage.Make[Node](2 * LeavesFor(points.Len()))}
	if t.Len() == 0 {
		return t
	}
	b := builder{tree: t, spare: make(chan struct{}, parallel.Threads(threads)-1)}
	b.axes = [][]float64{t.X, t.Y}
	if slices.ContainsFunc(t.Z, func(z float64) bool { return z != 0 }) {
		b.axes = append(b.axes, t.Z)
	}
	b.build(Root)
	return t
}

type builder struct {
	tree  *Tree
	axes  [][]float64   // the columns to split on: X, Y and, unless all zero, Z
	spare chan struct{} // holds a token for each extra thread at work
	marks []uint64      // scratch; each thread has a builder of its own
}

func (b *builder) build(v int32) {
	t := b.tree
	lo, hi := t.Span(v)
	if t.IsLeaf(v) {
		t.Nodes[v] = t.Describe(v)
		return
	}
	_, mid := t.Span(2 * v)
	b.selectNth(b.widestAxis(int(lo), int(hi)), int(lo), int(hi), int(mid))
	if hi-lo >= forkSize && b.takeThread() {
		var wg sync.WaitGroup
		wg.Go(func() {
			(&builder{tree: t, axes: b.axes, spare: b.spare}).build(2 * v)
			<-b.spare
		})
		b.build(2*v + 1)
		wg.Wait()
	} else {
		b.build(2 * v)
		b.build(2*v + 1)
	}
	t.Nodes[v] = t.Describe(v)
}

func (b *builder) takeThread() bool {
	select {
	case b.spare <- struct{}{}:
		return true
	default:
		return false
	}
}

// widestAxis judges by an even sample, which a few outliers seldom sway.
func (b *builder) widestAxis(lo, hi int) []float64 {
	step := max((hi-lo)/32, 2)
	var widest []float64
	most := -1.0
	for _, axis := range b.axes {
		least, greatest := extremes(axis[lo:hi], step)
		if greatest-least > most {
			widest, most = axis, greatest-least
		}
	}
	return widest
}

// Describe works out node v from its children or, if it is a leaf, from its points.
func (t *Tree) Describe(v int32) (n Node) {
	if !t.IsLeaf(v) {
		left, right := &t.Nodes[2*v], &t.Nodes[2*v+1]
		return Node{left.Union(right.Box), max(left.MaxRange, right.MaxRange)}
	}
	if lo, hi := t.Span(v); lo < hi {
		n.Min.X, n.Max.X = extremes(t.X[lo:hi], 1)
		n.Min.Y, n.Max.Y = extremes(t.Y[lo:hi], 1)
		n.Min.Z, n.Max.Z = extremes(t.Z[lo:hi], 1)
		_, n.MaxRange = extremes(t.Range[lo:hi], 1)
	}
	return n
}

// extremes returns the least and greatest of every step-th value. It compares
// integers, for which min and max compile to single branch-free instructions.
func extremes(values []float64, step int) (least, greatest float64) {
	lo, hi := int64(math.MaxInt64), int64(math.MinInt64)
	for i := 0; i < len(values); i += step {
		k := ordered(int64(math.Float64bits(values[i])))
		lo, hi = min(lo, k), max(hi, k)
	}
	return math.Float64frombits(uint64(ordered(lo))), math.Float64frombits(uint64(ordered(hi)))
}

// ordered maps a float's bits to an integer of the same rank, and back.
func ordered(bits int64) int64 { return bits ^ int64(uint64(bits>>63)>>1) }

// WithRanges returns a tree of the same points, whose columns it shares, with other ranges.
func (t *Tree) WithRanges(ranges []float64) *Tree {
	u := &Tree{Points: t.Points, Nodes: slices.Clone(t.Nodes)}
	u.Range = ranges
	_, longest := Extremes(t, ranges)
	for v := range u.Nodes {
		u.Nodes[v].MaxRange = longest[v]
	}
	return u
}

// Extremes returns, for each node, the least and the greatest of some values of its points.
func Extremes[T cmp.Ordered](t *Tree, values []T) (least, most []T) {
	least, most = make([]T, len(t.Nodes)), make([]T, len(t.Nodes))
	for v := int32(len(t.Nodes)) - 1; v >= Root; v-- {
		if lo, hi := t.Span(v); !t.IsLeaf(v) {
			least[v], most[v] = min(least[2*v], least[2*v+1]), max(most[2*v], most[2*v+1])
		} else if lo < hi {
			least[v], most[v] = slices.Min(values[lo:hi]), slices.Max(values[lo:hi])
		}
	}
	return least, most
}
