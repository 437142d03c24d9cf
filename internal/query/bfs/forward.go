package bfs

import (
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// forward is the tree method: each site of a level takes the unclaimed positions in
// its range out of the tree.
type forward struct {
	*search
	tree *kdtree.Tree
	// left has, for a leaf, a bit for each unclaimed position. For an inner
	// node it is zero when the whole subtree's are.
	left   []uint32
	budget int64 // a level is left unfinished once the steps exceed it

	group   group
	longest float64 // the group's longest range
}

func newForward(s *search, budget int64) *forward {
	return &forward{search: s, tree: s.net.Tree, left: allLeft(s.net.Tree), budget: budget}
}

// allLeft returns, for each leaf, a bit for each of its positions, and 1 for other nodes.
func allLeft(tree *kdtree.Tree) []uint32 {
	left := make([]uint32, len(tree.Nodes))
	for v := range int32(len(left)) {
		if left[v] = 1; tree.IsLeaf(v) {
			lo, hi := tree.Span(v)
			left[v] = 1<<(hi-lo) - 1
		}
	}
	return left
}

func (f *forward) advance() error {
	// A level is found from back to front. Taken in that order, each of its groups claims
	// a thin skin and opens all the leaves along it. Where that costs much, as in a dense
	// volume, ever denser samples of the level claim most of the next in large pieces first.
	const costly = 6 // samples start at a sixth of the budget, well before it is spent
	if f.steps > f.budgetPerSite/costly*int64(f.Reached) && f.steps > int64(f.tree.Len()) {
		for _, stride := range []int{1024, 128, 16} {
			var sample []entry
			for i := len(f.level) - 1; i >= stride; i -= stride {
				sample = append(sample, f.level[i])
			}
			if err := f.sweep(sample); err != nil {
				return err
			}
		}
	}
	return f.sweep(f.level)
}

// sweep claims what some sites of the level reach.
func (f *forward) sweep(sites []entry) error {
	return f.eachGroup(sites, &f.group, func() bool {
		f.longest = 0
		for _, m := range f.group.members {
			f.longest = max(f.longest, f.rangeOf(m))
		}
		// Climbing from the group's leaf tests half as many boxes as a descent.
		v := f.group.leaf
		for f.empty(v); v > kdtree.Root; v /= 2 {
			f.empty(v ^ 1)
			f.left[v/2] = f.left[v] | f.left[v^1]
		}
		return f.steps <= f.budget
	})
}

// fitted returns a way to go on, even within a level, that near misses do not slow down.
func (f *forward) fitted() (advance func() error) {
	var unclaimed []int32
	for leaf := f.tree.Leaves(); int(leaf) < len(f.left); leaf++ {
		lo, _ := f.tree.Span(leaf)
		for rest := f.left[leaf]; rest != 0; rest &= rest - 1 {
			unclaimed = append(unclaimed, lo+int32(bits.TrailingZeros32(rest)))
		}
	}
	rest := newFittedSet(f.tree, unclaimed)
	return func() error {
		for i := 0; i < len(f.level) && !f.interrupted(i); i++ {
			e := f.level[i]
			for _, position := range rest.take(e.position, f.rangeOf(member{entry: e}), None) {
				f.claim(position, e.site)
			}
		}
		f.steps += rest.steps
		rest.steps = 0
		return f.ctx.Err()
	}
}

// rangeOf returns a member's range. Past the sources and without clients it is a leader,
// whose range is quicker to read from the tree.
func (f *forward) rangeOf(m member) float64 {
	if f.Depth == 0 || f.net.HasClients() {
		return f.net.Range[m.site]
	}
	return f.tree.Range[m.position]
}

// empty claims the positions below v that the group reaches.
func (f *forward) empty(v int32) {
	if f.left[v] == 0 {
		return
	}
	gap2 := f.tree.Nodes[v].Gap2(&f.group.box)
	switch f.steps++; {
	case !kdtree.MayReach(gap2, f.longest, f.group.maxError):
	case f.tree.IsLeaf(v):
		f.emptyLeaf(v, gap2)
	case gap2 == 0 || f.someMemberMayReach(v):
		f.empty(2 * v)
		f.empty(2*v + 1)
		f.left[v] = f.left[2*v] | f.left[2*v+1]
	}
}

// someMemberMayReach catches a node that is much smaller than the group's box.
func (f *forward) someMemberMayReach(v int32) bool {
	for _, m := range f.group.members {
		if f.steps++; kdtree.MayReach(f.tree.Nodes[v].Near2(m.at), f.rangeOf(m), f.group.maxError) {
			return true
		}
	}
	return false
}

func (f *forward) emptyLeaf(leaf int32, gap2 float64) {
	lo, hi := f.tree.Span(leaf)
	x, y, z := f.tree.X[lo:hi], f.tree.Y[lo:hi], f.tree.Z[lo:hi]
	for _, m := range f.group.members {
		reach := f.rangeOf(m)
		if f.steps++; !kdtree.MayReach(gap2, reach, f.group.maxError) || !kdtree.MayReach(f.tree.Nodes[leaf].Near2(m.at), reach, f.group.maxError) {
			continue
		}
		f.steps += int64(bits.OnesCount32(f.left[leaf]))
		inner2, outer2 := geom.RangeBounds(reach, f.group.maxError)
		for rest := f.left[leaf]; rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros32(rest)
			dx, dy, dz := x[i]-m.at.X, y[i]-m.at.Y, z[i]-m.at.Z
			if dd := float64(dx*dx) + float64(dy*dy) + float64(dz*dz); dd <= outer2 && (dd <= inner2 || geom.Linked(m.at, f.tree.At(lo+int32(i)), reach)) {
				f.left[leaf] &^= rest & -rest
				f.claim(lo+int32(i), m.site)
			}
		}
		if f.left[leaf] == 0 {
			return
		}
	}
}
