package yao

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// firstBorder is the direction, in radians, at which cone 0 begins. It is no round
// angle, because a row of sites along a border would keep the search from ruling out
// the empty cone beside it.
const firstBorder = 0.1

// A search finds the nearest linking position in each cone of one target at a time.
type search struct {
	tree    *kdtree.Tree
	nearest []int32   // by cone: the best position so far, or −1
	beyond  []float64 // by cone: a distance that nearest surely does not exceed

	target int32
	at     geom.Point
	kept   []int32
}

func newSearch(tree *kdtree.Tree, cones int) *search {
	return &search{tree: tree, nearest: make([]int32, cones), beyond: make([]float64, cones)}
}

// into returns the sources of q's edges, valid until the next call.
func (s *search) into(q int32) []int32 {
	s.target, s.at, s.kept = q, s.tree.At(q), s.kept[:0]
	for cone := range s.nearest {
		s.nearest[cone], s.beyond[cone] = -1, math.Inf(1)
	}
	s.visit(kdtree.Root, 0)
	for _, p := range s.nearest {
		if p >= 0 {
			s.kept = append(s.kept, p)
		}
	}
	return s.kept
}

// visit searches node v, whose box is at the squared distance near2.
func (s *search) visit(v int32, near2 float64) {
	node := &s.tree.Nodes[v]
	blur := node.RoundingError(&geom.Box{Min: s.at, Max: s.at})
	near := float64(math.Sqrt(near2)*(1-geom.Margin)) - blur
	if near > node.MaxRange || near > 0x1p30*blur && s.settled(&node.Box, near) {
		return
	}
	if s.tree.IsLeaf(v) {
		for p, end := s.tree.Span(v); p < end; p++ {
			s.offer(p, blur)
		}
		return
	}
	left, right := s.tree.Nodes[2*v].Near2(s.at), s.tree.Nodes[2*v+1].Near2(s.at)
	if left <= right {
		s.visit(2*v, left)
		s.visit(2*v+1, right)
	} else {
		s.visit(2*v+1, right)
		s.visit(2*v, left)
	}
}

// settled reports whether each cone that meets a box has a position closer than near.
// The target lies outside the box.
func (s *search) settled(box *geom.Box, near float64) bool {
	lo, hi := box.Min.Sub(s.at), box.Max.Sub(s.at)
	first, last := Silhouette(lo, hi)
	cone, end := s.coneOf(first, -angleError), s.coneOf(last, angleError)
	for s.beyond[cone] < near {
		if cone == end {
			return true
		}
		if cone++; cone == len(s.beyond) {
			cone = 0
		}
	}
	return false
}

// offer makes p the nearest of its cone if it links to the target and beats the last.
func (s *search) offer(p int32, blur float64) {
	from := s.tree.At(p)
	if p == s.target || !geom.Linked(from, s.at, s.tree.Range[p]) {
		return
	}
	offset := from.Sub(s.at)
	if offset.Norm() < 0x1p30*blur {
		offset = geom.Offset(from, s.at)
	}
	cone, distance := s.coneOf(offset, 0), offset.Norm()
	if distance > s.beyond[cone] {
		return
	}
	if r := s.nearest[cone]; r < 0 || s.tree.Precedes(s.at, p, r) {
		s.nearest[cone], s.beyond[cone] = p, distance*(1+angleError)
	}
}

// coneOf returns the cone that holds an offset, turned by some radians.
func (s *search) coneOf(offset geom.Point, turn float64) int {
	turns := (portable.Atan2(offset.Y, offset.X)+turn-firstBorder)/(2*math.Pi) + 1
	return int(turns*float64(len(s.nearest))) % len(s.nearest)
}

// Silhouette returns the corners at which the box from lo to hi begins and ends, as
// seen anticlockwise from the origin, which lies outside it.
func Silhouette(lo, hi geom.Point) (first, last geom.Point) {
	first.X, last.X = sides(lo.X, hi.X, lo.Y > 0, hi.Y < 0)
	first.Y, last.Y = sides(lo.Y, hi.Y, hi.X < 0, lo.X > 0)
	return first, last
}

// sides orders a box's two sides on one axis. The view sweeps that axis downwards,
// upwards, or else meets only the side that faces the origin.
func sides(lo, hi float64, downwards, upwards bool) (first, last float64) {
	switch {
	case downwards:
		return hi, lo
	case upwards:
		return lo, hi
	case lo > 0:
		return lo, lo
	}
	return hi, hi
}
