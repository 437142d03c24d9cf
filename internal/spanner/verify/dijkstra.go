package verify

import (
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// A dijkstra is one goroutine's scratch state for the check of every link.
type dijkstra struct {
	limit   float64
	net     *network.Network
	tree    *kdtree.Tree
	g       *digraph.Graph
	dist    []float64 // unreached except at touched
	wanted  []bool    // whether a position is a target that is not settled
	touched []int32
	targets []int32
	queue   digraph.Queue
}

func newDijkstra(net *network.Network, g *digraph.Graph, limit float64) *dijkstra {
	n := g.Len()
	return &dijkstra{limit: limit, net: net, tree: net.Tree, g: g, dist: slices.Repeat([]float64{unreached}, n), wanted: make([]bool, n)}
}

// checkSource measures every link that leaves position p.
func (s *dijkstra) checkSource(p int32, worst *worstLink) {
	if worst.failsBy(p) {
		return
	}
	source := s.tree.At(p)
	s.targets = s.targets[:0]
	end := s.net.EndAt(s.tree.ID[p], false)
	end.Runs(s.tree, func(lo, hi int32) bool {
		for q := lo; q < hi; q++ {
			s.targets = append(s.targets, q)
			s.wanted[q] = true
		}
		return true
	})
	s.settle(p, s.limit*s.net.Rule.Reach(s.tree.Range[p], s.tree.Nodes[kdtree.Root].MaxRange))
	stretch, target := 0.0, int32(-1) // the largest of a link from p
	for _, q := range s.targets {
		s.wanted[q] = false
		if q != p {
			if ratio := s.dist[q] / geom.Distance(source, s.tree.At(q)); ratio > stretch {
				stretch, target = ratio, q
			}
		}
	}
	for _, v := range s.touched {
		s.dist[v] = unreached
	}
	if stretch > s.limit {
		stretch = unreached
	}
	if target >= 0 && worst.losesTo(stretch, p, target) {
		*worst = worstLink{stretch: stretch, p: p, q: target, sites: Pair{s.tree.ID[p], s.tree.ID[target]}}
	}
}

// settle finds the distance from p to each target, giving up on paths beyond bound.
func (s *dijkstra) settle(p int32, bound float64) {
	s.queue.Reset()
	s.queue.Push(p, 0)
	s.dist[p] = 0
	s.touched = append(s.touched[:0], p)
	for left := len(s.targets); s.queue.Len() > 0; {
		v, d := s.queue.Pop()
		if d > s.dist[v] {
			continue
		}
		if s.wanted[v] {
			left--
			if left == 0 {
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
