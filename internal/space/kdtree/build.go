package kdtree

import (
	"math"
	"slices"
	"sync"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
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
		t.Nodes[v] = t.describe(lo, hi)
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
	left, right := &t.Nodes[2*v], &t.Nodes[2*v+1]
	t.Nodes[v] = Node{left.Union(right.Box), max(left.MaxRange, right.MaxRange)}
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

func (p *Points) describe(lo, hi int32) Node {
	var b geom.Box
	b.Min.X, b.Max.X = extremes(p.X[lo:hi], 1)
	b.Min.Y, b.Max.Y = extremes(p.Y[lo:hi], 1)
	b.Min.Z, b.Max.Z = extremes(p.Z[lo:hi], 1)
	_, maxRange := extremes(p.Range[lo:hi], 1)
	return Node{b, maxRange}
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
