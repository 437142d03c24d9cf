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

// A Cover finds cover sets (Lemma 4.4) by applying the skeleton's rule at a point that need
// not be a site. It starts with nothing but the tree, and is safe for concurrent use.
type Cover struct {
	searches sync.Pool // of pointSearch
}

// A pointSearch is the list search at such a point, with the fitted search to fall back on. The
// node of its neighbourhood is the leaf nearest to the last point.
type pointSearch struct {
	*listSearch
	fitted   *fittedSearch
	complete bool // whether the list has every site that may reach the neighbourhood's box
	ball     view // scratch
}

const (
	// fewLeaves is the most leaves that a search at a point takes in without ordering
	// them. Near the threshold of connection that is all there is to do.
	fewLeaves = 8
	// Two points are close, and more are likely to follow, if their leaves meet this many levels up.
	closeLevels = 6
	// A leaf's box is widened by this share of its sides, into the gaps between it and its neighbours.
	gapShare = 0.1
	// A list for points is given up at this many sites, or leaves.
	maxPointList = 2 * listSize
)

// NewCover returns the Cover of a network's sites, whatever its rules.
func NewCover(net *network.Network) *Cover {
	net = net.Under(network.OneWay, nil)
	t := math.Inf(1)
	var land *horizon.Terrain // nil if the sites have heights, which would take time to measure
	if net.Planar() || net.OnEllipsoid() {
		land = horizon.NewTerrain(net, t, 1)
	}
	l, f := newLeaders(net, 0), newFallback(net.Tree, true)
	return &Cover{sync.Pool{New: func() any {
		return &pointSearch{listSearch: newListSearch(l, t, land, f), fitted: newFittedSearch(l, t, f)}
	}}}
}

// Append appends the positions of a point's cover set, nearest first but for ties.
// Each of them covers the point, and every site that covers the point links to one
// of them or lies at one. The point is on the sites' surface if it lies in their
// plane, or like all of them on the ellipsoid.
func (c *Cover) Append(dst []int32, at geom.Point, onSurface bool) []int32 {
	s := c.searches.Get().(*pointSearch)
	dst = append(dst, s.coverSet(at, onSurface)...)
	c.searches.Put(s)
	return dst
}

// coverSet takes its candidates from the list if that is complete, or else from the leaves in
// reach if they are few. Otherwise it searches the tree.
func (s *pointSearch) coverSet(at geom.Point, onSurface bool) []int32 {
	hood := &s.hood
	if hood.node == 0 || hood.box.Near2(at) > 0 {
		s.moveTo(at)
	}
	s.begin(at, s.roundingErrors.At(at, hood.node))
	s.near = -1 // a site may lie at the point itself
	if s.complete {
		s.collect(&hood.list, 0, len(hood.list.position))
	} else {
		var buf [fewLeaves]int32
		leaves, all := s.leavesInReach(at, buf[:0])
		if !all {
			return s.searchTree(onSurface)
		}
		for _, leaf := range leaves {
			lo, hi := s.tree.Span(leaf)
			s.collect(&s.sites, int(lo), int(hi))
		}
	}
	s.decide(s.pool.nearest(&s.view, 0), math.Inf(1))
	return s.kept
}

// searchTree runs the list search from the root, and the fitted search if that gives up.
func (s *pointSearch) searchTree(onSurface bool) []int32 {
	s.horizon = nil
	if onSurface {
		s.horizon = s.hood.horizon
	}
	s.queue.Push(kdtree.Root, 0)
	finished := s.searchQueue(pick{dist: math.Inf(1)})
	if finished {
		return s.kept
	}
	s.fitted.begin(s.at, s.roundingError)
	s.fitted.near = s.near
	s.fitted.run()
	return s.fitted.kept
}

// moveTo moves the neighbourhood to a point. It makes a list only if the last point was close
// by, so that points in spatial order share the work and scattered ones waste none.
func (s *pointSearch) moveTo(at geom.Point) {
	hood, nodes := &s.hood, s.tree.Nodes
	leaf := int32(kdtree.Root)
	for !s.tree.IsLeaf(leaf) {
		leaf = 2*leaf + int32(oneIf(nodes[2*leaf+1].Near2(at) < nodes[2*leaf].Near2(at)))
	}
	isClose := leaf>>closeLevels == hood.node>>closeLevels
	hood.node, hood.box = leaf, geom.Box{Min: at, Max: at}
	s.complete = false
	if !isClose {
		return
	}
	box := &nodes[leaf]
	gap := box.Max.Sub(box.Min).Scale(gapShare)
	hood.reset(hood.box.Union(geom.Box{Min: box.Min.Sub(gap), Max: box.Max.Add(gap)}))
	if box.MaxRange*box.MaxRange > 4*box.Far2(box.Min) {
		return // a range spans two diagonals of the leaf, so the list would be too long
	}
	s.complete = s.listBelow(kdtree.Root, maxPointList) > 0
	if s.complete {
		hood.copySites()
	}
}

// listBelow lists the sites below v that may reach the neighbourhood's box. It returns what is
// left of a budget of leaves, or 0 if it gives up.
func (s *pointSearch) listBelow(v int32, budget int) int {
	hood := &s.hood
	switch node := &s.tree.Nodes[v]; {
	case budget == 0 || !kdtree.MayReach(node.Gap2(&hood.box), node.MaxRange, hood.roundingError):
		return budget
	case !s.tree.IsLeaf(v):
		budget = s.listBelow(2*v, budget)
		return s.listBelow(2*v+1, budget)
	}
	// Few of the sites even reach the ball around the box, and that test is quicker. To the
	// kernel, the ball is a target with a rounding error as large as its radius.
	half := hood.box.Max.Sub(hood.box.Min).Scale(0.5)
	s.ball.at, s.ball.far = hood.box.Min.Add(half), math.Inf(1)
	s.ball.roundingError = half.Norm()*(1+geom.Margin) + 2*hood.roundingError
	lo, hi := s.tree.Span(v)
	hood.addSites(v, kernelsFor(&s.sites, int(hi)).filterSites(&s.ball, &s.sites, int(lo), int(hi)))
	if len(hood.list.position) > maxPointList {
		return 0
	}
	return budget - 1
}

// leavesInReach appends the leaves that may reach a point, up to the capacity of
// leaves, and reports whether those are all.
func (s *pointSearch) leavesInReach(at geom.Point, leaves []int32) (_ []int32, all bool) {
	nodes, firstLeaf := s.tree.Nodes, s.tree.Leaves()
	// Level by level, so that no branch depends on a box.
	var levels [2][2 * fewLeaves]int32
	open := append(levels[0][:0], kdtree.Root)
	for depth := 1; len(open) > 0 && open[0] < firstLeaf; depth++ {
		next, n := &levels[depth%2], 0
		for _, v := range open {
			left, right := &nodes[2*v], &nodes[2*v+1]
			next[n] = 2 * v
			n += oneIf(kdtree.MayReach(left.Near2(at), left.MaxRange, s.roundingError))
			next[n] = 2*v + 1
			n += oneIf(kdtree.MayReach(right.Near2(at), right.MaxRange, s.roundingError))
		}
		if n > fewLeaves {
			return nil, false
		}
		open = next[:n]
	}
	return append(leaves, open...), true
}
