// Package coverage finds the nearest site of each of many points.
package coverage

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// Nearest returns, by the points' IDs, the nearest site and its distance. Of several it takes the
// first. Without sites it is −1.
//
// The points come in their tree's order, so the answer for one is nearly that for the next, and
// a search need only climb from its leaf.
func Nearest(ctx context.Context, net *network.Network, points *kdtree.Tree, threads int) (sites []int32, distances []float64, _ error) {
	sites, distances = slices.Repeat([]int32{-1}, points.Len()), make([]float64, points.Len())
	if net.Len() == 0 {
		return sites, distances, nil
	}
	first := firstMembers(net)
	return sites, distances, parallel.For(ctx, threads, points.Len(), 1<<10, func(_, lo, hi int) {
		s := search{Tree: net.Tree, first: first}
		for i := int32(lo); i < int32(hi); i++ {
			s.find(points.At(i))
			sites[points.ID[i]], distances[points.ID[i]] = first[s.best], geom.Distance(s.At(s.best), s.at)
		}
	})
}

// firstMembers returns the first site at each position.
func firstMembers(net *network.Network) []int32 {
	if net.Next == nil {
		return net.Tree.ID
	}
	first := make([]int32, net.Tree.Len())
	for site, position := range slices.Backward(net.Position) {
		first[position] = int32(site)
	}
	return first
}

type search struct {
	*kdtree.Tree
	first []int32

	at            geom.Point
	roundingError float64
	best          int32 // a position
	// A computed squared distance below inner2 is surely less than best's, and one above outer2 surely more.
	inner2, outer2 float64
}

// find makes best the nearest position to a point, starting from the last.
func (s *search) find(at geom.Point) {
	s.at, s.roundingError = at, s.Bounds().RoundingError(&geom.Box{Min: at, Max: at})
	s.take(s.best)
	v := s.LeafOf(s.best)
	for s.descend(v); v > kdtree.Root; v /= 2 {
		if s.Nodes[v^1].Near2(at) <= s.outer2 {
			s.descend(v ^ 1)
		}
	}
}

func (s *search) take(position int32) {
	s.best = position
	d := s.At(position).Sub(s.at)
	s.inner2, s.outer2 = geom.RangeBounds(math.Sqrt(d.Dot(d)), 2*s.roundingError) // both distances have that error
}

func (s *search) descend(v int32) {
	if s.IsLeaf(v) {
		s.scan(s.Span(v))
		return
	}
	near, far := 2*v, 2*v+1
	near2, far2 := s.Nodes[near].Near2(s.at), s.Nodes[far].Near2(s.at)
	if far2 < near2 {
		near, far, near2, far2 = far, near, far2, near2
	}
	if near2 <= s.outer2 {
		s.descend(near)
	}
	if far2 <= s.outer2 {
		s.descend(far)
	}
}

func (s *search) scan(lo, hi int32) {
	for i := lo; i < hi; i++ {
		d := s.At(i).Sub(s.at)
		if dd := d.Dot(d); dd <= s.outer2 && i != s.best && (dd < s.inner2 || s.beatsBest(i)) {
			s.take(i)
		}
	}
}

func (s *search) beatsBest(position int32) bool {
	return cmp.Or(geom.CompareDistances(s.at, s.At(position), s.At(s.best)), cmp.Compare(s.first[position], s.first[s.best])) < 0
}
