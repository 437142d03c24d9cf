package critical

import (
	"context"
	"iter"

	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// top is the number of an imagined vertex with an edge to each root. It also ends lists,
// and stands for the number of a vertex that is not reached.
const top = 0

// A flow is the part of a graph that some roots reach, numbered from 1 in the order of a
// depth-first search. So a vertex has a higher number than its ancestors.
type flow struct {
	in     *digraph.Graph // the reverse of the whole graph
	number []int32        // by vertex
	// By number:
	vertex []int32
	parent []int32 // a number too
	isRoot []bool
}

// before yields the numbers of the vertices that have an edge to w, the top left out.
func (f *flow) before(w int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for _, v := range f.in.From(f.vertex[w]) {
			if v = f.number[v]; v != top && !yield(v) {
				return
			}
		}
	}
}

// stopped checks the context at every so many steps of a loop. A step of the package that
// it ends leaves its result incomplete.
func stopped(ctx context.Context, step int32) bool { return step%(1<<14) == 0 && ctx.Err() != nil }

// newFlow searches out, whose reverse is in.
func newFlow(ctx context.Context, out, in *digraph.Graph, roots []int32) *flow {
	n := out.Len()
	f := &flow{in: in, number: make([]int32, n), parent: make([]int32, 1, n+1)}
	vertex, tried := make([]int32, 1, n+1), make([]int32, n+1)
	for at := int32(top); ; {
		targets := roots
		if at != top {
			targets = out.From(vertex[at])
		}
		i := int(tried[at])
		for i < len(targets) && f.number[targets[i]] != top {
			i++
		}
		if i < len(targets) && !stopped(ctx, int32(len(vertex))) {
			tried[at], f.parent = int32(i+1), append(f.parent, at)
			at, vertex = int32(len(vertex)), append(vertex, targets[i])
			f.number[targets[i]] = at
		} else if at != top {
			at = f.parent[at]
		} else {
			break
		}
	}
	f.vertex, f.isRoot = vertex, make([]bool, len(vertex))
	for _, v := range roots {
		f.isRoot[f.number[v]] = true
	}
	return f
}

// dominators returns each vertex's immediate dominator: the last other vertex that lies
// on every path to it. This is Lengauer and Tarjan's algorithm, with path compression.
func (f *flow) dominators(ctx context.Context) []int32 {
	// A finished vertex hangs in a forest. Of those from it up to its ancestor, that one
	// left out, best has the least semidominator, which is semi.
	type forestNode struct{ ancestor, best, semi int32 }
	n := int32(len(f.parent))
	forest := make([]forestNode, n)
	var path []int32
	// compress hangs v straight from the first of its ancestors that is not above w in number.
	compress := func(v, w int32) forestNode {
		for path = path[:0]; forest[v].ancestor > w; v = forest[v].ancestor {
			path = append(path, v)
		}
		above := forest[v]
		for i := len(path) - 1; i >= 0; i-- {
			h := &forest[path[i]]
			if h.semi <= above.semi {
				above.best, above.semi = h.best, h.semi
			}
			*h = above
		}
		return above
	}

	// Until the last loop, dominator may hold a vertex that has the same dominator.
	dominator, semi := make([]int32, n), make([]int32, n)
	first, next := make([]int32, n), make([]int32, n) // lists of those with one semidominator
	for w := n - 1; w > top && !stopped(ctx, w); w-- {
		for v := first[w]; v != top; v = next[v] {
			if h := compress(v, w); h.semi < w {
				dominator[v] = h.best
			} else {
				dominator[v] = w
			}
		}
		least := f.parent[w]
		if f.isRoot[w] {
			least = top
		}
		for v := range f.before(w) {
			if v > w {
				v = compress(v, w).semi
			}
			least = min(least, v)
		}
		semi[w], forest[w] = least, forestNode{f.parent[w], w, least}
		first[least], next[w] = w, first[least]
	}
	for w := range n {
		if dominator[w] != semi[w] {
			dominator[w] = dominator[dominator[w]]
		}
	}
	return dominator
}

// descendants returns how many vertices lie below each in a tree whose parents have lower
// numbers than their children.
func descendants(parent []int32) []int32 {
	below := make([]int32, len(parent))
	for v := len(parent) - 1; v > top; v-- {
		below[parent[v]] += below[v] + 1
	}
	return below
}

// preorder gives each vertex of such a tree a place, so that those below it have the next
// ones. It overwrites taken, which is as long as parent.
func preorder(parent, below, taken []int32) (place []int32) {
	place = make([]int32, len(parent))
	taken[top] = 0 // the last place given out below each
	for w := 1; w < len(parent); w++ {
		place[w] = taken[parent[w]] + 1
		taken[parent[w]], taken[w] = place[w]+below[w], place[w]
	}
	return place
}
