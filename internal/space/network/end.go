package network

import (
	"iter"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// An End is one end of some links, whose other ends are sought in a tree. It need not be in the tree.
type End struct {
	At       geom.Point
	Range    float64
	Rule     Rule
	Incoming bool // the links lead to it
}

// EndAt returns the end of a site's outgoing or incoming links.
func (net *Network) EndAt(site int32, incoming bool) End {
	return End{net.Point(site), net.Range[site], net.Rule, incoming}
}

// PointEnd returns the end of the links from the sites that cover a point.
func PointEnd(at geom.Point) End { return End{At: at, Rule: OneWay, Incoming: true} }

// ranges orders the end's range and a site's as source and target.
func (e *End) ranges(siteRange float64) (source, target float64) {
	if e.Incoming {
		return siteRange, e.Range
	}
	return e.Range, siteRange
}

// Links reports whether a site is the other end of such a link. It is exact.
func (e *End) Links(at geom.Point, siteRange float64) bool {
	source, target := e.ranges(siteRange)
	return e.Rule.Links(at, e.At, source, target)
}

// Leaves visits the leaves that may hold another end, roughly the nearest first. It passes over
// the nodes whose MaxRange is negative, and those for which skip is true when it comes to them.
func (e *End) Leaves(tree *kdtree.Tree, skip func(node int32) bool, visit func(leaf int32)) {
	roundingError := tree.Bounds().RoundingError(&geom.Box{Min: e.At, Max: e.At})
	var descend func(v int32, near2 float64)
	descend = func(v int32, near2 float64) {
		longest := tree.Nodes[v].MaxRange
		if longest < 0 || !kdtree.MayReach(near2, e.Rule.Reach(e.ranges(longest)), roundingError) || skip(v) {
			return
		}
		if tree.IsLeaf(v) {
			visit(v)
			return
		}
		first, second := 2*v, 2*v+1
		first2, second2 := tree.Nodes[first].Near2(e.At), tree.Nodes[second].Near2(e.At)
		if second2 < first2 {
			first, second, first2, second2 = second, first, second2, first2
		}
		descend(first, first2)
		descend(second, second2)
	}
	descend(kdtree.Root, tree.Bounds().Near2(e.At))
}

// Runs calls visit with disjoint runs [lo, hi) that together are the positions of the other
// ends, until visit returns false. If e is in the tree, its own position is among them.
func (e *End) Runs(tree *kdtree.Tree, visit func(lo, hi int32) bool) {
	if !e.Incoming && !e.Rule.Symmetric() { // then whole nodes need no test
		tree.Within(e.At, e.Range, visit)
		return
	}
	stopped := false
	e.Leaves(tree, func(int32) bool { return stopped }, func(leaf int32) {
		for p, end := tree.Span(leaf); p < end && !stopped; p++ {
			stopped = e.Links(tree.At(p), tree.Range[p]) && !visit(p, p+1)
		}
	})
}

// LinksFrom yields the sites that a site at p with some range would link to.
func (net *Network) LinksFrom(p geom.Point, sourceRange float64) iter.Seq[int32] {
	return net.otherEnds(&End{p, sourceRange, net.Rule, false})
}

// LinksTo yields the sites that would link to a site at q with some range.
func (net *Network) LinksTo(q geom.Point, targetRange float64) iter.Seq[int32] {
	return net.otherEnds(&End{q, targetRange, net.Rule, true})
}

func (net *Network) otherEnds(e *End) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		e.Runs(net.Tree, func(lo, hi int32) bool { return net.yieldLinked(e, lo, hi, yield) })
	}
}

// yieldLinked yields the sites at the positions [lo, hi) that have a link with e, given that the
// leaders do. It reports whether yield wants more.
func (net *Network) yieldLinked(e *End, lo, hi int32, yield func(int32) bool) bool {
	for position := lo; position < hi; position++ {
		for site := range net.Members(position) {
			linked := site == net.Tree.ID[position] || e.Links(net.Tree.At(position), net.Range[site])
			if linked && !yield(site) {
				return false
			}
		}
	}
	return true
}
