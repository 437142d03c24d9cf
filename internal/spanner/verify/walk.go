package verify

import (
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A walk is one goroutine's scratch state for Dijkstra's algorithm.
type walk struct {
	limit   float64
	tree    *kdtree.Tree
	g       *digraph.Graph
	dist    []float64 // unreached except at touched
	wanted  []bool    // whether a position is a target that is not settled
	touched []int32
	targets []int32
	queue   digraph.Queue
}

func newWalk(tree *kdtree.Tree, g *digraph.Graph, limit float64) *walk {
	s := &walk{limit: limit, tree: tree, g: g, dist: make([]float64, g.Len()), wanted: make([]bool, g.Len())}
	for i := range s.dist {
		s.dist[i] = unreached
	}
	return s
}

// inspect measures every link that leaves position p.
func (s *walk) inspect(p int32, worst *finding) {
	if worst.settles(p) {
		return
	}
	if stretch, q := s.from(p); q >= 0 && worst.yields(stretch, p, q) {
		*worst = finding{stretch: stretch, p: p, q: q, sites: Pair{s.tree.ID[p], s.tree.ID[q]}}
	}
}

// from returns the largest stretch of a link from position p, and its target, or
// −1 if there is no link. A stretch beyond the limit counts as unreached.
func (s *walk) from(p int32) (stretch float64, target int32) {
	source := s.tree.At(p)
	s.targets = s.targets[:0]
	s.tree.Within(source, s.tree.Range[p], func(lo, hi int32) bool {
		for q := lo; q < hi; q++ {
			s.targets, s.wanted[q] = append(s.targets, q), true
		}
		return true
	})
	s.settle(p, s.limit*s.tree.Range[p])
	target = -1
	for _, q := range s.targets {
		if s.wanted[q] = false; q != p {
			if ratio := s.dist[q] / geom.Distance(source, s.tree.At(q)); ratio > stretch {
				stretch, target = ratio, q
			}
		}
	}
	for _, v := range s.touched {
		s.dist[v] = unreached
	}
	if stretch > s.limit {
		return unreached, target
	}
	return stretch, target
}

// settle finds the distance from p to each target, giving up on paths beyond bound.
func (s *walk) settle(p int32, bound float64) {
	s.queue.Reset()
	s.queue.Push(p, 0)
	s.dist[p], s.touched = 0, append(s.touched[:0], p)
	for left := len(s.targets); s.queue.Len() > 0; {
		v, d := s.queue.Pop()
		if d > s.dist[v] {
			continue
		}
		if s.wanted[v] {
			if left--; left == 0 {
				return
			}
		}
		at := s.tree.At(v)
		for _, w := range s.g.From(v) {
			if s.dist[w] <= d {
				continue
			}
			if through := d + geom.Distance(at, s.tree.At(w)); through < s.dist[w] && through <= bound {
				if s.dist[w] == unreached {
					s.touched = append(s.touched, w)
				}
				s.dist[w] = through
				s.queue.Push(w, through)
			}
		}
	}
}
