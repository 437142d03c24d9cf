package network

import (
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// cast tells catch which targets each of a few sources links to, or is. It overwrites balls.
func (t *Targets) cast(sources []int32, balls *kdtree.Balls, catch kdtree.Catch) {
	if !t.net.Rule.Symmetric() {
		t.tree.Cast(t.net.ranges(sources, balls), catch)
		return
	}
	if t.tree.Len() == 0 {
		return
	}
	c := symmetricCast{Targets: t, catch: catch}
	for i, site := range sources {
		at := t.net.Point(site)
		c.sources[i] = castSource{at, t.net.Range[site], t.tree.Bounds().RoundingError(&geom.Box{Min: at, Max: at})}
	}
	c.descend(kdtree.Root, 1<<len(sources)-1)
}

// ranges fills balls with those of some sites.
func (net *Network) ranges(sites []int32, balls *kdtree.Balls) *kdtree.Balls {
	balls.Reset()
	for _, site := range sites {
		balls.Add(net.Point(site), net.Range[site])
	}
	return balls
}

// A symmetricCast is [kdtree.Tree.Cast] for a rule under which the target's range counts too.
// A source links to none of a node if it misses it at the node's longest range, and to all if
// it holds it at the shortest. So where ranges differ widely, it tests most links one by one.
type symmetricCast struct {
	*Targets
	catch   kdtree.Catch
	sources [kdtree.MaxBalls]castSource
	held    [kdtree.MaxBalls]uint32
}

type castSource struct {
	at                 geom.Point
	own, roundingError float64
}

func (c *symmetricCast) descend(v int32, set uint32) {
	node, rule := &c.tree.Nodes[v], c.net.Rule
	var all, some uint32
	for ; set != 0; set &= set - 1 {
		s := &c.sources[bits.TrailingZeros32(set)]
		if !kdtree.MayReach(node.Near2(s.at), rule.Reach(s.own, node.MaxRange), s.roundingError) {
			continue
		}
		inner2, _ := geom.RangeBounds(rule.Reach(s.own, c.minRange[v]), s.roundingError)
		if node.Far2(s.at) <= inner2 || node.Min == node.Max && rule.Links(s.at, node.Min, s.own, c.minRange[v]) {
			all |= set & -set
		} else {
			some |= set & -set
		}
	}
	lo, hi := c.tree.Span(v)
	if all != 0 {
		c.catch.Whole(all, lo, hi)
	}
	switch {
	case some == 0:
	case c.tree.IsLeaf(v):
		for rest := some; rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros32(rest)
			c.held[i] = c.linked(&c.sources[i], lo, hi)
		}
		c.catch.Part(some, lo, &c.held)
	default:
		c.descend(2*v, some)
		c.descend(2*v+1, some)
	}
}

// linked returns a bit for each of the points [lo, hi) that s links to.
func (c *symmetricCast) linked(s *castSource, lo, hi int32) (held uint32) {
	rule := c.net.Rule
	for i := lo; i < hi; i++ {
		at := c.tree.At(i)
		d := at.Sub(s.at)
		inner2, outer2 := geom.RangeBounds(rule.Reach(s.own, c.tree.Range[i]), s.roundingError)
		if dd := d.Dot(d); dd <= inner2 || dd <= outer2 && rule.Links(s.at, at, s.own, c.tree.Range[i]) {
			held |= 1 << (i - lo)
		}
	}
	return held
}
