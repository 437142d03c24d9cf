// Package annulus holds the three spanner constructions of section 3 of the paper.
//
// Each builds a c-separated annulus decomposition (Definition 3.2) from a quadtree,
// and then picks edges by Algorithm 1: for each site and cone, from the smallest cell
// around the site that has a neighbour in the widened cone with a link to it. They
// differ in the cells that take part and in how the sites pass from cell to cell.
// docs/paper.md derives their times.
//
// All three take a planar network and a stretch of at least MinStretch, and return
// the edges between positions, the same on any number of threads. For each link p→q
// that they drop they keep some r→q with |pr| + |rq|/t ≤ |pq| and |pr| < |pq|.
package annulus

import (
	"cmp"
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// Spread is the construction of Theorem 3.1. It takes O(n log Φ) expected time for
// the spread Φ.
func Spread(ctx context.Context, net *network.Network, t float64, job parallel.Job) (*digraph.Graph, error) {
	return build(ctx, prepareSpread, net.Tree, t, job)
}

// Ratio is the construction of Theorem 3.12. It takes O(n log n + n log Ψ) expected
// time for the ratio Ψ of the positive ranges.
func Ratio(ctx context.Context, net *network.Network, t float64, job parallel.Job) (*digraph.Graph, error) {
	return build(ctx, prepareRatio, net.Tree, t, job)
}

// General is the construction of Theorem 3.18. It takes O(n log³ n) expected time for
// any spread and any ranges.
func General(ctx context.Context, net *network.Network, t float64, job parallel.Job) (*digraph.Graph, error) {
	return build(ctx, prepareGeneral, net.Tree, t, job)
}

// A preparation is the part in which the constructions differ.
type preparation func(ctx context.Context, sites []site, t float64, threads int) (*selection, error)

func build(ctx context.Context, prepare preparation, tree *kdtree.Tree, t float64, job parallel.Job) (*digraph.Graph, error) {
	sites, err := loadSites(ctx, tree, job.Threads)
	if err != nil {
		return nil, err
	}
	s, err := prepare(ctx, sites, t, job.Threads)
	if err != nil {
		return nil, err
	}
	if err := s.run(ctx, job); err != nil {
		return nil, err
	}
	return assemble(ctx, job.Threads, s.into, tree.ID)
}

// prepareSpread takes the cells of the whole quadtree (Lemma 3.9).
func prepareSpread(ctx context.Context, sites []site, t float64, _ int) (*selection, error) {
	return prepareWhole(ctx, sites, t, true)
}

// prepareGeneral takes the same cells. Only O(n) of them have neighbours, so they are
// the augmented compressed quadtree of Lemma 3.16 as well.
func prepareGeneral(ctx context.Context, sites []site, t float64, _ int) (*selection, error) {
	return prepareWhole(ctx, sites, t, false)
}

func prepareWhole(ctx context.Context, sites []site, t float64, sorted bool) (*selection, error) {
	f, err := newForest(ctx, sites, []int32{int32(len(sites))}, bottomLevel)
	if err != nil {
		return nil, err
	}
	d := decompose(f, t, topLevel, 0)
	return newSelection(d, allCones(len(sites), d.k), sorted), nil
}

// prepareRatio takes the cells of a quadforest. They serve the links from about the
// smallest range up to the largest, and a Θ-graph serves the shorter ones.
func prepareRatio(ctx context.Context, sites []site, t float64, threads int) (*selection, error) {
	smallest, largest := geom.MaxMagnitude, 0.0
	for i := range sites {
		if reach := sites[i].reach; reach > 0 {
			smallest, largest = min(smallest, reach), max(largest, reach)
		}
	}
	k, c := constantsFor(t)
	theta := newTheta(t)
	short := theta.servesUpTo(smallest)
	f, err := newForest(ctx, sites, farApart(sites, largest), levelWithin(short/square(margin)/float64(c)))
	if err != nil {
		return nil, err
	}
	s := newSelection(decompose(f, t, levelWithin(largest*margin/float64(c)), short), noCones(len(sites), k), true)
	return s, theta.addEdges(ctx, s, threads)
}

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
