package route

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// tie is the share by which a path must be shorter to count as shorter. Along a
// straight road all paths tie, and only rounding would tell them apart.
const tie = 0x1p-47

// fewSources is the size up to which a group is not worth splitting.
const fewSources = 32

// A sourceTree holds the settled positions, and finds the one through which a point is
// best reached. It follows the k-d tree, but turns each node that has nothing left to
// settle into a group.
type sourceTree struct {
	tree   *kdtree.Tree
	rule   network.Rule
	world  geom.Box
	all    []source  // each leaf's or group's, from the start of its span
	count  []int32   // by leaf or group
	least  []float64 // by node: the least distance below it
	groups []*group  // by node
	steps  int64     // the bounds and sources looked at
}

func newSourceTree(tree *kdtree.Tree, rule network.Rule, world geom.Box) *sourceTree {
	nodes := len(tree.Nodes)
	return &sourceTree{
		tree: tree, rule: rule, world: world, all: make([]source, tree.Len()), count: make([]int32, nodes),
		least: slices.Repeat([]float64{math.Inf(1)}, nodes), groups: make([]*group, nodes),
	}
}

func (s *sourceTree) add(leaf int32, p source) {
	lo, _ := s.tree.Span(leaf)
	s.all[lo+s.count[leaf]] = p
	s.count[leaf]++
	for v := leaf; v >= kdtree.Root && p.dist < s.least[v]; v /= 2 {
		s.least[v] = p.dist
	}
}

// close groups the sources of a node that will get no more, and whose children are closed.
func (s *sourceTree) close(v int32) {
	lo, _ := s.tree.Span(v)
	if !s.tree.IsLeaf(v) {
		middle, _ := s.tree.Span(2*v + 1)
		s.count[v] = s.count[2*v] + s.count[2*v+1]
		copy(s.all[lo+s.count[2*v]:], s.all[middle:][:s.count[2*v+1]])
		s.groups[2*v], s.groups[2*v+1] = nil, nil
	}
	if s.count[v] > 0 {
		s.groups[v] = new(group)
		s.groups[v].fit(s.all[lo:][:s.count[v]], 0, s.tree.At)
	}
}

// A query asks for the shortest path to a point by way of a source that links to it.
// With a radius, any source counts that reaches within that of the point, and the
// answer may be too long by the radius.
type query struct {
	at           geom.Point
	rule         network.Rule
	targetRange  float64 // that of the site at the point, or the longest within the radius
	radius       float64
	maxError     float64 // the most rounding error in an offset from at
	paddedRadius float64 // the radius, with a margin for rounding
	close2       float64 // below this squared distance, [geom.Distance] may read numbers as written
	dist         float64 // the answer so far
	parent       int32
	limit        float64 // what a better answer must stay below
}

func (s *sourceTree) newQuery(at geom.Point, targetRange, radius float64) query {
	maxError := s.world.RoundingError(&geom.Box{Min: at, Max: at})
	return query{
		at: at, rule: s.rule, targetRange: targetRange,
		radius: radius, paddedRadius: float64(radius*(1+geom.Margin)) + maxError,
		maxError: maxError, close2: 0x1p64 * maxError * maxError,
		dist: math.Inf(1), parent: none, limit: math.Inf(1),
	}
}

// distanceError returns by how much [geom.Distance] may fall below a distance whose square
// was computed in binary.
func (q *query) distanceError(gap2 float64) float64 {
	if gap2 < q.close2 {
		return q.maxError
	}
	return 0
}

// reachOf returns from how far a source of some range links to the query's site.
func (q *query) reachOf(sourceRange float64) float64 { return q.rule.Reach(sourceRange, q.targetRange) }

// try takes the path through p if it is better.
func (q *query) try(p *source) {
	if d := p.dist + geom.Distance(p.at, q.at); d < q.limit && (q.radius > 0 || q.rule.Links(p.at, q.at, p.reach, q.targetRange)) {
		q.dist, q.parent, q.limit = d, p.position, float64(d*(1-tie))-q.radius
	}
}

// bound returns the least that a path through a source below node v can be.
func (s *sourceTree) bound(v int32, q *query) float64 {
	if g := s.groups[v]; g != nil {
		return g.bound(q)
	}
	node := &s.tree.Nodes[v]
	if gap2 := node.Near2(q.at); kdtree.MayReach(gap2, q.reachOf(node.MaxRange)+q.radius, q.maxError) {
		return s.least[v] + math.Sqrt(gap2) - q.maxError
	}
	return math.Inf(1)
}

// search improves the answer with the sources below node v.
func (s *sourceTree) search(v int32, q *query) {
	switch {
	case s.groups[v] != nil:
		s.searchGroup(s.groups[v], q)
	case s.tree.IsLeaf(v):
		lo, _ := s.tree.Span(v)
		s.tryEach(s.all[lo:][:s.count[v]], q)
	default:
		s.steps += 2
		first, near, far := 2*v, s.bound(2*v, q), s.bound(2*v+1, q)
		if far < near {
			first, near, far = first+1, far, near
		}
		if near < q.limit {
			s.search(first, q)
		}
		if far < q.limit {
			s.search(first^1, q)
		}
	}
}

func (s *sourceTree) searchGroup(g *group, q *query) {
	if len(g.sources) <= fewSources {
		s.tryEach(g.sources, q)
		return
	}
	if g.halves == nil {
		g.split(s.tree.At)
	}
	s.steps += 2
	first, near, far := 0, g.halves[0].bound(q), g.halves[1].bound(q)
	if far < near {
		first, near, far = 1, far, near
	}
	if near < q.limit {
		s.searchGroup(&g.halves[first], q)
	}
	if far < q.limit {
		s.searchGroup(&g.halves[1-first], q)
	}
}

func (s *sourceTree) tryEach(some []source, q *query) {
	s.steps += int64(len(some))
	for i := range some {
		p := &some[i]
		x, y, z := p.at.X-q.at.X, p.at.Y-q.at.Y, p.at.Z-q.at.Z
		gap2 := float64(x*x) + float64(y*y) + float64(z*z)
		if room := q.limit - p.dist + q.distanceError(gap2); gap2 < room*math.Abs(room) && kdtree.MayReach(gap2, q.reachOf(p.reach), q.paddedRadius) {
			q.try(p)
		}
	}
}
