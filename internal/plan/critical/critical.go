// Package critical finds what each site's failure would cut off.
//
// It works on a graph in which, after any one vertex fails, the others reach each other
// just as they do in the transmission graph: the skeleton that survives one fault. What
// sources lose with a vertex is its subtree in their dominator tree. The pieces of a
// strong component come from the dominators and the loops in both directions, after
// Georgiadis, Italiano and Parotsidis. All takes O(m log n) time, and nothing recurses.
//
// Clients hang below the common dominator of the sites that send to them. With a hop limit,
// the dominators of the shortest paths say which sites to search again after each failure.
package critical

import (
	"context"
	"math"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/shadow"
)

// A Query asks what some sources lose.
type Query struct {
	Sources []int32
	Reverse bool // the sites must reach a source
	MaxHops int  // from 0
	Job     parallel.Job
}

// From returns, for each site, how many others the sources no longer reach without it.
// In reverse, it is how many no longer reach a source.
func From(ctx context.Context, net *network.Network, q Query) ([]int32, error) {
	if q.MaxHops < net.Len()-1 || net.HasClients() {
		return weighed(ctx, net, q, func(int32) int32 { return 1 })
	}
	return bySite(ctx, net, q.Job, func(g *digraph.Graph, vertex []int32) ([]int32, error) {
		out, in := directed(g, q.Reverse)
		return dominated(ctx, out, in, pick(vertex, q.Sources))
	})
}

// Demand returns, for each site, the weight of the points that the sources no longer reach
// without it. The points are written as the sites are. Each is a client whose range makes a
// site link to it just if it covers it.
func Demand(ctx context.Context, net *network.Network, q Query, points int, at func(i int) geom.Point, weight func(i int) float64) ([]float64, error) {
	n := net.Len()
	relay := make([]bool, n+points)
	for site := range n {
		relay[site] = net.Relays(int32(site))
	}
	both := net.Derive(n+points, func(i int) geom.Site {
		if i < n {
			return net.Site(int32(i))
		}
		p := at(i - n)
		return geom.Site{X: p.X, Y: p.Y, Z: p.Z, Range: net.Rule.PointRange()}
	}, parallel.Job{Threads: q.Job.Threads})
	lost, err := weighed(ctx, both.Under(net.Rule, relay), q, func(site int32) float64 {
		if int(site) < n {
			return 0
		}
		return weight(int(site) - n)
	})
	return lost[:min(n, len(lost))], err
}

// An amount is a count of sites, or a sum of weights.
type amount interface{ int32 | float64 }

// weighed is [From] with clients or a hop limit, where each site counts for some weight.
func weighed[A amount](ctx context.Context, net *network.Network, q Query, weight func(site int32) A) ([]A, error) {
	// A client that is a source may as well relay: no path needs to come back to it.
	sends := make([]bool, net.Len())
	for site := range sends {
		sends[site] = net.Relays(int32(site))
	}
	for _, site := range q.Sources {
		sends[site] = true
	}
	if q.MaxHops < net.Len()-1 {
		return withinHops(ctx, net, sends, q, weight)
	}
	return withClients(ctx, net, sends, q, weight)
}

// directed returns a graph and its reverse, the one that a search follows first.
func directed(g *digraph.Graph, reverse bool) (out, in *digraph.Graph) {
	if reverse {
		return g.Reverse(), g
	}
	return g, g.Reverse()
}

// pick returns the values at some places.
func pick(values, places []int32) []int32 {
	picked := make([]int32, len(places))
	for i, place := range places {
		picked[i] = values[place]
	}
	return picked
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
	g, vertex, err := tolerantSkeleton(ctx, net, job)
	if err != nil {
		return nil, err
	}
	counts, err := count(g, vertex)
	if err != nil {
		return nil, err
	}
	for site, v := range vertex {
		vertex[site] = counts[v]
	}
	return vertex, nil
}

// tolerantSkeleton returns the skeleton that survives one fault, and each site's vertex in it.
func tolerantSkeleton(ctx context.Context, net *network.Network, job parallel.Job) (g *digraph.Graph, vertex []int32, err error) {
	skeleton, err := shadow.BuildTolerant(ctx, net, math.Inf(1), 1, job)
	if err != nil {
		return nil, nil, err
	}
	g, vertex = inTreeOrder(net, skeleton, job.Threads)
	return g, vertex, nil
}

// sitesInTreeOrder returns the sites that pass a test, neighbours close together.
func sitesInTreeOrder(net *network.Network, has func(site int32) bool) []int32 {
	sites := make([]int32, 0, net.Len())
	for position := range int32(net.Tree.Len()) {
		for site := range net.Members(position) {
			if has(site) {
				sites = append(sites, site)
			}
		}
	}
	return sites
}

// inTreeOrder renumbers a graph of sites so that neighbours lie close in memory.
func inTreeOrder(net *network.Network, sites *digraph.Graph, threads int) (g *digraph.Graph, vertex []int32) {
	n := net.Len()
	order := sitesInTreeOrder(net, func(int32) bool { return true })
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
