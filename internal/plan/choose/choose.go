// Package choose picks sites that together reach a demand: as few as reach all of it,
// which is set cover, or a given number that reach the most, which is maximum coverage.
//
// Each site worth choosing is a set, and each piece of demand an element. A model says
// which sets hold which elements, without listing them. If the lists fit a fixed budget
// they become a matrix, which is reduced, solved greedily, bounded by Lagrange's method and
// improved by local search. If they do not, the same is done on samples.
//
// Work is counted in steps, never in time, and bounds are proven in whole numbers. So the
// answer depends on neither the threads nor the processor.
package choose

import (
	"context"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// All, as a count, asks for all the demand.
const All = -1

// A Query is a valid question about a network.
type Query struct {
	Demand  []geom.Point // in the tree's coordinates; nil for the sites themselves
	Weights []float64    // of Demand, or nil if each is 1
	Hops    int          // at least 1
	Reverse bool         // only if Demand is nil
	Count   int          // or All
	Keep    []int32      // distinct sites
	Effort  float64
	// AnnealTwice has the search for a count start with a pass that accepts much greater losses.
	// That pays when few sets are chosen among many that overlap.
	AnnealTwice bool
	Job         parallel.Job
}

// A Result is a choice, the kept sites first.
type Result struct {
	Sites []int32
	Added []float64 // what each site reaches that those before it do not

	Reached, Demand, Unreachable float64
	// Bound is the fewest Sites that can reach all, or the most that Count can reach.
	Bound   float64
	Optimal bool
}

const (
	listBudget = 10 << 20 // the most entries in a matrix; each takes eight bytes
	maxEffort  = 1e6      // keeps every budget of steps within 64 bits
)

// Run answers q.
func Run(ctx context.Context, net *network.Network, q Query) (*Result, error) {
	return run(ctx, net, q, listBudget)
}

func run(ctx context.Context, net *network.Network, q Query, entries int64) (*Result, error) {
	m, err := newModel(ctx, net, q)
	if err != nil {
		return nil, err
	}
	s := &solver{ctx: ctx, model: m, count: q.Count, annealTwice: q.AnnealTwice, job: q.Job, entries: entries, effort: min(q.Effort, maxEffort)}
	s.walkers = parallel.NewLocal(q.Job.Threads, func() *walker { return new(m.newWalker()) })
	s.open = m.without(m.units, q.Keep)
	sites, bound := s.solve()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}

	r := m.result(q.Keep, sites)
	all := sum(m.units)
	missed := sum(m.without(s.open, sites))
	if q.Count == All {
		r.Bound = float64(int64(len(q.Keep)) + bound)
		r.Optimal = float64(len(r.Sites)) == r.Bound
		return r, nil
	}
	bound += all - sum(s.open)
	// Rounded weights prove nothing about the last digits.
	r.Optimal = missed == 0 || q.Count == 0 || m.exact == nil && all-missed == bound
	if r.Optimal {
		r.Bound = r.Reached
	} else {
		r.Bound = max(r.Reached, min(float64(bound)/m.scale, m.reachable))
	}
	return r, nil
}

// A solver holds what the steps of one run share.
type solver struct {
	ctx     context.Context
	model   *model
	open    []int64 // by element: its weight, or 0 if a kept site reaches it
	count   int
	job     parallel.Job
	entries int64
	effort  float64
	walkers parallel.Local[walker]
	items   [2][]int32 // see buffer

	annealTwice bool
}

// solve returns sites for the open demand, and a bound that leaves the kept sites aside.
// Neither means anything once the context has ended.
func (s *solver) solve() (sites []int32, bound int64) {
	if s.count == 0 || sum(s.open) == 0 {
		return nil, 0
	}
	if s.count == All && s.model.allNeeded {
		sites = s.model.needed(s.open)
		return sites, int64(len(sites))
	}
	sizes := s.measure()
	s.report(0.1)
	if sizes == nil || sum(sizes.entries) > s.entries {
		return s.bySampling(sizes)
	}
	m := s.listSets(digraph.Vertices(len(s.model.site)), sizes.entries)
	s.report(0.15)
	if s.ctx.Err() != nil {
		return nil, 0
	}
	choose := s.budgeted
	if s.count == All {
		choose = s.cover
	}
	columns, bound := choose(m)
	return pick(m.site, m.greedy(columns, len(columns), 1)), bound // those that add the most first
}

// report says that a share of the work is done.
func (s *solver) report(share float64) {
	if s.job.Progress != nil {
		s.job.Progress(int(1000*share), 1000)
	}
}

// silent returns a solver that reports no progress.
func (s *solver) silent() *solver {
	quiet := *s
	quiet.job.Progress = nil
	return &quiet
}

// pick returns the values at some places.
func pick(values, places []int32) []int32 {
	picked := make([]int32, len(places))
	for i, place := range places {
		picked[i] = values[place]
	}
	return picked
}

func sum(values []int64) (total int64) {
	for _, v := range values {
		total += v
	}
	return total
}
