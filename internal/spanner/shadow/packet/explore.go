package packet

import (
	"slices"

	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// This file opens the tree, and fills the pool.

// conesToFilter is the number of cones from which most sites of a new leaf are
// hidden in every lane, so that it pays to filter them first.
const conesToFilter = 3

// explore opens those of a set of nodes that this round needs, nearest first. Bit i is node first + i.
func (s *Search) explore(first int, set uint64) {
	drop := func(done uint64) { s.waiting[first/64] &^= done << (first % 64) }
	for set != 0 && s.budget >= 0 {
		needed, hidden, nearest := kernels().filterNodes(&s.state, s.nodes[first:], set)
		drop(hidden)
		if needed == 0 {
			return
		}
		drop(1 << nearest)
		set = needed &^ (1 << nearest)
		s.budget--
		if s.Tree.IsLeaf(s.nodes[first+nearest].number) {
			s.openLeaf(&s.nodes[first+nearest])
		} else {
			s.openInner(first + nearest)
		}
	}
}

// openInner adds the descendants of node i, a few levels down, and explores them.
func (s *Search) openInner(i int) {
	lo, hi := s.Tree.Descendants(s.nodes[i].number)
	if end := 64 * len(s.waiting); len(s.nodes)+int(hi-lo) > end { // they must share a word of waiting
		s.nodes = slices.Grow(s.nodes, end-len(s.nodes))[:end]
		s.waiting = append(s.waiting, 0)
	}
	first, set := len(s.nodes), uint64(1)<<(hi-lo)-1
	for v := lo; v < hi; v++ {
		s.addNode(v)
	}
	s.measure(first, &s.nodes[i].dist2)
	s.waiting[first/64] |= set << (first % 64)
	s.explore(first, set)
}

// measure measures the nodes from first on, in the lanes that have not ruled out their parent.
func (s *Search) measure(first int, parent *vec) {
	kernels().measureNodes(&s.state, s.nodes[first:], parent)
	if s.Net.Rule.Symmetric() {
		s.narrowNodes(s.nodes[first:])
	}
}

// addNode appends a node of the tree, which is yet to be measured.
func (s *Search) addNode(v int32) {
	n := extend(&s.nodes)
	horizonFrom := s.horizonFrom(v)
	from, o, k := &s.Tree.Nodes[v], &s.origin, s.scale
	n.min[0], n.min[1], n.min[2] = float32((from.Min.X-o.X)*k), float32((from.Min.Y-o.Y)*k), float32((from.Min.Z-o.Z)*k)
	n.max[0], n.max[1], n.max[2] = float32((from.Max.X-o.X)*k), float32((from.Max.Y-o.Y)*k), float32((from.Max.Z-o.Z)*k)
	n.reach, n.horizonFrom2, n.number = float32(from.MaxRange*k), float32(horizonFrom*horizonFrom), v
}

// openLeaf adds to the pool those sites of a leaf that some lane may keep.
func (s *Search) openLeaf(from *node) {
	l := extend(&s.pool)
	if first := int32(kdtree.LeafSize * (len(s.pool) - 1)); l.number[1] != first+1 { // this entry's first use
		for i := range l.number {
			l.number[i] = first + int32(i)
		}
	}
	lo, hi := s.Tree.Span(from.number)
	l.first, l.candidates = lo, 1<<(hi-lo)-1
	convert := kernels().convertSites
	if (hi-lo)%4 != 0 { // only in the last leaf; the vectors take four at a time
		convert = convertSitesGo
	}
	convert(&s.state, l, &s.Tree.Points, int(lo), int(hi))
	if len(s.cones) >= conesToFilter {
		l.candidates &= kernels().filterSites(&s.state, l, from)
	}
	switch {
	case l.candidates == 0:
	case s.Net.Rule.Symmetric():
		s.addSources(l, from)
	default:
		kernels().addSites(&s.state, l, from)
	}
	if l.candidates == 0 {
		s.pool = s.pool[:len(s.pool)-1]
	}
}

// extend lengthens a slice by one element, which it returns without clearing it.
func extend[T node | leaf | cone](s *[]T) *T {
	n := len(*s)
	if n == cap(*s) {
		*s = slices.Grow(*s, 16)
	}
	*s = (*s)[:n+1]
	return &(*s)[n]
}
