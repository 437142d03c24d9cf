package shadow

import (
	"math"
	"sync"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// A Cover finds cover sets (Lemma 4.4) by applying the skeleton's rule at a free
// point. It starts with nothing but the tree, and is safe for concurrent use.
type Cover struct {
	net      *network.Network
	land     *horizon.Terrain // nil if the sites have heights, which would take time to measure
	fallback *fallback
	searches sync.Pool
}

// NewCover returns the Cover of a network.
func NewCover(net *network.Network) *Cover {
	c := &Cover{net: net, fallback: newFallback(net.Tree, true)}
	if net.Planar() || net.OnEllipsoid() {
		c.land = horizon.NewTerrain(net, math.Inf(1), 1)
	}
	return c
}

// Append appends the positions of a point's cover set, nearest first but for ties.
// Each of them covers the point, and every site that covers the point links to one
// of them or lies at one. The point is on the sites' surface if it lies in their
// plane, or like all of them on the ellipsoid.
func (c *Cover) Append(dst []int32, at geom.Point, onSurface bool) []int32 {
	s, _ := c.searches.Get().(*search)
	if s == nil {
		s = newSearch(c.net, math.Inf(1), 0, c.fallback, c.land)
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
	s.begin(at)
	s.near, s.far = -1, math.Inf(1) // a site may lie at the point itself
	listed := s.listsAllAround(at)
	if s.blur = s.focus.At(at, s.group); listed {
		s.collectList()
	} else {
		var buf [fewLeaves]int32
		leaves, all := s.leavesInReach(at, buf[:0])
		if !all {
			s.searchTree(onSurface)
			return
		}
		for _, leaf := range leaves {
			lo, hi := s.tree.Span(leaf)
			s.pool.collect(&s.view, &s.sites, int(lo), int(hi), byPosition)
		}
	}
	s.drain(s.pool.nearest(&s.view, 0), s.far)
}

// searchTree is the general search, nearest first from the root.
func (s *search) searchTree(onSurface bool) {
	horizon := s.horizon
	if !onSurface {
		s.horizon = nil
	}
	s.leads.Push(kdtree.Root, 0)
	if !s.finish(pick{dist: math.Inf(1)}) {
		s.begin(s.at)
		s.near = -1
		s.searchDeep()
	}
	s.horizon = horizon
}

// listsAllAround reports whether the neighbourhood lists every site that may cover a
// point. It gathers a new one only if the last point was close by too, so that points
// in spatial order share the work and scattered ones waste none.
func (s *search) listsAllAround(at geom.Point) bool {
	hood := &s.shared
	if s.group != 0 && hood.box.Near2(at) == 0 {
		return hood.complete
	}
	leaf := int32(kdtree.Root)
	for !s.tree.IsLeaf(leaf) {
		leaf = 2*leaf + int32(oneIf(s.tree.Nodes[2*leaf+1].Near2(at) < s.tree.Nodes[2*leaf].Near2(at)))
	}
	nearby := leaf>>6 == s.group>>6
	s.group, hood.complete = leaf, false
	if hood.box = (geom.Box{Min: at, Max: at}); nearby {
		// Widen the leaf's box into the gaps between it and its neighbours.
		box := &s.tree.Nodes[leaf]
		margin := box.Max.Sub(box.Min).Scale(0.1)
		hood.box = hood.box.Union(geom.Box{Min: box.Min.Sub(margin), Max: box.Max.Add(margin)})
		if box.MaxRange*box.MaxRange > 4*box.Far2(box.Min) {
			return false // ranges span several leaves, so the list would be too long
		}
		s.blur, hood.position, hood.leaves = s.tree.Bounds().RoundingError(&hood.box), hood.position[:0], hood.leaves[:0]
		budget := 2 * listSize
		if hood.complete = s.listBelow(kdtree.Root, &budget); hood.complete {
			hood.copySites(s.tree)
		}
	}
	return hood.complete
}

// listBelow lists the sites below v that may reach the neighbourhood's box, unless
// they are too many or it takes more than budget leaves to find them.
func (s *search) listBelow(v int32, budget *int) (complete bool) {
	switch node := &s.tree.Nodes[v]; {
	case !kdtree.MayReach(node.Gap2(&s.shared.box), node.MaxRange, s.blur):
		return true
	case !s.tree.IsLeaf(v):
		return s.listBelow(2*v, budget) && s.listBelow(2*v+1, budget)
	}
	// Few of the sites even reach the ball around the box, and that test is quicker.
	box := &s.shared.box
	half := box.Max.Sub(box.Min).Scale(0.5)
	ball := view{at: box.Min.Add(half), blur: half.Norm()*(1+geom.Margin) + 2*s.blur, far: math.Inf(1)}
	lo, hi := s.tree.Span(v)
	s.list(v, within(&ball, &s.sites, int(lo), int(hi)))
	*budget--
	return *budget > 0 && len(s.shared.position) <= 2*listSize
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
