package earshot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/earshot-graph/earshot/internal/plan/place"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A PlacementGoal says what new sites should cover, and where they may stand.
type PlacementGoal struct {
	// Demand is the points to cover. If it is nil, the demand is the sites, and Senders needs From.
	Demand []Point
	// Weights says how much each point of Demand counts, from 0. If it is nil, each counts 1.
	Weights []float64
	// Senders says which sites cover. With From, new sites relay, and count only once they are reached.
	Senders Senders
	// Range is that of every new site. Zero means each candidate's own.
	Range float64
	// Candidates, unless nil, are the only places for new sites. Otherwise they may stand anywhere,
	// and take their height from the demand or the sites nearby.
	Candidates []Site
	// Count, if set, asks for at most this many sites, which add the most. Otherwise they are
	// as few as can be found to cover all that can be covered.
	Count *int
	// Effort multiplies the work of the search. Zero means 1.
	Effort float64
}

// A PlacedSite is a new site.
type PlacedSite struct {
	Site      Site
	Candidate int     // its number among the candidates, or −1
	Added     float64 // the demand that it adds to those before it; 0 if it only relays for later ones
}

// A Placement is the result of [Graph.Place].
type Placement struct {
	Sites []PlacedSite
	// Before and After are the demand that is covered without and with Sites. Demand is all of it.
	Before, After, Demand float64
	// Bound is nil unless one is proven. Without a Count, no placement has fewer Sites. With one,
	// none has a greater After.
	Bound *float64
	// Optimal says that the placement meets the bound.
	Optimal bool
}

// Place finds where new sites should go. All of g's sites stay. A position has few digits, and
// the figures are exactly those of [Graph.WhatIf] with the new sites. The best placement is
// NP-hard to find, so this is a search, whose answer is always the same for one goal.
func (g *Graph) Place(ctx context.Context, goal PlacementGoal, opts ...Option) (*Placement, error) {
	if err := g.checkPlacementGoal(goal); err != nil {
		return nil, err
	}
	q := place.Query{Weights: goal.Weights, Range: goal.Range, Count: place.All, MaxHops: -1, Effort: cmp.Or(goal.Effort, 1), Job: settingsOf(opts).job}
	if goal.Count != nil {
		q.Count = *goal.Count
	}
	if goal.Senders.From != nil {
		q.Sources = append([]int32{}, converted[int32](goal.Senders.From)...)
	}
	if goal.Senders.MaxHops != nil {
		q.MaxHops = *goal.Senders.MaxHops
	}
	if goal.Demand != nil {
		q.Demand = make([]geom.Point, len(goal.Demand))
	}
	for i, point := range goal.Demand {
		q.Demand[i] = geom.Point(point)
	}
	if goal.Candidates != nil {
		q.Candidates = make([]geom.Site, len(goal.Candidates))
	}
	for i, site := range goal.Candidates {
		site.Range = cmp.Or(goal.Range, site.Range)
		if err := checkSite(site, g.Geographic()); err != nil {
			return nil, fmt.Errorf("candidate %d: the %s %g %s", i, err.Field, err.Value, err.Problem)
		}
		q.Candidates[i] = geom.Site(site)
	}
	found, err := place.Run(ctx, g.net, q)
	if err != nil {
		return nil, err
	}
	p := &Placement{Before: found.Before, After: found.After, Demand: found.Demand, Optimal: found.Optimal}
	if found.Proven {
		p.Bound = new(found.Bound)
	}
	for _, s := range found.Sites {
		p.Sites = append(p.Sites, PlacedSite{Site(s.Site), s.Candidate, s.Added})
	}
	return p, nil
}

// ErrTooFar is the error of [Graph.Place] when the new range is tiny beside the way from the sources to the demand.
var ErrTooFar = place.ErrTooFar

func (g *Graph) checkPlacementGoal(goal PlacementGoal) error {
	switch {
	case goal.Demand == nil && goal.Senders.From == nil:
		return errors.New("there is nothing to cover: give a demand, or sources that should reach the sites")
	case geom.CheckRange(goal.Range) != nil:
		return fmt.Errorf("the new range is %g: choose a number from 1e-100 to 1e100", goal.Range)
	case goal.Range == 0 && goal.Candidates == nil:
		return errors.New("new sites need a range above 0, or candidates that have their own")
	case len(goal.Candidates) > math.MaxInt32/2-g.Len()-len(goal.Demand):
		return fmt.Errorf("sites, candidates and points of demand are more than the limit of %d: split them by region", math.MaxInt32/2)
	}
	search := ChoiceGoal{Demand: goal.Demand, Weights: goal.Weights, Count: goal.Count, Effort: goal.Effort}
	return cmp.Or(g.checkChoiceGoal(search), g.checkSenders(goal.Senders))
}
