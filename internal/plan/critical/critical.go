// Package critical finds what each site's failure would cut off.
//
// It works on a graph in which, after any one vertex fails, the others reach each other
// just as they do in the transmission graph: the skeleton that survives one fault. What
// sources lose with a vertex is its subtree in their dominator tree. The pieces of a
// strong component come from the dominators and the loops in both directions, after
// Georgiadis, Italiano and Parotsidis. All takes O(m log n) time, and nothing recurses.
package critical

import (
	"context"
	"math"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/shadow"
)

// From returns, for each site, how many others the sources no longer reach without it.
// In reverse, it is how many no longer reach a source.
func From(ctx context.Context, net *network.Network, sources []int32, reverse bool, job parallel.Job) ([]int32, error) {
	return bySite(ctx, net, job, func(g *digraph.Graph, vertex []int32) ([]int32, error) {
		roots := make([]int32, len(sources))
		for i, site := range sources {
			roots[i] = vertex[site]
		}
		out, in := g, g.Reverse()
		if reverse {
			out, in = in, out
		}
		return dominated(ctx, out, in, roots)
	})
}

// Within returns, for each site, how many others of its strong component lie outside
// the largest strong component that is left of it without the site.
func Within(ctx context.Context, net *network.Network, job parallel.Job) ([]int32, error) {
	return bySite(ctx, net, job, func(g *digraph.Graph, _ []int32) ([]int32, error) {
		return splitOff(ctx, g, job.Threads)
	})
}

// bySite gives count the skeleton and each site's vertex in it, and returns the counts
// in the order of the sites.
func bySite(ctx context.Context, net *network.Network, job parallel.Job, count func(g *digraph.Graph, vertex []int32) ([]int32, error)) ([]int32, error) {
	skeleton, err := shadow.BuildTolerant(ctx, net, math.Inf(1), 1, job)
	if err != nil {
		return nil, err
	}
	g, vertex := inTreeOrder(net, skeleton, job.Threads)
	counts, err := count(g, vertex)
	if err != nil {
		return nil, err
	}
	for site, v := range vertex {
		vertex[site] = counts[v]
	}
	return vertex, nil
}

// inTreeOrder renumbers a graph of sites so that neighbours lie close in memory.
func inTreeOrder(net *network.Network, sites *digraph.Graph, threads int) (g *digraph.Graph, vertex []int32) {
	n := net.Len()
	order := make([]int32, 0, n)
	for position := range int32(net.Tree.Len()) {
		for site := range net.Members(position) {
			order = append(order, site)
		}
	}
	g, vertex = &digraph.Graph{Start: make([]int64, n+1), Target: make([]int32, len(sites.Target))}, make([]int32, n)
	parallel.Sweep(threads, n, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			vertex[order[v]], g.Start[v+1] = int32(v), int64(len(sites.From(order[v])))
		}
	})
	g.SumStarts()
	parallel.Sweep(threads, n, func(lo, hi int) {
		// Two short loops let more cache misses overlap than one long one.
		for v := lo; v < hi; v++ {
			copy(g.From(int32(v)), sites.From(order[v]))
		}
		for e := g.Start[lo]; e < g.Start[hi]; e++ {
			g.Target[e] = vertex[g.Target[e]]
		}
	})
	return g, vertex
}

// dominated returns, for each vertex, how many others the roots reach only through it.
// The graph in is the reverse of out.
func dominated(ctx context.Context, out, in *digraph.Graph, roots []int32) ([]int32, error) {
	f := newFlow(ctx, out, in, roots)
	dominator := f.dominators(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	below, counts := descendants(dominator), make([]int32, out.Len())
	for v, number := range f.number {
		if number != top {
			counts[v] = below[number]
		}
	}
	return counts, nil
}
