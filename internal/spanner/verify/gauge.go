package verify

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A gauge measures one link at a time, under the failures that are worst for it.
type gauge struct {
	pathfinder
	ctx   context.Context
	limit float64

	p, q    int32 // the link's positions
	direct  float64
	senders []int32
	worst   *finding
	failed  []int32 // the sites that are down
	spared  []int32 // those whose failure, on top of failed, has been tried
	used    []int32 // a stack of the sites of paths
}

func newGauge(ctx context.Context, g *inbound, limit float64) *gauge {
	f := pathfinder{inbound: g, slot: make([]int32, g.net.Tree.Len())}
	if g.faults > 0 {
		f.down = make([]bool, g.net.Len())
	}
	return &gauge{pathfinder: f, ctx: ctx, limit: limit}
}

// inspectSource measures every link that leaves position p.
func (g *gauge) inspectSource(p int32, worst *finding) {
	if worst.settles(p) {
		return
	}
	tree := g.net.Tree
	tree.Within(tree.At(p), tree.Range[p], func(lo, hi int32) bool {
		for q := lo; q < hi; q++ {
			if q != p && g.measure(p, q, worst) == unreached {
				return false
			}
		}
		return true
	})
}

// measure notes the link between two positions if it is worse than worst. It returns a
// length within which the link has a path after any failures that leave it a link, or
// unreached if that is beyond the limit or the check is cancelled.
func (g *gauge) measure(p, q int32, worst *finding) float64 {
	tree := g.net.Tree
	g.p, g.q, g.direct, g.senders, g.worst = p, q, geom.Distance(tree.At(p), tree.At(q)), g.inbound.senders(p, q), worst
	return g.worstCase(g.faults)
}

// enough is the length within which a path is of no further interest.
func (g *gauge) enough() float64 {
	return min(min(g.worst.stretch*(1-tie), g.limit)*g.direct, math.MaxFloat64)
}

// worstCase is measure, when this many sites may fail besides those that have. A failure
// matters only if it breaks the path in hand, so those are the ones that it tries.
func (g *gauge) worstCase(faults int) float64 {
	if g.ctx.Err() != nil {
		return unreached
	}
	way := g.find(g.p, g.q, g.enough(), g.limit*g.direct)
	if stretch := way / g.direct; g.worst.yields(stretch, g.p, g.q) {
		g.note(stretch)
	}
	if faults == 0 || way == unreached {
		return way
	}
	used, spared := len(g.used), len(g.spared)
	defer func() { g.used, g.spared = g.used[:used], g.spared[:spared] }()
	sites := g.pushPath()
	if len(sites) == 0 {
		return way
	}
	if longest := g.detours(used, faults); longest != unreached {
		return max(way, longest)
	}
	for i := 0; i < len(sites) && way != unreached; i++ {
		site := sites[i]
		g.down[site], g.failed = true, append(g.failed, site)
		way = max(way, g.worstCase(faults-1))
		g.down[site], g.failed = false, g.failed[:len(g.failed)-1]
		g.spared = append(g.spared, site)
	}
	return way
}

// pushPath adds to used, and returns, the sites of the path just found that may yet fail.
func (g *gauge) pushPath() []int32 {
	first := len(g.used)
	for e := range g.path(g.p) {
		for _, site := range [...]int32{g.from[e], g.to[e]} {
			repeated := len(g.used) > first && g.used[len(g.used)-1] == site
			if !repeated && !slices.Contains(g.spared, site) && !g.lastOf(g.senders, site) && !g.lastOf(g.members(g.q), site) {
				g.used = append(g.used, site)
			}
		}
	}
	return g.used[first:]
}

// lastOf reports whether site is the only survivor of one end of the link.
func (g *gauge) lastOf(end []int32, site int32) bool {
	return slices.Contains(end, site) && !slices.ContainsFunc(end, func(other int32) bool {
		return other != site && !slices.Contains(g.failed, other)
	})
}

// detours looks for count more paths within enough, which share no site that may fail with
// each other or with used[first:]. So many failures cannot break them all. It returns the
// longest, or unreached if it does not find them.
func (g *gauge) detours(first, count int) (longest float64) {
	end, sites := len(g.used), g.used[first:]
	for ; count > 0 && len(sites) > 0; count-- {
		for _, site := range sites {
			g.down[site] = true
		}
		if longest = max(longest, g.find(g.p, g.q, g.enough(), g.enough())); longest == unreached {
			break
		}
		sites = g.pushPath()
	}
	for _, site := range g.used[first:] {
		g.down[site] = false
	}
	g.used = g.used[:end]
	return longest
}

// note makes the link in hand the worst. If it has no path, it names only the failures that
// are needed for that.
func (g *gauge) note(stretch float64) {
	survivor := func(end []int32) int32 {
		return end[slices.IndexFunc(end, func(site int32) bool { return !slices.Contains(g.failed, site) })]
	}
	*g.worst = finding{stretch: stretch, p: g.p, q: g.q, sites: Pair{survivor(g.senders), survivor(g.members(g.q))}}
	if stretch != unreached {
		return
	}
	for _, site := range slices.Sorted(slices.Values(g.failed)) {
		if g.down[site] = false; g.find(g.p, g.q, 0, g.limit*g.direct) != unreached {
			g.down[site], g.worst.failed = true, append(g.worst.failed, site)
		}
	}
}
