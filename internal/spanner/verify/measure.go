package verify

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A measurer measures one link at a time, under the failures that are worst for it.
type measurer struct {
	pathfinder
	ctx   context.Context
	limit float64

	p, q   int32   // the link's positions
	direct float64 // its length
	worst  *worstLink
	failed []int32 // the sites that have failed
	spared []int32 // those whose failure, on top of failed, has been tried
	used   []int32 // the sites of the paths being tried, the latest last
}

func newMeasurer(ctx context.Context, g *inbound, limit float64) *measurer {
	f := pathfinder{inbound: g, slot: make([]int32, g.net.Tree.Len())}
	if g.faults > 0 {
		f.down = make([]bool, g.net.Len())
	}
	return &measurer{pathfinder: f, ctx: ctx, limit: limit}
}

// checkSource measures every link that leaves position p.
func (m *measurer) checkSource(p int32, worst *worstLink) {
	if worst.failsBy(p) {
		return
	}
	end := m.net.EndAt(m.net.Tree.ID[p], false)
	end.Runs(m.net.Tree, func(lo, hi int32) bool {
		for q := lo; q < hi; q++ {
			if q == p {
				continue
			}
			length := m.measure(p, q, worst)
			if length == unreached {
				return false
			}
		}
		return true
	})
}

// measure records the link between two positions if it is worse than worst. It returns a
// length within which the link has a path after any failures that leave it a link, or
// unreached if that is beyond the limit or the check is cancelled.
func (m *measurer) measure(p, q int32, worst *worstLink) float64 {
	tree := m.net.Tree
	m.p, m.q, m.worst = p, q, worst
	m.direct = geom.Distance(tree.At(p), tree.At(q))
	return m.worstCase(m.faults)
}

// enough is the length within which a path is of no further interest.
func (m *measurer) enough() float64 {
	return min(min(m.worst.stretch*(1-tie), m.limit)*m.direct, math.MaxFloat64)
}

// worstCase is measure, when this many sites may fail besides those that have. A failure
// matters only if it breaks the path just found, so those are the ones that it tries.
func (m *measurer) worstCase(faults int) float64 {
	if m.ctx.Err() != nil {
		return unreached
	}
	length := m.find(m.p, m.q, m.enough(), m.limit*m.direct)
	if stretch := length / m.direct; m.worst.losesTo(stretch, m.p, m.q) {
		m.record(stretch)
	}
	if faults == 0 || length == unreached {
		return length
	}
	used, spared := len(m.used), len(m.spared)
	defer func() { m.used, m.spared = m.used[:used], m.spared[:spared] }()
	sites := m.pushPath()
	if len(sites) == 0 {
		return length
	}
	if longest := m.detours(used, faults); longest != unreached {
		return max(length, longest)
	}
	for i := 0; i < len(sites) && length != unreached; i++ {
		site := sites[i]
		m.down[site] = true
		m.failed = append(m.failed, site)
		length = max(length, m.worstCase(faults-1))
		m.down[site] = false
		m.failed = m.failed[:len(m.failed)-1]
		m.spared = append(m.spared, site)
	}
	return length
}

// pushPath adds to used, and returns, the sites of the path just found that may yet fail.
func (m *measurer) pushPath() []int32 {
	first := len(m.used)
	for e := range m.path(m.p) {
		for _, site := range [...]int32{m.from[e], m.to[e]} {
			repeated := len(m.used) > first && m.used[len(m.used)-1] == site
			if !repeated && !slices.Contains(m.spared, site) && m.linkOutlives(site) {
				m.used = append(m.used, site)
			}
		}
	}
	return m.used[first:]
}

// linkOutlives reports whether the two positions still have a link if one more site fails.
func (m *measurer) linkOutlives(site int32) bool {
	if at := m.net.Position[site]; at != m.p && at != m.q {
		return true
	}
	source, target := m.survivor(m.p, site), m.survivor(m.q, site)
	return source != none && target != none && m.net.Linked(source, target)
}

// survivor returns the member of longest range at a position that has not failed and is
// not except, or none.
func (m *measurer) survivor(position, except int32) int32 {
	for _, site := range m.members(position) {
		if site != except && !slices.Contains(m.failed, site) {
			return site
		}
	}
	return none
}

// detours looks for count more paths within enough, which share no site that may fail with
// each other or with used[first:]. So many failures cannot break them all. It returns the
// longest, or unreached if it does not find them.
func (m *measurer) detours(first, count int) (longest float64) {
	end, sites := len(m.used), m.used[first:]
	for ; count > 0 && len(sites) > 0; count-- {
		for _, site := range sites {
			m.down[site] = true
		}
		longest = max(longest, m.find(m.p, m.q, m.enough(), m.enough()))
		if longest == unreached {
			break
		}
		sites = m.pushPath()
	}
	for _, site := range m.used[first:] {
		m.down[site] = false
	}
	m.used = m.used[:end]
	return longest
}

// record makes the current link the worst. If it has no path, it names only the failures that
// are needed for that.
func (m *measurer) record(stretch float64) {
	*m.worst = worstLink{stretch: stretch, p: m.p, q: m.q, sites: Pair{m.survivor(m.p, none), m.survivor(m.q, none)}}
	if stretch != unreached {
		return
	}
	for _, site := range slices.Sorted(slices.Values(m.failed)) {
		m.down[site] = false
		if m.find(m.p, m.q, 0, m.limit*m.direct) != unreached {
			m.down[site] = true
			m.worst.failed = append(m.worst.failed, site)
		}
	}
}
