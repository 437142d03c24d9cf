// Package annulus holds the three spanner constructions of section 3 of the paper.
//
// Each builds a c-separated annulus decomposition (Definition 3.2) from a quadtree,
// and then picks edges by Algorithm 1: for each site and cone, from the smallest cell
// around the site that has a neighbour in the widened cone with a link to it. They
// differ in the cells that take part and in how a pair of cells finds its edges.
//
// All three take a planar network and a stretch of at least MinStretch, and return
// the edges between positions, the same on any number of threads. For each link p→q
// that they drop they keep some r→q with |pr| + |rq|/t ≤ |pq| and |pr| < |pq|.
package annulus

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/yao"
)

// Spread is the construction of Theorem 3.1, whose time depends on the spread.
func Spread(ctx context.Context, net *network.Network, t float64, job parallel.Job) (*digraph.Graph, error) {
	d, err := decomposeBySpread(ctx, net.Tree, t, job.Threads)
	if err != nil {
		return nil, err
	}
	into, err := d.selectEdges(ctx, job, d.sweepers())
	if err != nil {
		return nil, err
	}
	return assemble(ctx, job.Threads, into, net.Tree.ID)
}

// Ratio is the construction of Theorem 3.12, whose time depends on the ratio of the
// ranges. Pairs within the smallest range are linked both ways, and a Yao graph is
// their Euclidean spanner.
func Ratio(ctx context.Context, net *network.Network, t float64, job parallel.Job) (*digraph.Graph, error) {
	d, err := decomposeByRatio(ctx, net.Tree, t, job.Threads)
	if err != nil {
		return nil, err
	}
	into, err := d.selectEdges(ctx, job, d.sweepers())
	if err != nil {
		return nil, err
	}
	short, err := yao.BuildWithin(ctx, net, t, d.short, parallel.Job{Threads: job.Threads})
	if err != nil {
		return nil, err
	}
	for p := range int32(short.Len()) {
		for _, q := range short.From(p) {
			into[q] = append(into[q], p)
		}
	}
	return assemble(ctx, job.Threads, into, net.Tree.ID)
}

// General is the construction of Theorem 3.18, for any spread and any ranges.
func General(ctx context.Context, net *network.Network, t float64, job parallel.Job) (*digraph.Graph, error) {
	d, err := decomposeByPairs(ctx, net.Tree, t, job.Threads)
	if err != nil {
		return nil, err
	}
	into, err := d.selectEdges(ctx, job, d.queriers())
	if err != nil {
		return nil, err
	}
	return assemble(ctx, job.Threads, into, net.Tree.ID)
}

// decomposeBySpread takes every cell of the quadtree (Lemma 3.9).
func decomposeBySpread(ctx context.Context, tree *kdtree.Tree, t float64, threads int) (*decomposition, error) {
	d, err := plant(ctx, tree, t, closestPair(ctx, tree), onePart, threads)
	if err != nil {
		return nil, err
	}
	d.assign(d.c)
	return d, nil
}

// decomposeByRatio takes the cells of a quadforest. They serve the links from the
// smallest range up to the largest.
func decomposeByRatio(ctx context.Context, tree *kdtree.Tree, t float64, threads int) (*decomposition, error) {
	// A range that reaches no other position may as well be half the closest pair.
	smallest, largest := closestPair(ctx, tree)/2, tree.Nodes[kdtree.Root].MaxRange
	if tree.Len() > 0 {
		smallest = max(smallest, slices.Min(tree.Range))
	}
	d, err := plant(ctx, tree, t, smallest, func(sites []site) []int32 { return farApart(sites, largest) }, threads)
	if err != nil {
		return nil, err
	}
	d.short, d.top = smallest, levelWithin(largest*margin/float64(d.c))
	d.assign(d.c)
	return d, nil
}

// decomposeByPairs takes the cells of the augmented compressed quadtree (Lemma 3.16).
func decomposeByPairs(ctx context.Context, tree *kdtree.Tree, t float64, threads int) (*decomposition, error) {
	d, err := plant(ctx, tree, t, closestPair(ctx, tree), onePart, threads)
	if err != nil {
		return nil, err
	}
	if err := d.augment(ctx, threads); err != nil {
		return nil, err
	}
	d.assign(d.c - 2)
	return d, nil
}

// plant builds a quadtree for each part of the sites. Where the paper scales the input
// until some length is c, the lowest cells here have at most a c-th of it as diameter.
func plant(ctx context.Context, tree *kdtree.Tree, t, length float64, partition func([]site) []int32, threads int) (*decomposition, error) {
	sites, err := loadSites(ctx, tree, threads)
	if err != nil {
		return nil, err
	}
	d := &decomposition{top: topLevel}
	d.k, d.c = constantsFor(t)
	d.forest, err = newForest(ctx, sites, partition(sites), levelWithin(length/square(margin)/float64(d.c)))
	return d, err
}

// closestPair returns the least distance between two positions, or 1 if there is no
// pair. It gives up when ctx is done.
func closestPair(ctx context.Context, tree *kdtree.Tree) float64 {
	if tree.Len() < 2 {
		return 1
	}
	least := math.Inf(1)
	for p := int32(1); int(p) < tree.Len(); p++ {
		least = min(least, geom.Distance(tree.At(p-1), tree.At(p)))
	}
	for p := int32(0); int(p) < tree.Len() && ctx.Err() == nil; p++ {
		tree.Within(tree.At(p), least/margin, func(lo, hi int32) bool {
			for q := lo; q < hi; q++ {
				if q != p {
					least = min(least, geom.Distance(tree.At(p), tree.At(q)))
				}
			}
			return true
		})
	}
	return least / square(margin)
}

func onePart(sites []site) []int32 { return []int32{int32(len(sites))} }

// farApart sorts the sites into parts that no link joins, and returns where each ends
// (Lemma 3.13). It cuts at every gap in x that is wider than the largest range, and
// then at every such gap in y, so a part of n sites is at most n ranges wide and high.
func farApart(sites []site, largest float64) (ends []int32) {
	var cut func(lo, hi, axis int)
	cut = func(lo, hi, axis int) {
		if axis == 2 {
			ends = append(ends, int32(hi))
			return
		}
		slices.SortFunc(sites[lo:hi], func(a, b site) int { return cmp.Compare(a.at[axis].hi, b.at[axis].hi) })
		for i := lo + 1; i <= hi; i++ {
			if i == hi || sites[i].at[axis].minus(sites[i-1].at[axis]) > largest*margin {
				cut(lo, i, axis+1)
				lo = i
			}
		}
	}
	cut(0, len(sites), 0)
	return ends
}
