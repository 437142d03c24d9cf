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

// least returns the least value at which a range that grows reaches from p to q. It must
// not do so at 0, and must at enough.
func (g growth) least(p, q geom.Point, enough float64) float64 {
	// Floats that are not negative rank as their bits do. Step away from the estimate
	// by ever more until the answer is passed, and then halve.
	lo, hi := uint64(0), math.Float64bits(enough)
	at := math.Float64bits(geom.Distance(p, q) / g.rate)
	for step := uint64(1); hi-lo > 1; step = min(2*step, hi-lo) {
		if at <= lo || at >= hi {
			at = min(max(at, lo+1), hi-1)
			if step > 1 {
				at = lo + (hi-lo)/2
			}
		}
		if geom.Linked(p, q, g.exactly(math.Float64frombits(at))) {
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
	symmetric  bool // all positions have one range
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
	return f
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
