// Package place finds where new sites should go: as few as cover all of a demand, or a given
// number that cover the most.
//
// Without sources, the demand that is covered already is dropped, and package choose picks among
// candidates. If none are given, they are made; see anywhere.go. With sources, a new site counts
// only once it is reached, so sites are added in chains; see chains.go.
//
// Floating point only proposes positions. What a site covers is decided by the link test, on
// its position as written. Work is counted in steps, so neither the threads nor the processor
// change an answer.
package place

import (
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/plan/choose"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// All, as a count, asks for all the demand.
const All = choose.All

// A Query is a valid question about a network. Positions are written as its sites are.
type Query struct {
	Demand     []geom.Point // nil for the sites themselves, which needs Sources
	Weights    []float64    // of Demand, or nil if each is 1
	Candidates []geom.Site  // nil for anywhere
	Range      float64      // of a new site that may stand anywhere; above 0
	Count      int          // or All
	Sources    []int32      // nil if all sites cover
	MaxHops    int          // negative for no limit
	Effort     float64
	Job        parallel.Job
}

// A Site is a new site.
type Site struct {
	geom.Site
	Candidate int     // or −1
	Added     float64 // to what the sites before it cover
}

// A Result is some new sites. With sources, each is reached by way of those before it.
type Result struct {
	Sites                 []Site
	Before, After, Demand float64
	// Bound, if Proven, is the fewest Sites that cover all that can be covered, or the most that After can be.
	Bound           float64
	Proven, Optimal bool
}

// A plan is what a search finds.
type plan struct {
	sites []Site
	// first says for each item of the demand which of the sites is the first to cover it.
	first []int32
	// bound, if proven, is the fewest sites that suffice, or the most weight that the count can add.
	bound           float64
	proven, optimal bool
}

// These stand for a site in plan.first.
const (
	already = -1
	never   = -2
)

const maxEffort = 1e6 // keeps every budget of steps within 64 bits

// Run answers q.
func Run(ctx context.Context, net *network.Network, q Query) (*Result, error) {
	q.Effort = min(q.Effort, maxEffort)
	search := withoutSources
	if q.Sources != nil {
		search = withSources
	}
	p, err := search(ctx, net, q)
	if err != nil {
		return nil, err
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return p.result(q), nil
}

func (q *Query) weight(item int) float64 {
	if q.Weights == nil {
		return 1
	}
	return q.Weights[item]
}

// allows reports whether the count has room for so many sites.
func (q *Query) allows(sites int) bool { return q.Count == All || sites <= q.Count }

// result adds the weights up in the demand's order, as a count of coverage does.
func (p *plan) result(q Query) *Result {
	r, complete := &Result{Sites: slices.Clone(p.sites)}, true
	for item, site := range p.first {
		weight := q.weight(item)
		r.Demand += weight
		if site == never {
			complete = complete && weight == 0
			continue
		}
		r.After += weight
		if site == already {
			r.Before += weight
		} else {
			r.Sites[site].Added += weight
		}
	}
	if q.Count == All {
		placed := float64(len(r.Sites))
		r.Optimal = p.optimal || p.proven && placed == p.bound || complete && placed <= 1
		r.Bound = p.bound
		if r.Optimal {
			r.Bound = placed
		}
	} else {
		r.Optimal = p.optimal || complete || q.Count == 0
		// Each sum of n weights errs by less than n roundings.
		bound := r.Before + p.bound
		if q.Weights != nil && slices.ContainsFunc(q.Weights, mayRound) {
			bound *= 1 + float64(float64(len(p.first)+2)*0x1p-52)
		}
		r.Bound = max(r.After, min(bound, r.Demand))
		if r.Optimal {
			r.Bound = r.After
		}
	}
	r.Proven = p.proven || r.Optimal
	return r
}

// mayRound reports whether sums of such weights may have to be rounded.
func mayRound(weight float64) bool { return weight > 1<<22 || weight != float64(int32(weight)) }
