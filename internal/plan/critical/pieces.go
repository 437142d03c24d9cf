package critical

import (
	"context"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/query/reach"
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// splitOff returns, for each vertex, how many others of its strong component lie outside
// the largest piece that is left without it. It overwrites g.
//
// Give each component a root. Without v, the root's piece is all that v dominates in
// neither direction. Every other piece is a loop whose head v dominates in one
// direction, and every such loop lies within a piece.
func splitOff(ctx context.Context, g *digraph.Graph, threads int) ([]int32, error) {
	components, roots := separate(g)
	graphs := [2]*digraph.Graph{g, g.Reverse()}
	var trees [2]dominance
	err := parallel.For(ctx, threads, len(trees), 1, func(_, i, _ int) {
		trees[i] = newDominance(ctx, newFlow(ctx, graphs[i], graphs[1-i], roots))
	})
	if err != nil {
		return nil, err
	}
	counts := belowInBoth(trees[0], trees[1])
	for v, both := range counts {
		a, b := trees[0][v], trees[1][v]
		others := components.Size[components.Of[v]] - 1
		counts[v] = others - max(others-a.below-(b.below-both), a.loop, b.loop)
	}
	return counts, nil
}

// separate removes the edges between g's strong components, and returns a vertex of each.
func separate(g *digraph.Graph) (components *reach.Components, roots []int32) {
	components = reach.Condense(g, digraph.Vertices(g.Len())).Components()
	roots = make([]int32, len(components.Size))
	kept := g.Target[:0]
	for v, component := range components.Of {
		targets := g.From(int32(v))
		roots[component], g.Start[v] = int32(v), int64(len(kept))
		for _, w := range targets {
			if components.Of[w] == component {
				kept = append(kept, w)
			}
		}
	}
	g.Start[g.Len()], g.Target = int64(len(kept)), kept
	return components, roots
}

// A dominance is a dominator tree, by vertex.
type dominance []struct {
	// The vertices that this one dominates have the next places after its own, from 1.
	place, below int32
	loop         int32 // the size of the largest loop that one of them heads
}

// newDominance takes a flow that reaches every vertex.
func newDominance(ctx context.Context, f *flow) dominance {
	dominator, size := f.dominators(ctx), f.loopSizes(ctx)
	below, largest := descendants(dominator), make([]int32, len(dominator))
	for w := len(dominator) - 1; w > top; w-- {
		largest[dominator[w]] = max(largest[dominator[w]], largest[w], size[w])
	}
	place := preorder(dominator, below, size)
	tree := make(dominance, len(f.number))
	for v, w := range f.number {
		tree[v].place, tree[v].below, tree[v].loop = place[w], below[w], largest[w]
	}
	return tree
}

// belowInBoth returns how many others each vertex dominates in both trees. Those are the
// points in a rectangle of places, so it sweeps a's and counts b's in a Fenwick tree.
func belowInBoth(a, b dominance) []int32 {
	n := len(a)
	at, sums, both := make([]int32, n+1), make([]int32, n+1), make([]int32, n)
	for v := range a {
		at[a[v].place] = int32(v)
	}
	swept := func(v int32) (count int32) { // of those below v in b
		for i := b[v].place + b[v].below; i > 0; i &= i - 1 {
			count += sums[i]
		}
		for i := b[v].place; i > 0; i &= i - 1 {
			count -= sums[i]
		}
		return count
	}
	var open []int32
	for _, v := range at[1:] {
		for i := int(b[v].place); i <= n; i += i & -i {
			sums[i]++
		}
		if a[v].below > 0 && b[v].below > 0 {
			both[v], open = -swept(v), append(open, v)
		}
		for ; len(open) > 0; open = open[:len(open)-1] {
			u := open[len(open)-1]
			if a[u].place+a[u].below > a[v].place {
				break
			}
			both[u] += swept(u)
		}
	}
	return both
}
