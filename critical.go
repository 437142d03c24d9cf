package earshot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/earshot-graph/earshot/internal/plan/critical"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A CriticalSite is a site whose failure cuts off others, with their number.
type CriticalSite struct{ Site, CutOff int }

// A CriticalGoal says what a site's failure may cut others off from. The zero value asks for
// the sites that hold a strong component together, as [Graph.Critical] does.
type CriticalGoal struct {
	// From, unless nil, is the sources of a message. CutOff counts the other sites that they
	// no longer reach. A source can fail too.
	From []int
	// Reverse counts the other sites that no longer reach any of From.
	Reverse bool
	// MaxHops, if set, counts a site as reached only within this many hops. It needs From.
	MaxHops *int
}

// CriticalFor finds the sites whose failure cuts off others. If g has clients, the goal needs From.
//
// The counts are exact in g. The largest come first, and equal ones in the order of the sites.
func (g *Graph) CriticalFor(ctx context.Context, goal CriticalGoal, opts ...Option) ([]CriticalSite, error) {
	if err := g.checkCriticalGoal(goal); err != nil {
		return nil, err
	}
	job := settingsOf(opts).job
	if goal.From == nil {
		return worstFirst(critical.Within(ctx, g.net, job))
	}
	q := critical.Query{Sources: converted[int32](goal.From), Reverse: goal.Reverse, MaxHops: AnyHops, Job: job}
	if goal.MaxHops != nil {
		q.MaxHops = *goal.MaxHops
	}
	return worstFirst(critical.From(ctx, g.net, q))
}

func (g *Graph) checkCriticalGoal(goal CriticalGoal) error {
	switch {
	case goal.From == nil && (goal.Reverse || goal.MaxHops != nil):
		return errors.New("the goal has Reverse or MaxHops, so it needs sites in From")
	case goal.From == nil:
		return g.refuseClients("a search for critical sites without sources", "name the sites that a message starts from")
	case goal.MaxHops != nil && *goal.MaxHops < 0:
		return fmt.Errorf("the hop limit is %d: choose 0 or more", *goal.MaxHops)
	}
	return g.checkNumbers(goal.From...)
}

// Critical is [Graph.CriticalFor] without sources. CutOff counts the other sites of a site's
// strong component that fall outside the largest strong component that is left of it.
func (g *Graph) Critical(ctx context.Context, opts ...Option) ([]CriticalSite, error) {
	return g.CriticalFor(ctx, CriticalGoal{}, opts...)
}

// CriticalFrom is [Graph.CriticalFor] for a message from some sources.
func (g *Graph) CriticalFrom(ctx context.Context, sources []int, opts ...Option) ([]CriticalSite, error) {
	return g.CriticalFor(ctx, CriticalGoal{From: append([]int{}, sources...)}, opts...)
}

// CriticalTo is [Graph.CriticalFrom] against the links: CutOff counts the other sites
// that no longer reach any of the targets.
func (g *Graph) CriticalTo(ctx context.Context, targets []int, opts ...Option) ([]CriticalSite, error) {
	return g.CriticalFor(ctx, CriticalGoal{From: append([]int{}, targets...), Reverse: true}, opts...)
}

func worstFirst(counts []int32, err error) ([]CriticalSite, error) {
	var sites []CriticalSite
	for site, count := range counts {
		if count > 0 {
			sites = append(sites, CriticalSite{site, int(count)})
		}
	}
	slices.SortFunc(sites, func(a, b CriticalSite) int { return cmp.Or(b.CutOff-a.CutOff, a.Site-b.Site) })
	return sites, err
}

// A DemandLoss is a site, and the demand that loses its cover if the site fails.
type DemandLoss struct {
	Site   int
	CutOff float64
}

// CriticalForDemand finds the sites whose failure leaves some points without a sender that covers
// them. If weights is nil, each point counts 1. The largest losses come first, and equal ones in
// the order of the sites.
func (g *Graph) CriticalForDemand(ctx context.Context, points []Point, weights []float64, senders Senders, opts ...Option) ([]DemandLoss, error) {
	if err := cmp.Or(g.checkDemand(points, weights), g.checkSenders(senders)); err != nil {
		return nil, err
	}
	q := critical.Query{Sources: converted[int32](senders.From), MaxHops: AnyHops, Job: settingsOf(opts).job}
	if senders.From == nil {
		q.Sources, q.MaxHops = digraph.Vertices(g.Len()), 1
	} else if senders.MaxHops != nil {
		q.MaxHops = *senders.MaxHops
	}
	weight := func(i int) float64 { return weights[i] }
	if weights == nil {
		weight = func(int) float64 { return 1 }
	}
	lost, err := critical.Demand(ctx, g.net, q, len(points), func(i int) geom.Point { return geom.Point(points[i]) }, weight)
	if err != nil {
		return nil, err
	}
	var losses []DemandLoss
	for site, cutOff := range lost {
		if cutOff > 0 {
			losses = append(losses, DemandLoss{site, cutOff})
		}
	}
	slices.SortFunc(losses, func(a, b DemandLoss) int { return cmp.Or(cmp.Compare(b.CutOff, a.CutOff), a.Site-b.Site) })
	return losses, nil
}
