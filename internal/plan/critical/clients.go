package critical

import (
	"context"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// withClients is [From] without a hop limit, where only some sites send. It finds the
// dominators of those alone. Each of the others is then a leaf of their tree.
func withClients[A amount](ctx context.Context, net *network.Network, sends []bool, q Query, weight func(site int32) A) ([]A, error) {
	part := net.Part(func(site int32) bool { return sends[site] }, q.Job.Threads)
	g, vertex, err := tolerantSkeleton(ctx, part.Network, q.Job)
	if err != nil {
		return nil, err
	}
	out, in := directed(g, q.Reverse)
	f := newFlow(ctx, out, in, pick(vertex, pick(part.Own, q.Sources)))
	dominator := f.dominators(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	number := pick(f.number, vertex) // by site of the part

	var reached kdtree.Points
	for own, site := range part.Whole {
		if number[own] != top {
			reached.Append(net.Point(site), net.Range[site], number[own])
		}
	}
	a := newAncestry()
	a.grow(dominator[1:])
	s := newSenders(kdtree.Build(reached, q.Job.Threads), a, net.Rule, q.Reverse)
	for position := range int32(s.Len()) {
		s.admit(position)
	}

	clients := sitesInTreeOrder(net, func(site int32) bool { return !sends[site] })
	parents, err := s.dominatorsOf(ctx, net, clients, q.Job.Threads)
	if err != nil {
		return nil, err
	}
	below, ownWeight := make([]A, len(dominator)), make([]A, len(dominator))
	for i, parent := range parents {
		if parent != none {
			below[parent] += weight(clients[i])
		}
	}
	for own, site := range part.Whole {
		ownWeight[number[own]] = weight(site)
	}
	for v := len(dominator) - 1; v > top; v-- {
		below[dominator[v]] += below[v] + ownWeight[v]
	}
	counts := make([]A, net.Len())
	for own, site := range part.Whole {
		if number[own] != top {
			counts[site] = below[number[own]]
		}
	}
	return counts, nil
}

// dominatorsOf is dominatorOf for each of some sites.
func (s *senders) dominatorsOf(ctx context.Context, net *network.Network, sites []int32, threads int) ([]int32, error) {
	found := make([]int32, len(sites))
	return found, parallel.For(ctx, threads, len(sites), 256, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			found[i] = s.dominatorOf(net.Point(sites[i]), net.Range[sites[i]])
		}
	})
}
