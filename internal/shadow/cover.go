package shadow

import (
	"math"
	"sync"

	"github.com/earshot-graph/earshot/internal/geom"
	"github.com/earshot-graph/earshot/internal/kdtree"
	"github.com/earshot-graph/earshot/internal/network"
)

// A Cover finds cover sets (Lemma 4.4) by applying the skeleton's rule at a free
// point. It needs nothing but the tree, and is safe for concurrent use.
type Cover struct {
	net      *network.Network
	searches sync.Pool
}

// NewCover returns the Cover of a network.
func NewCover(net *network.Network) *Cover { return &Cover{net: net} }

// Append appends the positions of a point's cover set, nearest first but for ties.
// Each of them covers the point, and every site that covers the point links to one
// of them or lies at one. The point is on the sites' surface if it lies in their
// plane, or like all of them on the ellipsoid.
func (c *Cover) Append(dst []int32, at geom.Point, onSurface bool) []int32 {
	s, _ := c.searches.Get().(*search)
	if s == nil {
		s = newSearch(c.net, math.Inf(1))
	}
	s.atPoint(at, onSurface)
	dst = append(dst, s.kept...)
	c.searches.Put(s)
	return dst
}

// fewLeaves is the most leaves that a search at a point takes in without ordering
// them. Near the threshold of connection that is all there is to do.
const fewLeaves = 8

// atPoint fills kept for a free point.
func (s *search) atPoint(at geom.Point, onSurface bool) {
	s.blur = s.tree.Bounds().Blur(&geom.Box{Min: at, Max: at})
	var buf [fewLeaves]int32
	leaves, all := s.leavesInReach(at, buf[:0])
	horizon := s.horizon
	if all || !onSurface {
		s.horizon = nil
	}
	s.begin(at)
	s.near, s.far = -1, math.Inf(1) // a site may lie at the point itself
	if all {
		s.pool.reserve(fewLeaves * kdtree.LeafSize)
		for _, leaf := range leaves {
			lo, hi := s.tree.Span(leaf)
			collect(&s.pool, &s.view, &s.sites, int(lo), int(hi), 0)
		}
		if s.pool.n > 0 {
			s.drain(sweep(&s.pool, &s.view, &noShade, 0), s.far)
		}
	} else {
		s.leads.Push(kdtree.Root, 0)
		s.finish(pick{dist: s.far})
	}
	s.horizon = horizon
}

// leavesInReach appends the leaves that may reach a point, up to the capacity of
// leaves, and reports whether those are all.
func (s *search) leavesInReach(at geom.Point, leaves []int32) (_ []int32, all bool) {
	nodes, firstLeaf := s.tree.Nodes, s.tree.Leaves()
	// Level by level, so that no branch depends on a box.
	var levels [2][2 * fewLeaves]int32
	open := append(levels[0][:0], kdtree.Root)
	for depth := 1; len(open) > 0 && open[0] < firstLeaf; depth++ {
		next, n := &levels[depth%2], 0
		for _, v := range open {
			left, right := &nodes[2*v], &nodes[2*v+1]
			next[n] = 2 * v
			n += oneIf(kdtree.MayReach(left.Near2(at), left.MaxRange, s.blur))
			next[n] = 2*v + 1
			n += oneIf(kdtree.MayReach(right.Near2(at), right.MaxRange, s.blur))
		}
		if n > fewLeaves {
			return nil, false
		}
		open = next[:n]
	}
	return append(leaves, open...), true
}
