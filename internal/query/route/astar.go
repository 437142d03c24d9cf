package route

import (
	"context"
	"math"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// aStar is an A* search that finds a position's links in the tree when it settles it.
// It skips the nodes that are settled, that lie outside the ellipse of the known path,
// or that the position's parent reaches directly.
type aStar struct {
	problem
	settled   []bool
	unsettled []int32   // for each node, the positions below it that are not settled
	minRange  []float64 // for each node, under a symmetric rule
	queue     digraph.Queue
	steps     int64

	from             int32 // the position being settled
	at               geom.Point
	ball, parentBall geom.Ball // its range, and its parent's; but see fitBalls
}

// Steps for the tests of a node's box and for a push on the queue, where a link test takes one.
const boxSteps, pushSteps = 2, 8

func newAStar(t problem) *aStar {
	s := &aStar{problem: t, settled: make([]bool, t.tree.Len()), unsettled: make([]int32, len(t.tree.Nodes))}
	for v := int32(kdtree.Root); int(v) < len(s.unsettled); v++ {
		lo, hi := t.tree.Span(v)
		s.unsettled[v] = hi - lo
	}
	if t.rule.Symmetric() {
		s.minRange, _ = kdtree.Extremes(t.tree, t.tree.Range)
	}
	s.dist[t.start] = 0
	s.queue.Push(t.start, 0)
	return s
}

// run reports whether the search ended within its budget of steps, to which each
// position that it settles adds.
func (s *aStar) run(ctx context.Context, budget, perSettled int64) bool {
	for s.queue.Len() > 0 {
		p, _ := s.queue.Pop()
		if p == s.goal {
			break
		}
		if s.settled[p] {
			continue
		}
		budget += perSettled
		if s.steps >= budget || ctx.Err() != nil {
			return false
		}
		s.settled[p] = true
		for v := s.tree.LeafOf(p); v >= kdtree.Root; v /= 2 {
			s.unsettled[v]--
		}
		s.from, s.at = p, s.tree.At(p)
		s.ball, s.parentBall = s.ballAt(p), geom.NewBall(s.at, 0, &s.world)
		if s.parent[p] != none {
			s.parentBall = s.ballAt(s.parent[p])
		}
		s.relax(kdtree.Root)
		if s.queue.Len() > 2*s.tree.Len() {
			s.requeue()
		}
	}
	return true
}

func (s *aStar) ballAt(p int32) geom.Ball {
	return geom.NewBall(s.tree.At(p), s.tree.Range[p], &s.world)
}

// fitBalls sets the balls for node v under a symmetric rule: the first holds all there that the
// current position links to, and the second only what its parent links to.
func (s *aStar) fitBalls(v int32) {
	longest := s.rule.Reach(s.tree.Range[s.from], s.tree.Nodes[v].MaxRange)
	s.ball = geom.NewBall(s.at, longest*(1+geom.Margin), &s.world)
	if parent := s.parent[s.from]; parent != none {
		shortest := s.rule.Reach(s.tree.Range[parent], s.minRange[v])
		s.parentBall = geom.NewBall(s.tree.At(parent), shortest*(1-geom.Margin), &s.world)
	}
}

// relax follows the current position's links into node v.
func (s *aStar) relax(v int32) {
	box := &s.tree.Nodes[v].Box
	s.steps += boxSteps
	if s.rule.Symmetric() {
		s.fitBalls(v)
	}
	if s.unsettled[v] == 0 || s.ball.Misses(box) || s.parentBall.Encloses(box) {
		return
	}
	maxError := s.world.RoundingError(box)
	if s.dist[s.from]+math.Sqrt(box.Near2(s.at))+math.Sqrt(box.Near2(s.goalAt))-2*maxError > s.bound {
		return
	}
	if !s.tree.IsLeaf(v) {
		s.relax(2 * v)
		s.relax(2*v + 1)
		return
	}
	s.steps += int64(s.unsettled[v])
	for q, hi := s.tree.Span(v); q < hi; q++ {
		if at := s.tree.At(q); !s.settled[q] && s.ball.Holds(at) && !s.parentBall.Holds(at) {
			if d := s.dist[s.from] + geom.Distance(s.at, at); d < s.dist[q] && (!s.rule.Symmetric() || s.linked(s.from, q)) {
				s.dist[q], s.parent[q] = d, s.from
				s.steps += pushSteps
				s.enqueue(q)
			}
		}
	}
}

func (s *aStar) enqueue(q int32) {
	s.queue.Push(q, s.dist[q]+geom.Distance(s.tree.At(q), s.goalAt))
}

// requeue drops the queue's outdated entries, which keeps its size linear.
func (s *aStar) requeue() {
	s.queue.Reset()
	for q, d := range s.dist {
		if !s.settled[q] && d <= math.MaxFloat64 {
			s.enqueue(int32(q))
		}
	}
}
