package reach

import (
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// JoinClients returns the components of a network, given those of its relays. A client joins
// the largest that it has both a link to and a link from, and is otherwise alone.
func JoinClients(ctx context.Context, net *network.Network, ofRelays *Components, job parallel.Job) (*Components, error) {
	relays := net.RelayPart(job.Threads)
	nearby := newAround(relays.Network, func(site int32) int32 { return ofRelays.Of[site] })
	component := make([]int32, net.Len())
	err := job.For(ctx, net.Tree.Len(), 1<<10, func(_, lo, hi int) {
		for position := int32(lo); position < int32(hi); position++ {
			for site := range net.Members(position) {
				if net.Relays(site) {
					component[site] = ofRelays.Of[relays.Own[site]]
				} else {
					component[site] = nearby.firstBothWays(net.EndAt(site, false))
				}
			}
		}
	})
	if err != nil {
		return nil, err
	}
	sizes := make([]int32, len(ofRelays.Size))
	for site := range component {
		if component[site] == noComponent {
			component[site] = int32(len(sizes))
			sizes = append(sizes, 0)
		}
		sizes[component[site]]++
	}
	return (&Condensation{position: component, order: digraph.Vertices(len(sizes)), sites: sizes}).Components(), nil
}

// An Extension answers for all of a network's sites, and for points, from the oracle of its
// relays. A question takes a search around each end that is not a relay.
type Extension struct {
	net    *network.Network
	own    []int32 // each site's number among the relays; nil if all relay
	relays *Oracle
	around *around
}

// Extend returns the extension of the oracle of net's relays.
func (o *Oracle) Extend(net *network.Network, threads int) *Extension {
	x, relays := &Extension{net: net, relays: o}, net
	if net.HasClients() {
		part := net.RelayPart(threads)
		relays, x.own = part.Network, part.Own
	}
	x.around = newAround(relays, func(site int32) int32 { return o.Places[site].Order })
	return x
}

// Reaches reports whether there is a path from site s to site t.
func (x *Extension) Reaches(s, t int32) bool {
	return s == t || x.net.Linked(s, t) || x.anyPath(x.relaysAt(s, false), x.relaysAt(t, true))
}

// ReachesPoint reports whether site s covers a point, or reaches a relay that does.
func (x *Extension) ReachesPoint(s int32, at geom.Point) bool {
	return geom.Linked(x.net.Point(s), at, x.net.Range[s]) || x.anyPath(x.relaysAt(s, false), x.around.sites(network.PointEnd(at)))
}

// relaysAt returns relays that stand for all those where a path from a site, or to it, can meet the relays.
func (x *Extension) relaysAt(site int32, incoming bool) []int32 {
	switch {
	case x.own == nil:
		return []int32{site}
	case x.net.Relays(site):
		return []int32{x.own[site]}
	}
	return x.around.sites(x.net.EndAt(site, incoming))
}

// anyPath reports whether one of some relays reaches one of some others.
func (x *Extension) anyPath(sources, targets []int32) bool {
	if x.net.Rule.Symmetric() { // then a path stays within a component
		among := map[int32]bool{}
		for _, s := range sources {
			among[x.relays.Places[s].Order] = true
		}
		return slices.ContainsFunc(targets, func(t int32) bool { return among[x.relays.Places[t].Order] })
	}
	return slices.ContainsFunc(sources, func(s int32) bool {
		return slices.ContainsFunc(targets, func(t int32) bool { return x.relays.Reaches(int(s), int(t)) })
	})
}
