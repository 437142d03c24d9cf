package critical

import (
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// none is the number of no vertex, not even the top.
const none = -1

// An ancestry is a dominator tree that grows by leaves, so parents have lower numbers than
// their children. It starts with the top.
type ancestry struct {
	parent, depth []int32
	jump          []int32 // an ancestor, such that O(log n) jumps and parents lead to any other
}

func newAncestry() *ancestry { return &ancestry{[]int32{top}, []int32{0}, []int32{top}} }

// grow adds a vertex below each of some parents.
func (a *ancestry) grow(parents []int32) {
	for _, parent := range parents {
		jump := parent
		if once := a.jump[parent]; a.depth[parent]-a.depth[once] == a.depth[once]-a.depth[a.jump[once]] {
			jump = a.jump[once]
		}
		a.parent, a.depth, a.jump = append(a.parent, parent), append(a.depth, a.depth[parent]+1), append(a.jump, jump)
	}
}

// common returns the nearest common ancestor of two vertices, or the one that is not none.
func (a *ancestry) common(u, v int32) int32 {
	for {
		switch u, v = max(u, v), min(u, v); {
		case u == v || v == none:
			return u
		case a.jump[u] >= v:
			u = a.jump[u]
		default:
			u = a.parent[u]
		}
	}
}

// senders are reached sites that pass a message on. A position's ID is its number in the ancestry.
type senders struct {
	*subset
	*ancestry
	dominator []int32 // by node that has members: their common ancestor
}

// newSenders returns an empty set of a tree's sites.
func newSenders(tree *kdtree.Tree, a *ancestry, rule network.Rule, reverse bool) *senders {
	s := &senders{newSubset(tree, rule, !reverse), a, make([]int32, len(tree.Nodes))}
	for v := range s.dominator {
		s.dominator[v] = none
	}
	return s
}

// admit adds a site that the ancestry has.
func (s *senders) admit(position int32) {
	s.add(position)
	for v := s.LeafOf(position); v >= kdtree.Root; v /= 2 {
		common := s.common(s.dominator[v], s.ID[position])
		if common == s.dominator[v] {
			return
		}
		s.dominator[v] = common
	}
}

// dominatorOf returns the common ancestor of the senders that reach a receiver in one hop, or
// none. It passes over those below the ancestor so far, so it seldom meets more than a few.
// A point is a receiver with the rule's [network.Rule.PointRange].
func (s *senders) dominatorOf(at geom.Point, ownRange float64) int32 {
	found := int32(none)
	s.search(&linkSearch{
		at: at, ownRange: ownRange,
		skip:  func(node int32) bool { return s.common(found, s.dominator[node]) == found },
		visit: func(position int32) { found = s.common(found, s.ID[position]) },
	})
	return found
}
