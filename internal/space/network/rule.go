package network

import (
	"iter"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A Rule says when one site links to another. Under each, a link stays one if either range
// grows or the sites come closer, and sites at one position link to each other. So the leader
// of a stack has every link that a member has. Indexes store these numbers.
type Rule uint8

// Site p links to q if |pq| is at most:
const (
	OneWay  Rule = iota // r(p)
	TwoWay              // min(r(p), r(q))
	Overlap             // r(p) + r(q)
)

// Symmetric reports whether each link has one in the other direction.
func (r Rule) Symmetric() bool { return r != OneWay }

// Reach returns the length of the longest link between sites of these ranges. A sum is
// rounded once, which [geom.Margin] allows for, so it serves filters but not the link test.
func (r Rule) Reach(sourceRange, targetRange float64) float64 {
	switch r {
	case TwoWay:
		return min(sourceRange, targetRange)
	case Overlap:
		return sourceRange + targetRange
	}
	return sourceRange
}

// ReachName says in words what [Rule.Reach] returns.
func (r Rule) ReachName() string {
	switch r {
	case TwoWay:
		return "the shorter range"
	case Overlap:
		return "the sum of the ranges"
	}
	return "the range"
}

// PointRange returns the range with which a point acts as a site: another links to it just if
// it covers the point.
func (r Rule) PointRange() float64 {
	if r == TwoWay {
		return geom.MaxMagnitude
	}
	return 0
}

// NeedsBothRanges reports whether a site may lie within another's range and yet have no link from it.
func (r Rule) NeedsBothRanges() bool { return r == TwoWay }

// Links is the link test, from a site at p to one at q. It is exact on the numbers as written.
func (r Rule) Links(p, q geom.Point, sourceRange, targetRange float64) bool {
	if r == Overlap {
		return geom.WithinSum(p, q, sourceRange, targetRange)
	}
	return geom.Linked(p, q, r.Reach(sourceRange, targetRange))
}

// Linked reports whether there is a link from site p to site q.
func (net *Network) Linked(p, q int32) bool {
	return p != q && net.Rule.Links(net.Point(p), net.Point(q), net.Range[p], net.Range[q])
}

// LinksFrom yields the sites that a site at p with some range would link to, in the tree's order.
func (net *Network) LinksFrom(p geom.Point, sourceRange float64) iter.Seq[int32] {
	return net.linksOf(p, sourceRange, false)
}

// LinksTo yields the sites that would link to a site at q with some range, in the tree's order.
func (net *Network) LinksTo(q geom.Point, targetRange float64) iter.Seq[int32] {
	return net.linksOf(q, targetRange, true)
}

func (net *Network) linksOf(at geom.Point, own float64, incoming bool) iter.Seq[int32] {
	ranges := func(other float64) (source, target float64) {
		if incoming {
			return other, own
		}
		return own, other
	}
	tree := net.Tree
	roundingError := tree.Bounds().RoundingError(&geom.Box{Min: at, Max: at})
	var search func(v int32, yield func(int32) bool) bool
	search = func(v int32, yield func(int32) bool) bool {
		if node := &tree.Nodes[v]; !kdtree.MayReach(node.Near2(at), net.Rule.Reach(ranges(node.MaxRange)), roundingError) {
			return true
		}
		if !tree.IsLeaf(v) {
			return search(2*v, yield) && search(2*v+1, yield)
		}
		for position, end := tree.Span(v); position < end; position++ {
			if source, target := ranges(tree.Range[position]); !net.Rule.Links(at, tree.At(position), source, target) {
				continue // nor does any member
			}
			for site := range net.Members(position) {
				source, target := ranges(net.Range[site])
				if (site == tree.ID[position] || net.Rule.Links(at, tree.At(position), source, target)) && !yield(site) {
					return false
				}
			}
		}
		return true
	}
	return func(yield func(int32) bool) { search(kdtree.Root, yield) }
}
