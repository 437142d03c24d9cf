package leastrange

import (
	"context"
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A pairing looks for the links from one set to another, by descending both trees at once.
// So a cluster that just misses another is ruled out whole. The sets may shrink meanwhile.
type pairing struct {
	ctx      context.Context
	from, to *set
	value    float64
	steps    int              // how many more pairs of nodes to look at; below 0 once they are used up
	meet     func(a, b int32) // is called with leaves of from and to that may have a link
}

const unlimited = math.MaxInt

// all pairs the two sets whole.
func (p *pairing) all() {
	p.steps = unlimited
	p.pair(kdtree.Root, kdtree.Root)
}

func (p *pairing) pair(a, b int32) {
	from, to, tree := &p.from.nodes[a], &p.to.nodes[b], p.from.Tree
	if from.members == 0 || to.members == 0 || p.steps < 0 {
		return
	}
	if p.steps--; p.steps%1024 == 1023 && p.ctx.Err() != nil {
		p.steps = -1
		return
	}
	maxError := from.RoundingError(&to.Box)
	reach := from.about(p.value)
	if rule := p.from.Rule; rule.Symmetric() {
		reach = rule.Reach(reach, to.about(p.value))
	}
	inner2, outer2 := geom.RangeBounds(reach, maxError)
	if gap2 := from.Gap2(&to.Box); gap2 > outer2 || gap2 > inner2 && !p.bridges(from, to) {
		return
	}
	leafA, leafB := tree.IsLeaf(a), tree.IsLeaf(b)
	if leafA && leafB {
		p.meet(a, b)
		return
	}
	fromIsWider := width(&from.Box) > width(&to.Box)
	if leafA && fromIsWider && !p.someReaches(a, to, maxError) || leafB && !fromIsWider && !p.reachesSome(from, b, reach, maxError) {
		return
	}
	if leafB || fromIsWider && !leafA {
		near := p.from.nearerChild(a, &to.Box)
		p.pair(near, b)
		p.pair(near^1, b)
	} else {
		near := p.to.nearerChild(b, &from.Box)
		p.pair(a, near)
		p.pair(a, near^1)
	}
}

// bridges is the link test between the nearest points of two nodes. Seen from far enough,
// all the sites of a cluster lie at one distance to within rounding, and only this test
// can rule them out together.
func (p *pairing) bridges(from, to *node) bool {
	clamp := func(p geom.Point, to *geom.Box) geom.Point {
		return geom.Point{X: min(max(p.X, to.Min.X), to.Max.X), Y: min(max(p.Y, to.Min.Y), to.Max.Y), Z: min(max(p.Z, to.Min.Z), to.Max.Z)}
	}
	end := clamp(from.Min, &to.Box)
	return p.from.links(clamp(end, &from.Box), end, from.growth, to.growth, p.value)
}

func width(b *geom.Box) float64 {
	return (b.Max.X - b.Min.X) + (b.Max.Y - b.Min.Y) + (b.Max.Z - b.Min.Z)
}

func (s *set) nearerChild(v int32, box *geom.Box) int32 {
	if s.nodes[2*v+1].Gap2(box) < s.nodes[2*v].Gap2(box) {
		return 2*v + 1
	}
	return 2 * v
}

// someReaches and reachesSome test a leaf's positions one by one against a node that is
// smaller than the leaf's box.
func (p *pairing) someReaches(a int32, to *node, maxError float64) bool {
	f, toRange := p.from.growingNetwork, to.about(p.value)
	lo, _ := f.Tree.Span(a)
	for rest := p.from.nodes[a].members; rest != 0; rest &= rest - 1 {
		if i := member(lo, rest); kdtree.MayReach(to.Near2(f.Tree.At(i)), f.Rule.Reach(f.ofPosition[i].about(p.value), toRange), maxError) {
			return true
		}
	}
	return false
}

func (p *pairing) reachesSome(from *node, b int32, reach, maxError float64) bool {
	tree := p.to.Tree
	lo, _ := tree.Span(b)
	for rest := p.to.nodes[b].members; rest != 0; rest &= rest - 1 {
		if kdtree.MayReach(from.Near2(tree.At(member(lo, rest))), reach, maxError) {
			return true
		}
	}
	return false
}

// reached returns those of some targets in leaf b to which a position has a link.
func (p *pairing) reached(position, b int32, targets uint32) (linked uint32) {
	if p.from.Rule.Symmetric() {
		return p.reachedByBoth(position, b, targets)
	}
	tree, box := p.to.Tree, &p.to.nodes[b].Box
	at, g := tree.At(position), p.from.ofPosition[position]
	inner2, outer2 := geom.RangeBounds(g.about(p.value), box.RoundingError(&geom.Box{Min: at, Max: at}))
	if box.Near2(at) > outer2 {
		return 0
	}
	lo, _ := tree.Span(b)
	for rest := targets; rest != 0; rest &= rest - 1 {
		q := tree.At(member(lo, rest))
		d := q.Sub(at)
		if dd := d.Dot(d); dd <= outer2 && (dd <= inner2 || geom.Linked(at, q, g.exactly(p.value))) {
			linked |= rest & -rest
		}
	}
	return linked
}

// reachedByBoth is reached under a rule in which the target's range counts too.
func (p *pairing) reachedByBoth(position, b int32, targets uint32) (linked uint32) {
	f, leaf := p.to.growingNetwork, &p.to.nodes[b]
	at, g := f.Tree.At(position), f.ofPosition[position]
	own, maxError := g.about(p.value), leaf.RoundingError(&geom.Box{Min: at, Max: at})
	if !kdtree.MayReach(leaf.Near2(at), f.Rule.Reach(own, leaf.about(p.value)), maxError) {
		return 0
	}
	lo, _ := f.Tree.Span(b)
	for rest := targets; rest != 0; rest &= rest - 1 {
		q, h := f.Tree.At(member(lo, rest)), f.ofPosition[member(lo, rest)]
		inner2, outer2 := geom.RangeBounds(f.Rule.Reach(own, h.about(p.value)), maxError)
		d := q.Sub(at)
		if dd := d.Dot(d); dd <= outer2 && (dd <= inner2 || f.links(at, q, g, h, p.value)) {
			linked |= rest & -rest
		}
	}
	return linked
}

// linked returns the positions of leaf b that have a link from leaf a or, if senders is
// set, those of a that have a link to b.
func (p *pairing) linked(a, b int32, senders bool) (found uint32) {
	lo, _ := p.from.Tree.Span(a)
	targets := p.to.nodes[b].members
	for rest := p.from.nodes[a].members; rest != 0 && targets != 0; rest &= rest - 1 {
		if linked := p.reached(member(lo, rest), b, targets); !senders {
			found, targets = found|linked, targets&^linked
		} else if linked != 0 {
			found |= rest & -rest
		}
	}
	return found
}

// A link joins two positions from some value on.
type link struct {
	from, to int32
	value    float64
}

// cheapest returns the link from one set to another that appears first, if one does before
// best, and otherwise best. None may exist at 0.
func cheapest(ctx context.Context, from, to *set, best link) link {
	p := &pairing{ctx: ctx, from: from, to: to, value: justBelow(best.value)}
	p.meet = func(a, b int32) {
		tree := from.Tree
		loA, _ := tree.Span(a)
		loB, _ := tree.Span(b)
		for rest := from.nodes[a].members; rest != 0; rest &= rest - 1 {
			i := member(loA, rest)
			for targets := p.reached(i, b, to.nodes[b].members); targets != 0; targets = p.reached(i, b, targets) {
				j := nearest(tree, tree.At(i), loB, targets)
				best = link{i, j, from.least(i, j, p.value)}
				p.value = justBelow(best.value)
			}
		}
	}
	p.all()
	return best
}

// nearest returns the one of some positions, in a leaf that starts at lo, that seems nearest to a point.
func nearest(tree *kdtree.Tree, at geom.Point, lo int32, members uint32) (position int32) {
	least := math.Inf(1)
	for rest := members; rest != 0; rest &= rest - 1 {
		if d := tree.At(member(lo, rest)).Sub(at); d.Dot(d) < least {
			position, least = member(lo, rest), d.Dot(d)
		}
	}
	return position
}
