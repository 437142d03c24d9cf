package critical

import (
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// A subset is some of the sites in a tree, among which it finds links. Each site has a
// position of its own, even in a stack.
type subset struct {
	*kdtree.Tree // with nodes of its own, whose MaxRange bounds the members' ranges, or is noMembers
	rule         network.Rule
	sending      bool     // whether the links lead from the members
	members      []uint32 // by leaf: a bit for each position
}

const noMembers = -1

// newSubset returns an empty one.
func newSubset(tree *kdtree.Tree, rule network.Rule, sending bool) *subset {
	own := &kdtree.Tree{Points: tree.Points, Nodes: slices.Clone(tree.Nodes)}
	for v := range own.Nodes {
		own.Nodes[v].MaxRange = noMembers
	}
	return &subset{own, rule, sending, make([]uint32, len(tree.Nodes))}
}

func (s *subset) bitOf(position int32) (leaf int32, bit uint32) {
	leaf = s.LeafOf(position)
	lo, _ := s.Span(leaf)
	return leaf, 1 << (position - lo)
}

func (s *subset) add(position int32) {
	leaf, bit := s.bitOf(position)
	s.members[leaf] |= bit
	s.Nodes[leaf].MaxRange = max(s.Nodes[leaf].MaxRange, s.Range[position])
	s.refitAbove(leaf)
}

// remove reports whether the position was a member.
func (s *subset) remove(position int32) bool {
	leaf, bit := s.bitOf(position)
	if s.members[leaf]&bit == 0 {
		return false
	}
	if s.members[leaf] &^= bit; s.members[leaf] == 0 {
		s.Nodes[leaf].MaxRange = noMembers
		s.refitAbove(leaf)
	}
	return true
}

func (s *subset) refitAbove(leaf int32) {
	for v := leaf / 2; v >= kdtree.Root; v /= 2 {
		longest := max(s.Nodes[2*v].MaxRange, s.Nodes[2*v+1].MaxRange)
		if longest == s.Nodes[v].MaxRange {
			return
		}
		s.Nodes[v].MaxRange = longest
	}
}

// A linkSearch looks for the members that have a link with a site.
type linkSearch struct {
	at       geom.Point
	ownRange float64
	skip     func(node int32) bool // whether none of a node's members matters
	visit    func(position int32)  // may remove the member
}

// search visits the members that it finds, roughly the nearest first.
func (s *subset) search(l *linkSearch) {
	end := network.End{At: l.at, Range: l.ownRange, Rule: s.rule, Incoming: s.sending}
	end.Leaves(s.Tree, l.skip, func(leaf int32) {
		lo, _ := s.Span(leaf)
		for rest := s.members[leaf]; rest != 0; rest &= rest - 1 {
			if position := lo + int32(bits.TrailingZeros32(rest)); end.Links(s.At(position), s.Range[position]) {
				l.visit(position)
				if l.skip(leaf) {
					return
				}
			}
		}
	})
}
