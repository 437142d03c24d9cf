package bfs

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// backward is the tree method against the links: each position of a level takes
// the unreached sites that link to it out of the tree. Under a symmetric rule it serves
// both directions.
//
// The members of a stack may have different hop counts here, since each needs its
// own range. So a position leaves the tree one site at a time, longest range first.
type backward struct {
	*search
	tree *kdtree.Tree
	// head is each position's next site to leave, and after leads on from
	// there once the leader has left. After is nil without stacks.
	head, after []int32
	// longest is the range of each position's head, and maxRange the longest
	// below each node. Both are negative when no site is left.
	longest, maxRange []float64
	listed            []bool    // whether a position has been on a level
	left              []uint32  // for a leaf, a bit for each position that has a head
	limits            []float64 // by position, once there are any: see setLimits
	budget            int64     // the steps after which to set them anew

	stack []int32 // scratch
	group group
	limit float64 // the group's largest
	own   float64 // the group's longest range, if the rule asks for it
}

func newBackward(s *search, budget int64) *backward {
	tree := s.net.Tree
	b := &backward{
		search: s, tree: tree, head: slices.Clone(tree.ID), longest: slices.Clone(tree.Range),
		maxRange: make([]float64, len(tree.Nodes)), listed: make([]bool, tree.Len()), budget: budget,
		left: allLeft(tree),
	}
	for v := range tree.Nodes {
		b.maxRange[v] = tree.Nodes[v].MaxRange
	}
	if s.net.Next != nil {
		b.after = make([]int32, s.net.Len())
	}
	switch s.net.Rule {
	case network.OneWay: // the members of a stack share their incoming links
		for _, source := range s.level {
			b.listed[source.position] = true
		}
	case network.Overlap: // a link need not cover its target, so there are no limits
		b.budget = math.MaxInt64
	}
	return b
}

func (b *backward) advance() error {
	// In the tree's order the groups are large.
	slices.SortFunc(b.level, func(p, q entry) int { return int(p.position - q.position) })
	return b.eachGroup(b.level, &b.group, func() bool {
		if b.steps > b.budget {
			b.setLimits()
			b.budget = 2 * b.steps
		}
		b.limit, b.own = 0, 0
		for i := range b.group.members {
			m := &b.group.members[i]
			b.limit = max(b.limit, b.limitAt(m.position))
			if b.net.Rule.Symmetric() {
				m.own = b.net.Range[m.site]
				b.own = max(b.own, m.own)
			}
		}
		v := b.group.leaf
		for b.empty(v); v > kdtree.Root; v /= 2 {
			b.empty(v ^ 1)
			b.maxRange[v/2] = max(b.maxRange[v], b.maxRange[v^1])
		}
		return true
	})
}

// empty reaches the sites below v that link to a member of the group.
func (b *backward) empty(v int32) {
	g := &b.group
	switch b.steps++; {
	case b.maxRange[v] < 0, !kdtree.MayReach(b.tree.Nodes[v].Gap2(&g.box), min(b.net.Rule.Reach(b.maxRange[v], b.own), b.limit), g.maxError):
	case b.tree.IsLeaf(v):
		b.emptyLeaf(v)
	case b.mayReachSomeMember(v):
		b.empty(2 * v)
		b.empty(2*v + 1)
		b.maxRange[v] = max(b.maxRange[2*v], b.maxRange[2*v+1])
	}
}

// mayReachSomeMember catches a node that is much smaller than the group's box.
func (b *backward) mayReachSomeMember(v int32) bool {
	return slices.ContainsFunc(b.group.members, func(m member) bool {
		b.steps++
		return kdtree.MayReach(b.tree.Nodes[v].Near2(m.at), min(b.net.Rule.Reach(b.maxRange[v], m.own), b.limitAt(m.position)), b.group.maxError)
	})
}

func (b *backward) emptyLeaf(leaf int32) {
	g, before := &b.group, b.Reached
	lo, hi := b.tree.Span(leaf)
	for rest := b.left[leaf]; rest != 0; rest &= rest - 1 {
		position := lo + int32(bits.TrailingZeros32(rest))
		if b.steps++; kdtree.MayReach(g.box.Near2(b.tree.At(position)), b.net.Rule.Reach(b.longest[position], b.own), g.maxError) {
			if b.emptyStack(position); b.head[position] == None {
				b.left[leaf] &^= rest & -rest
			}
		}
	}
	if b.Reached > before {
		// Floats that are not negative rank as their bits do, and above −1.
		longest := int64(math.Float64bits(-1))
		for _, r := range b.longest[lo:hi] {
			longest = max(longest, int64(math.Float64bits(r+0))) // −0 + 0 is 0
		}
		b.maxRange[leaf] = math.Float64frombits(uint64(longest))
	}
}

// emptyStack reaches the sites at a position that link to a member of the group.
func (b *backward) emptyStack(position int32) {
	at, rule := b.tree.At(position), b.net.Rule
	for i := range b.group.members {
		m := &b.group.members[i]
		b.steps++
		d := at.Sub(m.at)
		dd := d.Dot(d)
		for kdtree.MayReach(dd, rule.Reach(b.longest[position], m.own), b.group.maxError) && rule.Links(at, m.at, b.longest[position], m.own) {
			b.reachHead(position, m.site)
			if !b.advanceHead(position) {
				return
			}
		}
	}
}

// reachHead puts a position's head on the next level. The first relay to leave a position
// stands for it, since no later one has a longer range.
func (b *backward) reachHead(position, parent int32) {
	site := b.head[position]
	if b.Depth == 0 && b.Hops[site] != None { // the sources all leave the tree on the first level
		return
	}
	b.reach(site, parent)
	if !b.listed[position] && b.net.Relays(site) {
		b.listed[position] = true
		b.next = append(b.next, entry{site, position})
	}
}

// advanceHead takes a position's head out of the tree, and reports whether a site is left.
func (b *backward) advanceHead(position int32) bool {
	next := int32(None)
	if site := b.head[position]; b.after != nil {
		if site == b.tree.ID[position] {
			b.orderStack(position)
		}
		next = b.after[site]
	}
	if b.head[position], b.longest[position] = next, -1; next != None {
		b.longest[position] = b.net.Range[next]
	}
	return next != None
}

// orderStack chains the sites at a position by falling range, from the leader.
func (b *backward) orderStack(position int32) {
	b.stack = slices.AppendSeq(b.stack[:0], b.net.Members(position))
	slices.SortFunc(b.stack[1:], func(p, q int32) int { return cmp.Compare(b.net.Range[q], b.net.Range[p]) })
	for i, site := range append(b.stack[1:], None) {
		b.after[b.stack[i]] = site
	}
}
