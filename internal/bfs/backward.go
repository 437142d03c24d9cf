package bfs

import (
	"cmp"
	"slices"

	"github.com/earshot-graph/earshot/internal/geom"
	"github.com/earshot-graph/earshot/internal/kdtree"
)

// backward is the tree method against the links: each position of a level takes
// the unreached sites that cover it out of the tree.
//
// The members of a stack may have different hop counts here, since each needs its
// own range. So a position leaves the tree one site at a time, longest range first.
type backward struct {
	*search
	tree *kdtree.Tree
	// head is each position's next site to leave, and after leads on from
	// there. Both are None at the end, and after is nil without stacks.
	head, after []int32
	// longest is the range of each position's head, and maxRange the longest
	// below each node. Both are negative when no site is left.
	longest, maxRange []float64
	listed            []bool // whether a position has been on a level
	misses            kdtree.Misses

	group  group
	wasted int // the leaves that the group has opened in vain
}

// patience is how many leaves one group may open in vain before the search starts
// to remember near misses.
const patience = 24

func newBackward(s *search) *backward {
	tree := s.net.Tree
	b := &backward{
		search: s, tree: tree, head: slices.Clone(tree.ID), longest: slices.Clone(tree.Range),
		maxRange: make([]float64, len(tree.Nodes)), listed: make([]bool, tree.Len()), misses: kdtree.NewMisses(tree),
	}
	for v := range tree.Nodes {
		b.maxRange[v] = tree.Nodes[v].MaxRange
	}
	if s.net.Next != nil {
		b.after = filled(s.net.Len(), None)
		var members []int32
		for position := range int32(tree.Len()) {
			members = slices.AppendSeq(members[:0], s.net.Members(position))
			slices.SortStableFunc(members, func(p, q int32) int { return cmp.Compare(s.net.Range[q], s.net.Range[p]) })
			for i, site := range members[1:] {
				b.after[members[i]] = site
			}
		}
	}
	for _, source := range s.level {
		b.listed[source.position] = true
	}
	return b
}

func (b *backward) advance() error {
	// In the tree's order the groups are large, and neighbours share what is
	// known of near misses.
	slices.SortFunc(b.level, func(p, q entry) int { return int(p.position - q.position) })
	return b.eachGroup(&b.group, func() bool {
		b.wasted = 0
		v := b.group.leaf
		for b.empty(v); v > kdtree.Root; v /= 2 {
			b.empty(v ^ 1)
			b.maxRange[v/2] = max(b.maxRange[v], b.maxRange[v^1])
		}
		return true
	})
}

// empty reaches the sites below v that cover a member of the group.
func (b *backward) empty(v int32) {
	g := &b.group
	switch {
	case b.maxRange[v] < 0, !kdtree.MayReach(b.tree.Nodes[v].Gap2(&g.box), b.maxRange[v], g.blur), b.misses.Known(v, g.leaf):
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
		return kdtree.MayReach(b.tree.Nodes[v].Near2(m.at), b.maxRange[v], b.group.blur)
	})
}

func (b *backward) emptyLeaf(leaf int32) {
	g, before := &b.group, b.Reached
	lo, hi := b.tree.Span(leaf)
	for position := lo; position < hi; position++ {
		if b.longest[position] >= 0 && kdtree.MayReach(g.box.Near2(b.tree.At(position)), b.longest[position], g.blur) {
			b.emptyStack(position)
		}
	}
	if b.Reached > before {
		b.maxRange[leaf] = slices.Max(b.longest[lo:hi])
	} else if b.wasted++; b.wasted > patience {
		b.misses.Learn(leaf, g.leaf, b.longest)
	}
}

// emptyStack reaches the sites at a position that cover a member of the group.
func (b *backward) emptyStack(position int32) {
	at := b.tree.At(position)
	for _, m := range b.group.members {
		d := at.Sub(m.at)
		for kdtree.MayReach(d.Dot(d), b.longest[position], b.group.blur) && geom.Linked(at, m.at, b.longest[position]) {
			site := b.head[position]
			if b.Hops[site] == None {
				if b.reach(site, m.site); !b.listed[position] {
					b.listed[position], b.next = true, append(b.next, entry{site, position})
				}
			}
			if b.after == nil || b.after[site] == None {
				b.head[position], b.longest[position] = None, -1
				return
			}
			b.head[position], b.longest[position] = b.after[site], b.net.Range[b.after[site]]
		}
	}
}
