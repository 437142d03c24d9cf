// Package route finds shortest paths by distance: from one site to all through a
// spanner, and between two sites in the transmission graph itself.
package route

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// margin covers the rounding in a sum of lengths.
const margin = 1 + 1e-8

// Shortest returns the sites along a shortest path of links between the ends of
// known, which is any path of links.
//
// It is an A* search among positions that finds a position's links in the tree when
// it settles it, so it needs O(n) memory. It skips the nodes that are settled, that
// lie outside the ellipse of the best path so far, or that the position's parent
// reaches directly. At worst the time is proportional to the number of links.
func Shortest(ctx context.Context, net *network.Network, known []int32) ([]int32, error) {
	if len(known) <= 2 {
		return known, nil
	}
	from, to := known[0], known[len(known)-1]
	s := newSearch(net.Tree, net.Position[from], net.Position[to])
	for i, site := range known[1:] {
		s.bound += float64(margin * geom.Distance(net.Point(known[i]), net.Point(site)))
	}
	if err := s.run(ctx); err != nil {
		return nil, err
	}
	if s.parent[s.goal] == none { // rounding cut off known itself, so nothing is shorter
		return known, nil
	}
	path := []int32{to}
	for p := s.parent[s.goal]; p != none; p = s.parent[p] {
		path = append(path, net.Tree.ID[p])
	}
	// The path starts at the leader of from's stack, which from may not need.
	if last := len(path) - 1; net.Linked(from, path[last-1]) {
		path[last] = from
	} else {
		path = append(path, from)
	}
	slices.Reverse(path)
	return path, nil
}

const none = -1

type search struct {
	tree    *kdtree.Tree
	goal    int32
	goalAt  geom.Point
	bound   float64 // no shortest path is longer
	dist    []float64
	parent  []int32
	settled []bool
	open    []int32 // for each node, the positions below it that are not settled
	queue   digraph.Queue

	from          int32 // the position being settled
	at            geom.Point
	ball, earlier geom.Ball // its range, and its parent's
}

func newSearch(tree *kdtree.Tree, start, goal int32) *search {
	n := tree.Len()
	s := &search{
		tree: tree, goal: goal, goalAt: tree.At(goal), dist: slices.Repeat([]float64{math.Inf(1)}, n),
		parent: slices.Repeat([]int32{none}, n), settled: make([]bool, n), open: make([]int32, len(tree.Nodes)),
	}
	for v := int32(kdtree.Root); int(v) < len(s.open); v++ {
		lo, hi := tree.Span(v)
		s.open[v] = hi - lo
	}
	s.dist[start] = 0
	s.queue.Push(start, 0)
	return s
}

func (s *search) run(ctx context.Context) error {
	for ctx.Err() == nil && s.queue.Len() > 0 {
		p, _ := s.queue.Pop()
		if p == s.goal {
			break
		}
		if s.settled[p] {
			continue
		}
		s.settled[p] = true
		for v := s.tree.LeafOf(p); v >= kdtree.Root; v /= 2 {
			s.open[v]--
		}
		s.from, s.at, s.ball, s.earlier = p, s.tree.At(p), s.ballAt(p), geom.NewBall(s.tree.At(p), 0, s.tree.Bounds())
		if s.parent[p] != none {
			s.earlier = s.ballAt(s.parent[p])
		}
		s.relax(kdtree.Root)
		if s.queue.Len() > 2*s.tree.Len() {
			s.requeue()
		}
	}
	return ctx.Err()
}

func (s *search) ballAt(p int32) geom.Ball {
	return geom.NewBall(s.tree.At(p), s.tree.Range[p], s.tree.Bounds())
}

// relax follows the current position's links into node v.
func (s *search) relax(v int32) {
	box := &s.tree.Nodes[v].Box
	if s.open[v] == 0 || s.ball.Misses(box) || s.earlier.Encloses(box) {
		return
	}
	blur := s.tree.Bounds().Blur(box)
	if s.dist[s.from]+math.Sqrt(box.Near2(s.at))+math.Sqrt(box.Near2(s.goalAt))-2*blur > s.bound {
		return
	}
	if !s.tree.IsLeaf(v) {
		s.relax(2 * v)
		s.relax(2*v + 1)
		return
	}
	for q, hi := s.tree.Span(v); q < hi; q++ {
		if at := s.tree.At(q); !s.settled[q] && s.ball.Holds(at) && !s.earlier.Holds(at) {
			if d := s.dist[s.from] + geom.Distance(s.at, at); d < s.dist[q] {
				s.dist[q], s.parent[q] = d, s.from
				s.enqueue(q)
			}
		}
	}
}

func (s *search) enqueue(q int32) {
	s.queue.Push(q, s.dist[q]+geom.Distance(s.tree.At(q), s.goalAt))
}

// requeue drops the queue's outdated entries, which keeps its size linear.
func (s *search) requeue() {
	s.queue.Reset()
	for q, d := range s.dist {
		if !s.settled[q] && d <= math.MaxFloat64 {
			s.enqueue(int32(q))
		}
	}
}
