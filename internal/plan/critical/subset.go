package critical

import (
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// A subset is some of the sites in a tree, among which it finds links. Each site has a
// position of its own, even in a stack.
type subset struct {
	*kdtree.Tree
	rule    network.Rule
	sending bool // whether the links lead from the members
	// By node. A leaf's members has a bit for each position. An inner node's is 0 only if it has none.
	members []uint32
	longest []float64 // no member's range is longer
}

func newSubset(tree *kdtree.Tree, rule network.Rule, sending bool) *subset {
	return &subset{tree, rule, sending, make([]uint32, len(tree.Nodes)), make([]float64, len(tree.Nodes))}
}

func (s *subset) bitOf(position int32) (leaf int32, bit uint32) {
	leaf = s.LeafOf(position)
	lo, _ := s.Span(leaf)
	return leaf, 1 << (position - lo)
}

func (s *subset) add(position int32) {
	leaf, bit := s.bitOf(position)
	s.members[leaf] |= bit
	s.longest[leaf] = max(s.longest[leaf], s.Range[position])
	s.refitAbove(leaf)
}

// remove reports whether the position was a member.
func (s *subset) remove(position int32) bool {
	leaf, bit := s.bitOf(position)
	if s.members[leaf]&bit == 0 {
		return false
	}
	if s.members[leaf] &^= bit; s.members[leaf] == 0 {
		s.longest[leaf] = 0
		s.refitAbove(leaf)
	}
	return true
}

func (s *subset) refitAbove(leaf int32) {
	for v := leaf / 2; v >= kdtree.Root; v /= 2 {
		members, longest := min(s.members[2*v]|s.members[2*v+1], 1), max(s.longest[2*v], s.longest[2*v+1])
		if members == s.members[v] && longest == s.longest[v] {
			return
		}
		s.members[v], s.longest[v] = members, longest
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
	roundingError := s.Bounds().RoundingError(&geom.Box{Min: l.at, Max: l.at})
	s.searchBelow(kdtree.Root, s.Bounds().Near2(l.at), roundingError, l)
}

func (s *subset) searchBelow(v int32, near2, roundingError float64, l *linkSearch) {
	if s.members[v] == 0 || !kdtree.MayReach(near2, s.rule.Reach(s.ranges(s.longest[v], l)), roundingError) || l.skip(v) {
		return
	}
	if !s.IsLeaf(v) {
		first := 2 * v
		first2, second2 := s.Nodes[first].Near2(l.at), s.Nodes[first+1].Near2(l.at)
		if second2 < first2 {
			first, first2, second2 = first+1, second2, first2
		}
		s.searchBelow(first, first2, roundingError, l)
		s.searchBelow(first^1, second2, roundingError, l)
		return
	}
	lo, _ := s.Span(v)
	for rest := s.members[v]; rest != 0; rest &= rest - 1 {
		position := lo + int32(bits.TrailingZeros32(rest))
		if source, target := s.ranges(s.Range[position], l); s.rule.Links(s.At(position), l.at, source, target) {
			l.visit(position)
			if l.skip(v) {
				return
			}
		}
	}
}

// ranges returns a member's range and the site's, in the direction of the links.
func (s *subset) ranges(member float64, l *linkSearch) (source, target float64) {
	if s.sending {
		return member, l.ownRange
	}
	return l.ownRange, member
}
