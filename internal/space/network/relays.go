package network

import (
	"slices"

	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Under returns a network of the same sites, whose columns it shares, under a rule. The sites
// whose entry in relay is false are clients: they send and receive, but are never inside a
// path. If relay is nil, all sites relay. The network keeps it.
func (net *Network) Under(rule Rule, relay []bool) *Network {
	other := *net
	other.Rule, other.Relay, other.relays = rule, nil, nil
	if slices.Contains(relay, false) {
		other.Relay, other.relays = relay, new(lazyPart)
	}
	return &other
}

// HasClients reports whether any site does not relay.
func (net *Network) HasClients() bool { return net.Relay != nil }

// Relays reports whether a site may be inside a path.
func (net *Network) Relays(site int32) bool { return net.Relay == nil || net.Relay[site] }

// FirstRelay returns the relay with the longest range at a position, or −1 if there is none.
func (net *Network) FirstRelay(position int32) int32 {
	if net.Relay == nil {
		return net.Tree.ID[position]
	}
	first := int32(-1)
	for site := range net.Members(position) {
		if net.Relay[site] && (first < 0 || net.Range[site] > net.Range[first]) {
			first = site
		}
	}
	return first
}

// A Part is some of a network's sites, in their order, as a network of their own under the
// same rule and without clients.
type Part struct {
	*Network
	Whole []int32 // by site of the part: its number in the whole
	Own   []int32 // by site of the whole: its number in the part, or −1
}

// Part returns the sites that pass a test.
func (net *Network) Part(has func(site int32) bool, threads int) *Part {
	part := &Part{Own: slices.Repeat([]int32{-1}, net.Len())}
	for site := range int32(net.Len()) {
		if has(site) {
			part.Own[site] = int32(len(part.Whole))
			part.Whole = append(part.Whole, site)
		}
	}
	at := func(i int) geom.Site { return net.Site(part.Whole[i]) }
	part.Network = net.Derive(len(part.Whole), at, parallel.Job{Threads: threads})
	return part
}

type lazyPart struct {
	once memory.Once
	part *Part
}

// RelayPart returns the relays of a network that has clients. The first call builds their tree.
func (net *Network) RelayPart(threads int) *Part {
	net.relays.once.Do(func() { net.relays.part = net.Part(net.Relays, threads) })
	return net.relays.part
}
