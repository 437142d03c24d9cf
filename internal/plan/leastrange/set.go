package leastrange

import (
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A set is some of a network's positions, with a tree whose boxes fit them alone.
type set struct {
	*growingNetwork
	nodes []node // numbered as in the network's tree
}

type node struct {
	geom.Box
	growth // of the longest ranges
	// members has, for a leaf, a bit for each position in the set. For an inner node it
	// is 1 unless there is none.
	members uint32
}

func newSet(f *growingNetwork) *set { return &set{f, make([]node, len(f.Tree.Nodes))} }

// fullSet returns the set of all positions.
func fullSet(f *growingNetwork) *set {
	s := newSet(f)
	for v := int32(len(s.nodes)) - 1; v >= kdtree.Root; v-- {
		if lo, hi := f.Tree.Span(v); f.Tree.IsLeaf(v) {
			s.fit(v, 1<<(hi-lo)-1)
		} else {
			s.nodes[v] = s.joined(v)
		}
	}
	return s
}

// put makes members the set's positions in a leaf.
func (s *set) put(leaf int32, members uint32) {
	s.fit(leaf, members)
	for v := leaf / 2; v >= kdtree.Root; v /= 2 {
		joined := s.joined(v)
		if joined == s.nodes[v] {
			return
		}
		s.nodes[v] = joined
	}
}

func (s *set) add(leaf int32, members uint32) { s.put(leaf, s.nodes[leaf].members|members) }

// fit is put without the leaf's ancestors.
func (s *set) fit(leaf int32, members uint32) {
	n := node{members: members}
	if members != 0 {
		lo, _ := s.Tree.Span(leaf)
		first := s.Tree.At(member(lo, members))
		n.Box = geom.Box{Min: first, Max: first}
		for rest := members; rest != 0; rest &= rest - 1 {
			i := member(lo, rest)
			geom.Widen(&n.Min.X, &n.Max.X, s.Tree.X[i])
			geom.Widen(&n.Min.Y, &n.Max.Y, s.Tree.Y[i])
			geom.Widen(&n.Min.Z, &n.Max.Z, s.Tree.Z[i])
			if g := s.ofPosition[i]; g.rate > n.rate || g.floor > n.floor {
				n.growth = n.growth.union(g)
			}
		}
	}
	s.nodes[leaf] = n
}

func (s *set) joined(v int32) node {
	a, b := &s.nodes[2*v], &s.nodes[2*v+1]
	switch {
	case a.members == 0 && b.members == 0:
		return node{}
	case a.members == 0:
		a = b
	case b.members == 0:
		b = a
	}
	return node{a.Box.Union(b.Box), a.growth.union(b.growth), 1}
}

func (s *set) has(position int32) bool {
	leaf, bit := s.bitOf(position)
	return s.nodes[leaf].members&bit != 0
}

func (f *growingNetwork) bitOf(position int32) (leaf int32, bit uint32) {
	leaf = f.Tree.LeafOf(position)
	lo, _ := f.Tree.Span(leaf)
	return leaf, 1 << (position - lo)
}

// member returns the position of the lowest of some bits, in a leaf that starts at lo.
func member(lo int32, members uint32) int32 { return lo + int32(bits.TrailingZeros32(members)) }
