package earshot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/earshot-graph/earshot/internal/plan/choose"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// AnyHops lets a chosen site count for all that it reaches, however far.
const AnyHops = math.MaxInt

// A ChoiceGoal says what chosen sites should reach. The zero value asks for as few as
// can be found, such that one of them links to each other site. A chosen client sends, but
// relays for no other.
type ChoiceGoal struct {
	// Demand is the points to reach. If it is nil, the demand is the sites. A point is
	// reached in one hop more than a site that covers it.
	Demand []Point
	// Weights says how much each point of Demand counts, from 0. If it is nil, each counts 1.
	Weights []float64
	// Hops is how far a chosen site counts, or [AnyHops]. Zero means 1.
	Hops int
	// Count, if set, asks for at most this many sites, which reach the most demand.
	Count *int
	// Keep is sites that are chosen already. They do not count towards Count.
	Keep []int
	// Reverse asks that the sites reach a chosen one. It needs a nil Demand.
	Reverse bool
	// Effort multiplies the work of the search. Zero means 1.
	Effort float64
}

// A ChosenSite is a site, and the demand that it adds to those before it.
type ChosenSite struct {
	Site  int
	Added float64
}

// A Choice is the result of [Graph.Choose].
type Choice struct {
	// Sites has the kept sites first, in the order given. Each of the others adds something.
	Sites []ChosenSite
	// Reached is the demand that Sites reach, Demand is all of it, and Unreachable is what no site does.
	Reached, Demand, Unreachable float64
	// Bound is proven. Without a Count, no choice has fewer Sites, the kept ones included.
	// With one, no choice reaches more.
	Bound float64
	// Optimal says that the choice meets the bound.
	Optimal bool
}

// Choose picks sites that together reach all the demand that can be reached or, given a
// count, much of it. The best choice is NP-hard to find, so this is a search of bounded
// work, with a bound on how much better any other could do. The same goal always gives the
// same choice. It needs O(n) memory, and lists at most a fixed number of links.
func (g *Graph) Choose(ctx context.Context, goal ChoiceGoal, opts ...Option) (*Choice, error) {
	if err := g.checkChoiceGoal(goal); err != nil {
		return nil, err
	}
	q := choose.Query{
		Weights: goal.Weights, Hops: max(goal.Hops, 1), Reverse: goal.Reverse, Count: choose.All,
		Effort: cmp.Or(goal.Effort, 1), Job: settingsOf(opts).job,
	}
	if goal.Count != nil {
		q.Count = *goal.Count
	}
	kept := map[int]bool{}
	for _, site := range goal.Keep {
		if !kept[site] {
			kept[site], q.Keep = true, append(q.Keep, int32(site))
		}
	}
	if goal.Demand != nil {
		q.Demand = make([]geom.Point, len(goal.Demand))
	}
	for i, point := range goal.Demand {
		q.Demand[i], _ = g.locate(point)
	}
	found, err := choose.Run(ctx, g.net, q)
	if err != nil {
		return nil, err
	}
	c := &Choice{Reached: found.Reached, Demand: found.Demand, Unreachable: found.Unreachable, Bound: found.Bound, Optimal: found.Optimal}
	for i, site := range found.Sites {
		c.Sites = append(c.Sites, ChosenSite{int(site), found.Added[i]})
	}
	return c, nil
}

func (g *Graph) checkChoiceGoal(goal ChoiceGoal) error {
	switch {
	case goal.Hops < 0:
		return fmt.Errorf("the hop limit is %d: choose 1 or more", goal.Hops)
	case goal.Count != nil && *goal.Count < 0:
		return fmt.Errorf("the count is %d: choose 0 or more", *goal.Count)
	case !(goal.Effort >= 0) || math.IsInf(goal.Effort, 1):
		return fmt.Errorf("the effort is %g: choose a number above 0", goal.Effort)
	case goal.Reverse && goal.Demand != nil:
		return errors.New("points have no range, so they cannot reach a chosen site: leave out the demand, or do not reverse")
	}
	return cmp.Or(g.checkDemand(goal.Demand, goal.Weights), g.checkNumbers(goal.Keep...))
}
