// Package verify checks that a list of edges is a spanner.
//
// It shares only the link test and the tree with the constructions. From each
// source it runs Dijkstra's algorithm on the edges until every site in the
// source's range is settled, so no link is ever stored. The time is about
// proportional to the number of links.
package verify

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// tolerance is the relative excess over t that is put down to rounding in lengths.
const tolerance = 1e-8

// A Pair is two sites.
type Pair struct{ Source, Target int32 }

// Edges are links that claim to be a spanner.
type Edges struct {
	net          *network.Network
	moves, stays edgeList // between positions, and between the sites of a stack
}

// ReadEdges stores the edges, or returns the first that is not a link.
func ReadEdges(ctx context.Context, net *network.Network, pairs iter.Seq[Pair]) (edges *Edges, notLink *Pair, err error) {
	edges = &Edges{net: net}
	for e := range pairs {
		if edges.Len()%(1<<16) == 0 && ctx.Err() != nil {
			break
		}
		if !net.Linked(e.Source, e.Target) {
			return nil, &Pair{e.Source, e.Target}, nil
		}
		if p, q := net.Position[e.Source], net.Position[e.Target]; p != q {
			edges.moves.add(p, q)
		} else {
			edges.stays.add(e.Source, e.Target)
		}
	}
	return edges, nil, ctx.Err()
}

// Len returns the number of edges.
func (e *Edges) Len() int64 { return int64(len(e.moves.sources) + len(e.stays.sources)) }

// A Result is the outcome of a check. It does not depend on the threads.
type Result struct {
	TooLong *Pair // a link with no path within t; if set, the rest means nothing

	Links   int64
	Stretch float64 // the largest over the links checked; 1 if none has a length
	Worst   Pair    // a link with that stretch; −1, −1 if none has a length
}

// Check tests the links that leave sample positions chosen at random, or all links
// if sample is 0.
//
// It tests first that each stack is joined at no cost. A path for a link of the
// leader then serves the other members too, so it searches among positions.
func (e *Edges) Check(ctx context.Context, t float64, sample int, job parallel.Job) (Result, error) {
	r := Result{TooLong: splitStack(e.net, e.stays), Worst: Pair{-1, -1}}
	if r.TooLong != nil {
		return r, nil
	}
	g := digraph.FromEdges(e.net.Tree.Len(), e.moves.sources, e.moves.targets)
	sources, sites := chooseSources(g.Len(), sample), []int32{}
	for _, p := range sources {
		sites = slices.AppendSeq(sites, e.net.Members(p))
	}
	err := checkLinks(ctx, e.net, g, t, sources, job, &r)
	if err == nil {
		r.Links, err = e.net.CountLinksFrom(ctx, sites, parallel.Job{Threads: job.Threads})
	}
	r.Stretch = max(r.Stretch, 1)
	return r, err
}

type edgeList struct{ sources, targets []int32 }

func (l *edgeList) add(p, q int32) {
	l.sources, l.targets = append(l.sources, p), append(l.targets, q)
}

// chooseSources returns sample of the n positions, always the same, in order.
func chooseSources(n, sample int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	if sample == 0 || sample >= n {
		return all
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range sample {
		j := i + rng.IntN(n-i)
		all[i], all[j] = all[j], all[i]
	}
	return slices.Sorted(slices.Values(all[:sample]))
}

// checkLinks fills in r from the searches at sources.
func checkLinks(ctx context.Context, net *network.Network, g *digraph.Graph, t float64, sources []int32, job parallel.Job, r *Result) error {
	searches := parallel.NewLocal(job.Threads, func() *search { return newSearch(net.Tree, g) })
	var (
		mu          sync.Mutex
		worstSource = len(sources) // indexes sources, as does failed
		failed      atomic.Int64
	)
	failed.Store(int64(len(sources)))
	return job.For(ctx, len(sources), 16, func(worker, lo, hi int) {
		for i := lo; i < hi && int64(i) < failed.Load() && ctx.Err() == nil; i++ {
			p := sources[i]
			stretch, q := searches.Get(worker).from(p, t*(1+tolerance))
			mu.Lock()
			switch {
			case q < 0:
			case stretch == unreached && int64(i) < failed.Load():
				failed.Store(int64(i))
				r.TooLong = &Pair{net.Tree.ID[p], net.Tree.ID[q]}
			case stretch > r.Stretch || stretch == r.Stretch && i < worstSource:
				r.Stretch, r.Worst, worstSource = stretch, Pair{net.Tree.ID[p], net.Tree.ID[q]}, i
			}
			mu.Unlock()
		}
	})
}

// splitStack returns two sites at one position with no path of zero length from
// the first to the second, or nil.
func splitStack(net *network.Network, stays edgeList) *Pair {
	if net.Next == nil {
		return nil
	}
	forward := digraph.FromEdges(net.Len(), stays.sources, stays.targets)
	if site := firstUnreached(forward, net.Tree.ID); site >= 0 {
		return &Pair{net.Tree.ID[net.Position[site]], site}
	}
	if site := firstUnreached(forward.Reverse(), net.Tree.ID); site >= 0 {
		return &Pair{site, net.Tree.ID[net.Position[site]]}
	}
	return nil
}

// firstUnreached returns the first vertex that no root reaches, or −1.
func firstUnreached(g *digraph.Graph, roots []int32) int32 {
	seen := make([]bool, g.Len())
	for stack := slices.Clone(roots); len(stack) > 0; {
		v := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !seen[v] {
			seen[v] = true
			stack = append(stack, g.From(v)...)
		}
	}
	return int32(slices.Index(seen, false))
}
