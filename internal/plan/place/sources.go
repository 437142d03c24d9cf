package place

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// searchSteps is the budget of each phase of a search with sources, at an effort of 1.
const searchSteps = 2e8

// withSources searches the candidates. If none are given, it makes some, and does so again for
// what those leave unreached.
func withSources(ctx context.Context, net *network.Network, q Query) (*plan, error) {
	var located kdtree.Points
	for item, point := range q.Demand {
		located.Append(net.Locate(point), 0, int32(item))
	}
	points, p := kdtree.Build(located, q.Job.Threads), new(plan)
	var candidates []Site
	for i, c := range q.Candidates {
		candidates = append(candidates, Site{Site: c, Candidate: i})
	}
	for q.allows(len(p.sites)+1) && ctx.Err() == nil {
		count := math.MaxInt32
		if q.Count != All {
			count = q.Count - len(p.sites)
		}
		if q.Candidates == nil {
			var err error
			if candidates, err = makeCandidates(ctx, newReach(net, q, points, p.sites, nil), q, count); err != nil {
				return nil, err
			}
		}
		s := &search{reach: newReach(net, q, points, p.sites, candidates), ctx: ctx, count: count, budget: int64(searchSteps * q.Effort)}
		exhaustive := s.run()
		for _, node := range s.built {
			p.sites = append(p.sites, candidates[node-s.firstCandidate])
		}
		if q.Candidates != nil {
			// Units that are rounded prove nothing about the last digits of a sum.
			exact := !slices.ContainsFunc(q.Weights, mayRound)
			p.optimal = exhaustive && (exact || s.gain == s.most) || q.Count != All && s.gain == s.most
			break
		}
		if s.gain == 0 {
			break
		}
	}
	p.first = firstToReach(newReach(net, q, points, nil, p.sites), q)
	return p, nil
}

// firstToReach builds all candidates in their order, and returns the first of a plan.
func firstToReach(r *reach, q Query) []int32 {
	first := slices.Repeat([]int32{never}, len(r.hops))
	for node, hops := range r.hops {
		if hops != unreached {
			first[node] = already
		}
	}
	for i := range r.firstPoint - r.firstCandidate {
		r.build(r.firstCandidate + i)
		for _, c := range r.changedBy(int(i)) {
			if c.hops == unreached {
				first[c.node] = i
			}
		}
	}
	if q.Demand == nil {
		return first[:r.firstCandidate]
	}
	return first[r.firstPoint:]
}
