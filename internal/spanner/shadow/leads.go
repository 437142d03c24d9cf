package shadow

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// fanOutBits is how many levels of the tree a search descends at once.
const fanOutBits = 3

// addLeads queues the boxes that may hold a site to keep, within far.
func (s *search) addLeads(b *boxes, far float64) {
	if len(b.node) == 0 {
		return
	}
	s.far = far
	s.sifted = slices.Grow(s.sifted, len(b.node)+lanes)
	out := s.sifted[:cap(s.sifted)]
	for _, l := range out[:sift(out, &s.view, b)] {
		s.leads.Push(b.node[l.index], l.dist)
	}
}

// open queues the descendants of an inner node, a few levels down.
func (s *search) open(node int32) {
	s.opened.reset()
	for v, end := s.tree.Descendants(node, fanOutBits); v < end; v++ {
		s.opened.add(v, &s.tree.Nodes[v])
	}
	s.addLeads(&s.opened, s.farthest(node))
}

// resift drops the leads that the shades from first on have ruled out.
func (s *search) resift(first int, near float64) {
	s.updateHorizon(near)
	s.opened.reset()
	far := s.dark
	for node, dist := range s.leads.All {
		if limit := s.farthest(node); dist <= limit {
			s.opened.add(node, &s.tree.Nodes[node])
			far = max(far, limit)
		}
	}
	s.leads.Reset()
	all := s.shades
	if s.faults == 0 { // then the earlier ones have had their say
		s.shades = all[first:]
	}
	s.addLeads(&s.opened, far)
	s.shades = all
}

// farthest returns the distance beyond which no site below node can be kept.
func (s *search) farthest(node int32) float64 {
	if s.dark <= math.MaxFloat64 && !s.vouchesFor(node, &geom.Box{Min: s.at, Max: s.at}) {
		return math.Inf(1)
	}
	return s.dark
}

func (b *boxes) reset() { b.node = b.node[:0] }

// add appends a node. It keeps the columns long enough for whole vectors.
func (b *boxes) add(v int32, n *kdtree.Node) {
	i := len(b.node)
	if i == len(b.reach) {
		for _, column := range []*[]float64{&b.minX, &b.minY, &b.minZ, &b.maxX, &b.maxY, &b.maxZ, &b.reach} {
			*column = grown(*column, 2*i+8*lanes)
		}
	}
	b.node = append(b.node, v)
	b.minX[i], b.minY[i], b.minZ[i] = n.Min.X, n.Min.Y, n.Min.Z
	b.maxX[i], b.maxY[i], b.maxZ[i] = n.Max.X, n.Max.Y, n.Max.Z
	b.reach[i] = n.MaxRange
}
