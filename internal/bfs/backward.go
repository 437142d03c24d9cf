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

	to, leaf int32 // the site being reached, and its leaf
	at       geom.Point
	blur     float64
	wasted   int
}

// patience is how many leaves one site may open in vain before the search starts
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
		b.listed[s.net.Position[source]] = true
	}
	return b
}

func (b *backward) advance() error {
	// In the tree's order, neighbours share what is known of near misses.
	slices.SortFunc(b.level, func(p, q int32) int {
		return cmp.Or(cmp.Compare(b.net.Position[p], b.net.Position[q]), cmp.Compare(p, q))
	})
	for i, site := range b.level {
		if b.interrupted(i) {
			return b.ctx.Err()
		}
		position := b.net.Position[site]
		b.to, b.leaf, b.at, b.wasted = site, b.tree.LeafOf(position), b.tree.At(position), 0
		b.blur = b.tree.Bounds().Blur(&geom.Box{Min: b.at, Max: b.at})
		b.empty(kdtree.Root)
	}
	return nil
}

// empty reaches the sites below v that cover the current position.
func (b *backward) empty(v int32) {
	if b.maxRange[v] < 0 || !kdtree.MayReach(b.tree.Nodes[v].Near2(b.at), b.maxRange[v], b.blur) || b.misses.Known(v, b.leaf) {
		return
	}
	if !b.tree.IsLeaf(v) {
		b.empty(2 * v)
		b.empty(2*v + 1)
		b.maxRange[v] = max(b.maxRange[2*v], b.maxRange[2*v+1])
		return
	}
	before, longest := b.Reached, -1.0
	for position, hi := b.tree.Span(v); position < hi; position++ {
		if d := b.tree.At(position).Sub(b.at); b.longest[position] >= 0 && kdtree.MayReach(d.Dot(d), b.longest[position], b.blur) {
			b.emptyStack(position)
		}
		longest = max(longest, b.longest[position])
	}
	if b.maxRange[v] = longest; b.Reached == before {
		if b.wasted++; b.wasted > patience {
			b.misses.Learn(v, b.leaf, b.longest)
		}
	}
}

func (b *backward) emptyStack(position int32) {
	for b.head[position] != None && geom.Linked(b.tree.At(position), b.at, b.longest[position]) {
		site := b.head[position]
		if b.Hops[site] == None {
			if b.reach(site, b.to); !b.listed[position] {
				b.listed[position], b.next = true, append(b.next, site)
			}
		}
		b.head[position], b.longest[position] = None, -1
		if b.after != nil && b.after[site] != None {
			b.head[position], b.longest[position] = b.after[site], b.net.Range[b.after[site]]
		}
	}
}
