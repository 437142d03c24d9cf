package network

import (
	"slices"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// This file serves searches that find each link from its target. Under a symmetric rule they
// take only the sources whose range is at least the target's, which still finds every pair.

// IsSource reports whether such a search at q takes a site at p. It is exact.
func (r Rule) IsSource(p, q geom.Point, sourceRange, targetRange float64) bool {
	return (sourceRange >= targetRange || !r.Symmetric()) && r.Links(p, q, sourceRange, targetRange)
}

// SourceTree returns the tree with each range replaced by a bound on the links of which that
// site is the source. So a filter that asks only whether a source may reach a point stays right.
func (net *Network) SourceTree() *kdtree.Tree {
	if net.Rule != Overlap {
		return net.Tree
	}
	tree := &kdtree.Tree{Points: net.Tree.Points, Nodes: slices.Clone(net.Tree.Nodes)}
	tree.Range = hugepage.Make[float64](tree.Len())
	for p, reach := range net.Tree.Range {
		tree.Range[p] = 2 * reach
	}
	for v := range tree.Nodes {
		tree.Nodes[v].MaxRange *= 2
	}
	return tree
}

// A SourceFilter narrows the ranges of a [Network.SourceTree] for one target. A range of at least
// Least links to it from as far as Share·range + Extra.
type SourceFilter struct{ Least, Share, Extra float64 }

// SourceFilter returns that of a target, given its own range.
func (r Rule) SourceFilter(targetRange float64) SourceFilter {
	switch r {
	case TwoWay:
		return SourceFilter{Least: targetRange, Extra: targetRange}
	case Overlap:
		return SourceFilter{Least: 2 * targetRange, Share: 0.5, Extra: targetRange}
	}
	return SourceFilter{Share: 1}
}

// Reach returns how far from the target a source may lie, or 0 if its range is too short. It
// rounds as [Rule.Reach] does.
func (f *SourceFilter) Reach(sourceRange float64) float64 {
	if sourceRange < f.Least {
		return 0
	}
	return float64(f.Share*sourceRange) + f.Extra
}
