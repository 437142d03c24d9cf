package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// Not portable: heights only tell the horizon which nodes it may rule out.

// A relief says how high the sites below each node lie, so that a horizon can serve the
// nodes that are nearly level with a target.
type relief struct {
	net     *network.Network
	sources []heights // by node; a site without a range is no source
}

// heights are a least and a greatest height.
type heights struct{ low, high float64 }

var noHeights = heights{math.Inf(1), math.Inf(-1)}

// highestOnEarth is the most, in metres, by which a horizon lets sites leave the ellipsoid.
const highestOnEarth = 5e4

// newRelief returns nil if all the sites have one height.
func newRelief(net *network.Network, threads int) *relief {
	if net.Planar() || net.OnEllipsoid() {
		return nil
	}
	r, leaves := &relief{net, make([]heights, len(net.Tree.Nodes))}, int(net.Tree.Leaves())
	parallel.Sweep(threads, leaves, func(lo, hi int) {
		for v := leaves + lo; v < leaves+hi; v++ {
			r.sources[v] = r.measure(int32(v), math.SmallestNonzeroFloat64)
		}
	})
	for v := leaves - 1; v >= kdtree.Root; v-- {
		a, b := r.sources[2*v], r.sources[2*v+1]
		r.sources[v] = heights{min(a.low, b.low), max(a.high, b.high)}
	}
	return r
}

// measure returns the heights of the sites below node v that have at least some range.
func (r *relief) measure(v int32, leastRange float64) heights {
	tree, all := r.net.Tree, noHeights
	for i, end := tree.Span(v); i < end; i++ {
		if tree.Range[i] < leastRange {
			continue
		}
		h := tree.Z[i]
		if r.net.Geographic {
			if h = r.net.Height[tree.ID[i]]; math.Abs(h) > highestOnEarth {
				return heights{-math.MaxFloat64, math.MaxFloat64}
			}
		}
		all = heights{min(all.low, h), max(all.high, h)}
	}
	return all
}

// rise returns the most by which a source below node v lies above or below some heights.
func (r *relief) rise(v int32, from heights) float64 {
	return max(r.sources[v].high-from.low, from.high-r.sources[v].low, 0)
}
