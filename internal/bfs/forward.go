package bfs

import (
	"math/bits"

	"github.com/earshot-graph/earshot/internal/geom"
	"github.com/earshot-graph/earshot/internal/kdtree"
)

// forward is the tree method: each site of a level takes the unclaimed positions in
// its range out of the tree.
type forward struct {
	*search
	tree *kdtree.Tree
	// left has, for a leaf, a bit for each unclaimed position. For an inner
	// node it is zero when the whole subtree's are.
	left   []uint32
	budget int64 // steps; a level is left unfinished once it is negative

	from int32 // the site whose range is being emptied
	ball geom.Ball
}

func newForward(s *search, budget int64) *forward {
	tree := s.net.Tree
	f := &forward{search: s, tree: tree, left: make([]uint32, len(tree.Nodes)), budget: budget}
	for v := range f.left {
		if f.left[v] = 1; tree.IsLeaf(int32(v)) {
			lo, hi := tree.Span(int32(v))
			f.left[v] = 1<<(hi-lo) - 1
		}
	}
	return f
}

func (f *forward) advance() error {
	for i, site := range f.level {
		if f.budget < 0 || f.interrupted(i) {
			return f.ctx.Err()
		}
		position := f.net.Position[site]
		f.from, f.ball = site, geom.NewBall(f.tree.At(position), f.net.Range[site], f.tree.Bounds())
		// Climbing from the site's own leaf tests half as many boxes as a descent.
		v := f.tree.LeafOf(position)
		f.empty(v)
		for ; v > kdtree.Root; v /= 2 {
			f.empty(v ^ 1)
			f.left[v/2] = f.left[v] | f.left[v^1]
		}
	}
	return nil
}

// empty claims the positions below v that lie in the ball.
func (f *forward) empty(v int32) {
	if f.budget--; f.left[v] == 0 || f.ball.Misses(&f.tree.Nodes[v].Box) {
		return
	}
	if !f.tree.IsLeaf(v) {
		f.empty(2 * v)
		f.empty(2*v + 1)
		f.left[v] = f.left[2*v] | f.left[2*v+1]
		return
	}
	lo, _ := f.tree.Span(v)
	f.budget -= int64(bits.OnesCount32(f.left[v]))
	for rest := f.left[v]; rest != 0; rest &= rest - 1 {
		if position := lo + int32(bits.TrailingZeros32(rest)); f.ball.Holds(f.tree.At(position)) {
			f.left[v] &^= rest & -rest
			f.claim(position, f.from)
		}
	}
}
