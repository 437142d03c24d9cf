package kdtree

import "slices"

// WithRanges returns a tree of the same points, whose columns it shares, with other ranges.
func (t *Tree) WithRanges(ranges []float64) *Tree {
	u := &Tree{Points: t.Points, Nodes: slices.Clone(t.Nodes)}
	u.Range = ranges
	for v := int32(len(u.Nodes)) - 1; v >= Root; v-- {
		if lo, hi := u.Span(v); !u.IsLeaf(v) {
			u.Nodes[v].MaxRange = max(u.Nodes[2*v].MaxRange, u.Nodes[2*v+1].MaxRange)
		} else if lo < hi {
			u.Nodes[v].MaxRange = slices.Max(ranges[lo:hi])
		}
	}
	return u
}
