package horizon

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// Not portable: these numbers only tell a horizon which nodes it may rule out.

// A Terrain says how nearly level a network's sites lie, and so to which of them a horizon
// applies. It is immutable once made.
type Terrain struct {
	Earth     bool
	HalfAngle float64 // of a shadow, far from its site
	Limit     float64 // a horizon says nothing of sites farther than this
	Steepest  float64 // the greatest tilt that pays

	dip     float64 // what the Earth's curve adds to a band's Below, within Limit
	net     *network.Network
	sources []Heights // by node; nil if all the sites have one height
}

const (
	// HeightError exceeds, in metres, how far rounding lifts a position off the ellipsoid.
	HeightError = 1e-7
	// highestOnEarth is the most, in metres, by which a horizon lets sites leave the ellipsoid.
	highestOnEarth = 5e4
	// A site at distance d lies at most d²/leastDiameter under the tangent plane. The factor
	// is 2 on the ellipsoid. Down to −highestOnEarth it is 3% less at most.
	leastDiameter = 1.9 * geom.EarthCurvatureRadius
	// leastHalfAngle is that of the narrowest shadows for which a horizon pays, in radians.
	// They are about two sectors wide.
	leastHalfAngle = 0.05
	// steepestShare is the share of a shadow's half-angle up to which a band may tilt. A steeper
	// band applies to more sites, but narrows every cone.
	steepestShare = 0.3
)

// NewTerrain returns nil if the shadows at stretch t are too narrow for a horizon to pay.
func NewTerrain(net *network.Network, t float64, threads int) *Terrain {
	halfAngle := math.Acos(1 / t)
	if halfAngle < leastHalfAngle {
		return nil
	}
	r := &Terrain{Earth: net.Geographic, HalfAngle: halfAngle, Limit: math.Inf(1), Steepest: steepestShare * min(halfAngle, 1), net: net}
	if !net.Planar() && !net.OnEllipsoid() {
		r.measureSources(threads)
	}
	if r.Earth {
		// This dip takes about 2% of a shadow's angle. With heights it would take more.
		r.dip = math.Sqrt((1 - 1/t) / 32)
		if r.HasHeights() {
			r.dip /= 4
		}
		r.Limit = leastDiameter * r.dip
	}
	return r
}

// A Band holds the offsets p that are at most Above·|p| over a plane and Below·|p| under
// it. Their horizontal part is at least Level·|p|.
type Band struct{ Above, Below, Level float64 }

// BandFor returns the band for the sites whose heights differ from the target's by up to tilt times
// their distance.
func (r *Terrain) BandFor(tilt float64) Band {
	if r.Earth && r.HasHeights() {
		tilt += 1e-4 // geom.EarthAxes is that far off, at most, away from the ellipsoid
	}
	below := tilt + r.dip
	return Band{tilt, below, math.Sqrt(max(1-below*below, 0))}
}

// WithinLimit reports whether each link from below a node to a box is no longer than Limit.
func (r *Terrain) WithinLimit(node *kdtree.Node, targets *geom.Box) bool {
	return node.MaxRange <= r.Limit || r.closeTogether(node, targets)
}

func (r *Terrain) closeTogether(node *kdtree.Node, targets *geom.Box) bool {
	both := node.Union(*targets)
	return both.Far2(both.Min) <= r.Limit*r.Limit
}

// Heights are a least and a greatest height.
type Heights struct{ low, high float64 }

// HasHeights reports whether the sites differ in height. Only then may Heights and Rise be called.
func (r *Terrain) HasHeights() bool { return r.sources != nil }

// Heights returns those of the sites below node v.
func (r *Terrain) Heights(v int32) Heights { return r.measure(v, 0) }

// Rise returns the most by which a source below node v lies above or below some heights. It is
// −∞ if there is none.
func (r *Terrain) Rise(v int32, from Heights) float64 {
	up, down := r.sources[v].high-from.low, from.high-r.sources[v].low
	if up > down { // quicker than max, which must mind NaN
		return up
	}
	return down
}

func (r *Terrain) measureSources(threads int) {
	leaves := int(r.net.Tree.Leaves())
	r.sources = make([]Heights, 2*leaves)
	parallel.Sweep(threads, leaves, func(lo, hi int) {
		for v := leaves + lo; v < leaves+hi; v++ {
			r.sources[v] = r.measure(int32(v), math.SmallestNonzeroFloat64) // a site without a range is no source
		}
	})
	for v := leaves - 1; v >= kdtree.Root; v-- {
		a, b := r.sources[2*v], r.sources[2*v+1]
		r.sources[v] = Heights{min(a.low, b.low), max(a.high, b.high)}
	}
}

// measure returns the heights of the sites below node v that have at least some range.
func (r *Terrain) measure(v int32, leastRange float64) Heights {
	tree, all := r.net.Tree, Heights{math.Inf(1), math.Inf(-1)}
	for i, end := tree.Span(v); i < end; i++ {
		if tree.Range[i] < leastRange {
			continue
		}
		h := tree.Z[i]
		if r.Earth {
			h = r.net.Height[tree.ID[i]]
			if math.Abs(h) > highestOnEarth {
				return Heights{-math.MaxFloat64, math.MaxFloat64}
			}
		}
		all = Heights{min(all.low, h), max(all.high, h)}
	}
	return all
}
