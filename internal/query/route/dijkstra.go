package route

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A dijkstra is Dijkstra's algorithm without its visit to every link.
//
// A node of the tree is not expanded until the search has come so far that a position in it
// could be next. When a leaf is expanded, each of its positions finds its best path through
// the settled ones. From then on it is relaxed by those that settle later, and only close
// neighbours can still improve it. The tree itself is the queue.
type dijkstra struct {
	problem
	sources   *sourceTree
	expanded  []bool
	unsettled []uint32 // for a leaf that is expanded, a bit for each position that is not settled
	// A position's key is its distance so far. A node that is not expanded has one key, which
	// no path into it through a settled position beats. These are the least and the
	// greatest key in each node, and +Inf and −Inf in one that is done.
	minKey, maxKey []float64

	from     source    // the position being settled
	ball     geom.Ball // its range
	maxError float64
	steps    int64
}

func newDijkstra(t problem) *dijkstra {
	nodes, never := len(t.tree.Nodes), []float64{math.Inf(1)}
	return &dijkstra{
		problem: t, sources: newSourceTree(t.tree, t.rule, t.world), expanded: make([]bool, nodes), unsettled: make([]uint32, nodes),
		minKey: slices.Repeat(never, nodes), maxKey: slices.Repeat(never, nodes),
	}
}

func (s *dijkstra) run(ctx context.Context) {
	leaf := s.tree.LeafOf(s.start)
	for up := bits.Len32(uint32(leaf)) - 1; up >= 0; up-- {
		s.expand(leaf >> up)
	}
	s.dist[s.start] = 0
	s.settle(leaf, s.start)
	for step := 0; s.minKey[kdtree.Root] <= s.bound; step++ {
		if step%256 == 0 && ctx.Err() != nil {
			return
		}
		v, key := int32(kdtree.Root), s.minKey[kdtree.Root]
		for s.expanded[v] && !s.tree.IsLeaf(v) {
			v *= 2
			if s.minKey[v] != key {
				v++
			}
		}
		if !s.expanded[v] {
			s.visit(v, key)
			continue
		}
		lo, _ := s.tree.Span(v)
		rest := s.unsettled[v]
		for s.dist[lo+int32(bits.TrailingZeros32(rest))] != key {
			rest &= rest - 1
		}
		p := lo + int32(bits.TrailingZeros32(rest))
		if p == s.goal {
			break
		}
		s.settle(v, p)
	}
}

// visit expands a node whose turn has come, or drops it if it lies too far out of the way.
func (s *dijkstra) visit(v int32, key float64) {
	if box := &s.tree.Nodes[v].Box; key+math.Sqrt(box.Near2(s.goalAt))-s.world.RoundingError(box) > s.bound {
		s.minKey[v], s.maxKey[v] = math.Inf(1), math.Inf(-1)
	} else {
		s.expand(v)
	}
	for v /= 2; v >= kdtree.Root; v /= 2 {
		s.refresh(v)
	}
}

func (s *dijkstra) expand(v int32) {
	s.expanded[v] = true
	if !s.tree.IsLeaf(v) {
		for child := 2 * v; child <= 2*v+1; child++ {
			s.minKey[child] = s.keyOf(&s.tree.Nodes[child])
			s.maxKey[child] = s.minKey[child]
		}
		s.refresh(v)
		return
	}
	lo, hi := s.tree.Span(v)
	s.unsettled[v] = 1<<(hi-lo) - 1
	for p := lo; p < hi; p++ {
		q := s.sources.newQuery(s.tree.At(p), s.tree.Range[p], 0)
		s.sources.search(kdtree.Root, &q)
		s.dist[p], s.parent[p] = q.dist, q.parent
	}
	s.refresh(v)
}

