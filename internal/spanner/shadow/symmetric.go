package shadow

import (
	"math"
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// The kernels give a source one range for all targets. Under a symmetric rule this file narrows
// that for the target at hand, in the list and fitted searches.

// setTargetRange gives the next targets a range.
func (s *selector) setTargetRange(reach float64) {
	s.targetRange, s.filter = reach, s.rule.SourceFilter(reach)
}

// isSource is the exact test of a site at a position, given its own range.
func (s *selector) isSource(position int32, reach float64) bool {
	return s.rule.IsSource(s.tree.At(position), s.at, reach, s.targetRange)
}

// mayBeSource is false only if no site is a source that lies so far away, with at most that range in the tree.
func (s *selector) mayBeSource(distance2, reach float64) bool {
	return reach >= s.filter.Least && kdtree.MayReach(distance2, s.filter.Reach(reach), s.roundingError)
}

// narrowSites returns those of a set of sites, counted from lo, that may be sources.
func (s *selector) narrowSites(sites *columns, lo int, set uint64) (left uint64) {
	for ; set != 0; set &= set - 1 {
		i := lo + bits.TrailingZeros64(set)
		d := geom.Point{X: sites.x[i], Y: sites.y[i], Z: sites.z[i]}.Sub(s.at)
		if s.mayBeSource(d.Dot(d), sites.reach[i]) {
			left |= set & -set
		}
	}
	return left
}

// narrowParts rules out the parts of a new visit that have no source.
func (s *fittedSearch) narrowParts(v *visit) {
	for k, b := range v.bounds {
		if d := math.Float64frombits(uint64(b &^ partBits)); b < never && !s.mayBeSource(d*d, v.node.MaxRange[k]) {
			v.bounds[k] = never | bound(k)
		}
	}
}

// narrowLeaf returns the sites from lo on. Those up to hi have their reach to this target for a range.
func (s *fittedSearch) narrowLeaf(lo, hi int) *columns {
	all := &s.sites
	for i, reach := range all.reach[lo:hi] {
		s.leafReach[i] = s.filter.Reach(reach)
	}
	s.leaf.x, s.leaf.y, s.leaf.z, s.leaf.reach = all.x[lo:], all.y[lo:], all.z[lo:], s.leafReach[:]
	return &s.leaf
}
