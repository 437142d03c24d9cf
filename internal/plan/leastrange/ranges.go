package leastrange

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// endless is a value at which any range that grows holds every site.
const endless = 1e201

// A growth is a range that depends on the value sought: the greater of rate times the
// value, and floor.
type growth struct{ rate, floor float64 }

func (g growth) union(h growth) growth { return growth{max(g.rate, h.rate), max(g.floor, h.floor)} }

// about returns the range to within a few roundings, which filters allow for. Its square is finite.
func (g growth) about(value float64) float64 {
	return min(max(g.rate*value, g.floor), 10*geom.MaxMagnitude)
}

// exactly returns the range that a user who gives the value gets, unless that is beyond all sites.
func (g growth) exactly(value float64) float64 {
	return min(max(geom.Product(value, g.rate), g.floor), 10*geom.MaxMagnitude)
}

// links is the link test at a value, from a range at p to one at q.
func (f *growingNetwork) links(p, q geom.Point, from, to growth, value float64) bool {
	if f.Rule.Symmetric() {
		return f.Rule.Links(p, q, from.exactly(value), to.exactly(value))
	}
	return geom.Linked(p, q, from.exactly(value)) // which saves a slow product
}

// least returns the least value at which position i links to j. It must not do so at 0, and
// must at enough.
func (f *growingNetwork) least(i, j int32, enough float64) float64 {
	p, q, g, h := f.Tree.At(i), f.Tree.At(j), f.ofPosition[i], f.ofPosition[j]
	// Floats that are not negative rank as their bits do. Step away from the estimate
	// by ever more until the answer is passed, and then halve.
	lo, hi := uint64(0), math.Float64bits(enough)
	at := math.Float64bits(geom.Distance(p, q) / f.Rule.Reach(g.rate, h.rate))
	for step := uint64(1); hi-lo > 1; step = min(2*step, hi-lo) {
		if at <= lo || at >= hi {
			at = min(max(at, lo+1), hi-1)
			if step > 1 {
				at = lo + (hi-lo)/2
			}
		}
		if f.links(p, q, g, h, math.Float64frombits(at)) {
			hi, at = at, at-min(step, at)
		} else {
			lo, at = at, at+step
		}
	}
	return math.Float64frombits(hi)
}

func justBelow(value float64) float64 { return math.Nextafter(value, 0) }

// A growingNetwork has ranges that grow. The members of a stack reach each other at any
// value, so a position has the longest of their ranges.
type growingNetwork struct {
	*network.Network
	ofSite     func(site int32) growth
	ofPosition []growth
	symmetric  bool // each link has one in the other direction, at any value
}

func newGrowingNetwork(net *network.Network, ofSite func(site int32) growth, threads int) *growingNetwork {
	f := &growingNetwork{Network: net, ofSite: ofSite, ofPosition: make([]growth, net.Tree.Len()), symmetric: true}
	parallel.Sweep(threads, len(f.ofPosition), func(lo, hi int) {
		for position := lo; position < hi; position++ {
			for site := range net.Members(int32(position)) {
				f.ofPosition[position] = f.ofPosition[position].union(ofSite(site))
			}
		}
	})
	for _, g := range f.ofPosition {
		f.symmetric = f.symmetric && g == f.ofPosition[0]
	}
	f.symmetric = f.symmetric || net.Rule.Symmetric()
	return f
}

// unstacked returns a network in which each site has a position of its own, even in a stack.
func unstacked(net *network.Network, threads int) *network.Network {
	apart := *net
	apart.Tree, apart.Position, apart.Next = net.SiteTree(threads), make([]int32, net.Len()), nil
	for position, site := range apart.Tree.ID {
		apart.Position[site] = int32(position)
	}
	return &apart
}

// sender returns the first site at a position whose range grows fastest.
func (f *growingNetwork) sender(position int32) int32 {
	first := int32(math.MaxInt32)
	for site := range f.Members(position) {
		if f.ofSite(site).rate == f.ofPosition[position].rate {
			first = min(first, site)
		}
	}
	return first
}

// longest returns the first site at a position whose range is the longest at a value.
func (f *growingNetwork) longest(position int32, value float64) int32 {
	first, longest := int32(math.MaxInt32), f.ofPosition[position].exactly(value)
	for site := range f.Members(position) {
		if site < first && f.ofSite(site).exactly(value) == longest {
			first = site
		}
	}
	return first
}