// keyOf returns a length that no path into a node through a settled position beats.
func (s *dijkstra) keyOf(node *kdtree.Node) float64 {
	box := &node.Box
	centre := box.Min.Add(box.Max).Scale(0.5)
	maxError := s.world.RoundingError(box)
	q := s.sources.newQuery(centre, node.MaxRange, math.Sqrt(box.Far2(centre))+float64(2*maxError)+math.SmallestNonzeroFloat64)
	s.sources.search(kdtree.Root, &q)
	return q.limit - q.radius
}

func (s *dijkstra) settle(leaf, p int32) {
	lo, _ := s.tree.Span(leaf)
	s.unsettled[leaf] &^= 1 << (p - lo)
	at := s.tree.At(p)
	s.from = source{at, s.dist[p], s.tree.Range[p], p, s.parent[p]}
	useful := s.rule.Reach(s.from.reach, s.tree.Nodes[kdtree.Root].MaxRange) > 0 && s.from.dist+geom.Distance(at, s.goalAt) <= s.bound
	if useful {
		s.sources.add(leaf, s.from)
		s.ball = geom.NewBall(at, s.from.reach, &s.world)
		s.maxError = s.world.RoundingError(&geom.Box{Min: at, Max: at})
		s.relaxLeaf(leaf)
	}
	s.refresh(leaf)
	for v := leaf; v > kdtree.Root; v /= 2 {
		if useful {
			s.relax(v ^ 1)
		}
		s.refresh(v / 2)
	}
}

// relax lowers the keys in node v that a link from the position being settled improves,
// and reports whether there were any.
func (s *dijkstra) relax(v int32) (lowered bool) {
	if s.maxKey[v] <= s.from.dist {
		return false
	}
	s.steps++
	gap2 := s.tree.Nodes[v].Near2(s.from.at)
	if !kdtree.MayReach(gap2, s.rule.Reach(s.from.reach, s.tree.Nodes[v].MaxRange), s.maxError) {
		return false
	}
	key := s.from.dist + math.Sqrt(gap2) - s.maxError
	switch {
	case key >= s.maxKey[v]:
		return false
	case !s.expanded[v]:
		s.minKey[v], s.maxKey[v] = key, key
		return true
	case s.tree.IsLeaf(v):
		lowered = s.relaxLeaf(v)
	default:
		left, right := s.relax(2*v), s.relax(2*v+1)
		lowered = left || right
	}
	if lowered {
		s.refresh(v)
	}
	return lowered
}

func (s *dijkstra) relaxLeaf(leaf int32) (lowered bool) {
	lo, _ := s.tree.Span(leaf)
	symmetric := s.rule.Symmetric()
	s.steps += int64(bits.OnesCount32(s.unsettled[leaf]))
	for rest := s.unsettled[leaf]; rest != 0; rest &= rest - 1 {
		q := lo + int32(bits.TrailingZeros32(rest))
		at, limit := s.tree.At(q), float64(s.dist[q]*(1-tie))
		step, room := at.Sub(s.from.at), limit-s.from.dist+s.maxError
		if step.Dot(step) < room*room && (!symmetric && s.ball.Holds(at) || symmetric && s.linked(s.from.position, q)) {
			if d := s.from.dist + geom.Distance(s.from.at, at); d < limit {
				s.dist[q], s.parent[q] = d, s.from.position
				lowered = true
			}
		}
	}
	return lowered
}

// refresh works out an expanded node's keys from its positions or its children.
func (s *dijkstra) refresh(v int32) {
	minKey, maxKey := math.Inf(1), math.Inf(-1)
	if s.tree.IsLeaf(v) {
		lo, _ := s.tree.Span(v)
		for rest := s.unsettled[v]; rest != 0; rest &= rest - 1 {
			d := s.dist[lo+int32(bits.TrailingZeros32(rest))]
			minKey, maxKey = min(minKey, d), max(maxKey, d)
		}
	} else {
		minKey, maxKey = min(s.minKey[2*v], s.minKey[2*v+1]), max(s.maxKey[2*v], s.maxKey[2*v+1])
	}
	s.minKey[v], s.maxKey[v] = minKey, maxKey
	if maxKey < -math.MaxFloat64 {
		s.sources.close(v)
	}
}
