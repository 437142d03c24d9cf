package route

import (
	"context"
	"math"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// aimed is an A* search that finds a position's links in the tree when it settles it.
// It skips the nodes that are settled, that lie outside the ellipse of the known path,
// or that the position's parent reaches directly.
type aimed struct {
	trip
	settled []bool
	open    []int32 // for each node, the positions below it that are not settled
	queue   digraph.Queue
	steps   int64 // each takes about as long as a link test

	from          int32 // the position being settled
	at            geom.Point
	ball, earlier geom.Ball // its range, and its parent's
}

func newAimed(t trip) *aimed {
	s := &aimed{trip: t, settled: make([]bool, t.tree.Len()), open: make([]int32, len(t.tree.Nodes))}
	for v := int32(kdtree.Root); int(v) < len(s.open); v++ {
		lo, hi := t.tree.Span(v)
		s.open[v] = hi - lo
	}
	s.dist[t.start] = 0
	s.queue.Push(t.start, 0)
	return s
}

// run reports whether the search ended within its budget of steps, to which each
// position that it settles adds.
func (s *aimed) run(ctx context.Context, budget, perSettled int64) bool {
	for s.queue.Len() > 0 {
		p, _ := s.queue.Pop()
		if p == s.goal {
			break
		}
		if s.settled[p] {
			continue
		}
		if budget += perSettled; s.steps >= budget || ctx.Err() != nil {
			return false
		}
		s.settled[p] = true
		for v := s.tree.LeafOf(p); v >= kdtree.Root; v /= 2 {
			s.open[v]--
		}
		s.from, s.at, s.ball, s.earlier = p, s.tree.At(p), s.ballAt(p), geom.NewBall(s.tree.At(p), 0, &s.world)
		if s.parent[p] != none {
			s.earlier = s.ballAt(s.parent[p])
		}
		s.relax(kdtree.Root)
		if s.queue.Len() > 2*s.tree.Len() {
			s.requeue()
		}
	}
	return true
}

func (s *aimed) ballAt(p int32) geom.Ball {
	return geom.NewBall(s.tree.At(p), s.tree.Range[p], &s.world)
}

// relax follows the current position's links into node v.
func (s *aimed) relax(v int32) {
	box := &s.tree.Nodes[v].Box
	if s.steps += 2; s.open[v] == 0 || s.ball.Misses(box) || s.earlier.Encloses(box) {
		return
	}
	blur := s.world.RoundingError(box)
	if s.dist[s.from]+math.Sqrt(box.Near2(s.at))+math.Sqrt(box.Near2(s.goalAt))-2*blur > s.bound {
		return
	}
	if !s.tree.IsLeaf(v) {
		s.relax(2 * v)
		s.relax(2*v + 1)
		return
	}
	s.steps += int64(s.open[v])
	for q, hi := s.tree.Span(v); q < hi; q++ {
		if at := s.tree.At(q); !s.settled[q] && s.ball.Holds(at) && !s.earlier.Holds(at) {
			if d := s.dist[s.from] + geom.Distance(s.at, at); d < s.dist[q] {
				s.dist[q], s.parent[q] = d, s.from
				s.steps += 8
				s.enqueue(q)
			}
		}
	}
}

func (s *aimed) enqueue(q int32) {
	s.queue.Push(q, s.dist[q]+geom.Distance(s.tree.At(q), s.goalAt))
}

// requeue drops the queue's outdated entries, which keeps its size linear.
func (s *aimed) requeue() {
	s.queue.Reset()
	for q, d := range s.dist {
		if !s.settled[q] && d <= math.MaxFloat64 {
			s.enqueue(int32(q))
		}
	}
}
