// Package leastrange finds the least scale of the ranges, or the least common range, at
// which a network meets a goal.
//
// The answer is a float64 at which some link appears, and the link test alone says which.
// A flood from the sources is tried at rising and then at narrowing values. It lists no
// link, and keeps what it reached whenever a value falls short, so that later trials
// touch only what is still in question. A site's strong component is what lies in its
// floods in both directions.
package leastrange

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/query/reach"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/shadow"
)

// None is no site.
const None = -1

// A Goal is that Need sites are reached from the sources or, without any, form a strong
// component. A network with clients needs sources.
type Goal struct {
	Sources []int32
	Targets []int32 // all different; if there are any, only these count. Only with sources
	Need    int     // at most the number of sites that count
	Reverse bool    // the sites must reach a source
	Common  bool    // the value is every site's range, not a factor of it
	Keep    []int32 // sites whose ranges stay as they are
}

// An Answer is the least value, with a link between two sites that appears there. A value
// of 0 has no link. An infinite one means that none is enough, and Source is then a site
// whose range is a cause.
type Answer struct {
	Value          float64
	Source, Target int32
}

// Find returns the least value that meets a goal.
func Find(ctx context.Context, net *network.Network, goal Goal, job parallel.Job) (Answer, error) {
	if goal.Need == 0 {
		return Answer{0, None, None}, ctx.Err()
	}
	if net.HasClients() { // a client and a relay cannot stand for each other
		net = unstacked(net, job.Threads)
	}
	kept := make([]bool, net.Len())
	for _, site := range goal.Keep {
		kept[site] = true
	}
	f := newGrowingNetwork(net, func(site int32) growth {
		switch {
		case len(goal.Keep) > 0 && kept[site]:
			return growth{floor: net.Range[site]}
		case goal.Common:
			return growth{rate: 1}
		}
		return growth{rate: net.Range[site]}
	}, job.Threads)
	if len(goal.Sources) == 0 {
		return f.component(ctx, goal.Need, job)
	}
	return f.newSearch(ctx, goal, job, goal.Reverse).answer(goal.Targets)
}

// newSearch prepares floods from the goal's sources, each forwards or in reverse.
func (f *growingNetwork) newSearch(ctx context.Context, goal Goal, job parallel.Job, reverse ...bool) *search {
	s := &search{ctx: ctx, weight: make([]int32, f.Tree.Len()), need: goal.Need, job: job}
	for _, site := range goal.Targets {
		s.weight[f.Position[site]]++
	}
	if len(goal.Targets) == 0 {
		for position := range s.weight {
			for range f.Members(int32(position)) {
				s.weight[position]++
			}
		}
	}
	var sources []int32
	for _, site := range goal.Sources {
		position := f.Position[site]
		s.have += int(s.weight[position])
		s.weight[position] = 0
		sources = append(sources, position)
	}
	for _, r := range reverse {
		s.floods = append(s.floods, newFlood(ctx, f, sources, r))
	}
	return s
}

// answer runs the search. Of a stack at the link's end it names one of targets if it can.
func (s *search) answer(targets []int32) (Answer, error) {
	l, err := s.run()
	switch {
	case err != nil || l.value == 0:
		return Answer{0, None, None}, err
	case math.IsInf(l.value, 1):
		return Answer{l.value, s.obstacle(), None}, nil
	}
	f := s.floods[0].growingNetwork
	a := Answer{l.value, f.sender(l.from), f.sender(l.to)}
	if f.Rule.Symmetric() {
		a.Source, a.Target = f.longest(l.from, l.value), f.longest(l.to, l.value)
	}
	for _, site := range targets {
		if f.Position[site] == l.to && f.links(f.Point(a.Source), f.Point(site), f.ofSite(a.Source), f.ofSite(site), l.value) {
			a.Target = site
		}
	}
	return a, nil
}

// component finds the least value at which some strong component has need sites.
//
// It finds that for the component of one site, and then looks for components that are
// large enough just below. A better answer can only lie in those, so it goes on with
// their sites alone. As the site is taken at random, that halves them on average.
func (f *growingNetwork) component(ctx context.Context, need int, job parallel.Job) (Answer, error) {
	pivot := rand.New(rand.NewPCG(uint64(f.Len()), 0)).Int32N(int32(f.Len()))
	directions := []bool{false, true}
	if f.symmetric {
		directions = directions[:1]
	}
	s := f.newSearch(ctx, Goal{Sources: []int32{pivot}, Need: need}, job, directions...)
	best, err := s.answer(nil)
	if err != nil || best.Value == 0 || f.Len()-s.have < need {
		return best, err
	}
	candidates, err := f.inLargeComponents(ctx, min(justBelow(best.Value), endless), need, job.Threads)
	if err != nil || len(candidates) == 0 {
		return best, err
	}
	net := f.Derive(len(candidates), func(i int) geom.Site { return f.Site(candidates[i]) }, parallel.Job{Threads: job.Threads})
	best, err = newGrowingNetwork(net, func(site int32) growth { return f.ofSite(candidates[site]) }, job.Threads).component(ctx, need, job)
	if best.Target != None {
		best.Source, best.Target = candidates[best.Source], candidates[best.Target]
	}
	return best, err
}

// inLargeComponents returns the sites whose strong component at a value has at least need.
func (f *growingNetwork) inLargeComponents(ctx context.Context, value float64, need, threads int) (sites []int32, err error) {
	ranges := make([]float64, f.Tree.Len())
	parallel.Sweep(threads, len(ranges), func(lo, hi int) {
		for position := lo; position < hi; position++ {
			ranges[position] = f.ofPosition[position].exactly(value)
		}
	})
	scaled := *f.Network // the skeleton reads ranges from the tree alone
	scaled.Tree = f.Tree.WithRanges(ranges)
	skeleton, err := shadow.Build(ctx, &scaled, math.Inf(1), parallel.Job{Threads: threads})
	if err != nil {
		return nil, err
	}
	components := reach.Condense(skeleton, f.Position).Components()
	for site, component := range components.Of {
		if int(components.Size[component]) >= need {
			sites = append(sites, int32(site))
		}
	}
	return sites, nil
}
