package choose

import (
	"cmp"
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// A model numbers the sets and the elements of a query. Every element is in some set, and
// whatever a site without a set reaches, some set reaches too.
type model struct {
	site []int32 // by set
	weights
	newWalker func() walker
	// allNeeded says that each set has an element of its own.
	allNeeded bool
	// Each is a sum of its own, since a difference of two could lose every digit.
	demand, reachable, unreachable float64
}

// A walker finds what a model does not list. It serves one goroutine.
type walker interface {
	// reached visits the elements that a site reaches, once each, in runs [lo, hi).
	reached(site int32, visit func(lo, hi int32))
	// beyond is reached, but may leave out what its earlier calls have visited.
	beyond(site int32, visit func(lo, hi int32))
	// reaching visits the sets that hold an element, once each.
	reaching(element int32, visit func(set int32))
	// steps returns the work done so far.
	steps() int64
}

func newModel(ctx context.Context, net *network.Network, q Query) (m *model, err error) {
	d := demand{ofSites: q.Demand == nil}
	var missed []float64
	for i, point := range q.Demand {
		if i%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		weight, covered := 1.0, false
		if q.Weights != nil {
			weight = q.Weights[i]
		}
		net.Tree.Covering(point, func(int32) bool { covered = true; return false })
		if !covered {
			missed = append(missed, weight)
		} else if weight > 0 {
			d.points, d.weights = append(d.points, point), append(d.weights, weight)
		}
	}
	// The hops beyond this lead nowhere new: one may be spent in a stack, and one on a point.
	limit := q.Hops
	if limit > net.Tree.Len()+1 {
		limit = unlimited
	}
	reverse := q.Reverse && !net.Rule.Symmetric()
	if limit == unlimited && !net.HasClients() {
		m, err = newClosure(ctx, net, d, reverse, q.Job.Threads)
	} else {
		m, err = newHops(ctx, net, d, limit, reverse, q.Job.Threads)
	}
	if err != nil {
		return nil, err
	}
	m.demand, m.reachable, m.unreachable = total(append(d.weights, missed...)), total(d.weights), total(missed)
	if d.ofSites {
		m.demand, m.reachable = float64(net.Len()), float64(net.Len())
	}
	return m, nil
}

// A demand is the sites, or else the points that count and that some site covers.
type demand struct {
	ofSites bool
	points  []geom.Point
	weights []float64
}

// without returns weights in which the elements that some sites reach have 0.
func (m *model) without(units []int64, sites []int32) []int64 {
	left, w := slices.Clone(units), m.newWalker()
	for _, site := range sites {
		w.beyond(site, func(lo, hi int32) { clear(left[lo:hi]) })
	}
	return left
}

// needed returns the sites of all sets that hold an open element of their own, those that
// add much first. It is for a model in which the other sets are kept.
func (m *model) needed(open []int64) []int32 {
	left, w := slices.Clone(open), m.newWalker()
	added := map[int32]int64{}
	for _, site := range m.site {
		w.beyond(site, func(lo, hi int32) {
			added[site] += sum(left[lo:hi])
			clear(left[lo:hi])
		})
	}
	sites := slices.DeleteFunc(slices.Clone(m.site), func(site int32) bool { return added[site] == 0 })
	slices.SortFunc(sites, func(a, b int32) int { return cmp.Or(cmp.Compare(added[b], added[a]), cmp.Compare(a, b)) })
	return sites
}

// result says what each site adds, and drops the chosen ones that add nothing.
func (m *model) result(kept, chosen []int32) *Result {
	r, w := &Result{Demand: m.demand, Unreachable: m.unreachable}, m.newWalker()
	done := make([]bool, len(m.units))
	var reached tally
	for i, site := range slices.Concat(kept, chosen) {
		var added tally
		w.beyond(site, func(lo, hi int32) {
			for e := lo; e < hi; e++ {
				if !done[e] {
					done[e] = true
					m.add(&added, e)
					m.add(&reached, e)
				}
			}
		})
		if i < len(kept) || added.units > 0 {
			r.Sites, r.Added = append(r.Sites, site), append(r.Added, m.value(added))
		}
	}
	r.Reached = m.value(reached)
	if reached.units == sum(m.units) && m.unreachable == 0 {
		r.Reached = m.demand // the same sum in another order
	}
	return r
}
