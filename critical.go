package earshot

import (
	"cmp"
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/plan/critical"
)

// A CriticalSite is a site whose failure cuts off others, with their number.
type CriticalSite struct{ Site, CutOff int }

// Critical finds the sites that hold a strong component together. CutOff counts the other
// sites of the component that fall outside the largest strong component that is left of it.
//
// The counts are exact in g. The largest come first, and equal ones in the order of the sites.
func (g *Graph) Critical(ctx context.Context, opts ...Option) ([]CriticalSite, error) {
	return worstFirst(critical.Within(ctx, g.net, settingsOf(opts).job))
}

// CriticalFrom is [Graph.Critical] for a message from some sources: CutOff counts the
// other sites that they no longer reach. A source can fail too.
func (g *Graph) CriticalFrom(ctx context.Context, sources []int, opts ...Option) ([]CriticalSite, error) {
	return g.criticalFor(ctx, sources, false, opts)
}

// CriticalTo is [Graph.CriticalFrom] against the links: CutOff counts the other sites
// that no longer reach any of the targets.
func (g *Graph) CriticalTo(ctx context.Context, targets []int, opts ...Option) ([]CriticalSite, error) {
	return g.criticalFor(ctx, targets, true, opts)
}

func (g *Graph) criticalFor(ctx context.Context, roots []int, reverse bool, opts []Option) ([]CriticalSite, error) {
	if err := g.checkNumbers(roots...); err != nil {
		return nil, err
	}
	return worstFirst(critical.From(ctx, g.net, converted[int32](roots), reverse, settingsOf(opts).job))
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
