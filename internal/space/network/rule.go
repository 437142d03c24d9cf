package network

import (
	"github.com/earshot-graph/earshot/internal/space/geom"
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
