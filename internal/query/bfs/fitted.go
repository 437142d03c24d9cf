package bfs

import (
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A fittedSet is a set of positions from which ranges take what they hold.
//
// Its boxes are turned to fit, so a range that just misses a slanted or curved row opens
// few of them, where the k-d tree would open about √n.
type fittedSet struct {
	tree   *kdtree.Tree
	fitted *kdtree.Fitted // nil if the set was empty
	focus  kdtree.RoundingErrors
	// For each part of each node, zero if nothing is left. A leaf has a bit for each point.
	left [][kdtree.MaxParts]uint64

	// The present range.
	at                              geom.Point
	reach, maxError, inner2, outer2 float64
	spared                          int32
	taken                           []int32
	steps                           int64
}

func newFittedSet(tree *kdtree.Tree, positions []int32) *fittedSet {
	s := &fittedSet{tree: tree, focus: kdtree.NewRoundingErrors(tree)}
	if len(positions) > 0 {
		s.fitted = kdtree.NewFitted(len(positions), func(i int) (geom.Point, float64, int32) {
			return tree.At(positions[i]), 0, positions[i]
		})
	}
	return s
}

// take removes the positions within reach of a position, but for spared. It returns them
// in rising order, since the fitted tree's depends on the processor, until the next call.
func (s *fittedSet) take(from int32, reach float64, spared int32) []int32 {
	if s.taken = s.taken[:0]; s.fitted != nil {
		s.at, s.reach, s.spared = s.tree.At(from), reach, spared
		s.maxError = s.focus.At(s.at, s.tree.LeafOf(from))
		s.inner2, s.outer2 = geom.RangeBounds(reach, s.maxError)
		s.takeFrom(s.fitted.Root)
		slices.Sort(s.taken)
	}
	return s.taken
}

// takeFrom returns zero if the node has nothing left.
func (s *fittedSet) takeFrom(node *kdtree.FittedNode) (rest uint64) {
	if int(node.Number) == len(s.left) { // nodes are numbered as they are opened
		var all [kdtree.MaxParts]uint64
		for k := range node.Parts {
			all[k] = 1<<(node.Start[k+1]-node.Start[k]) - 1
		}
		s.left = append(s.left, all)
	}
	for k := range node.Parts {
		left := s.left[node.Number][k]
		if left == 0 {
			continue
		}
		s.steps++
		if near := node.Near(k, node.Offset(k, s.at)); near*near <= s.outer2 {
			if node.IsLeaf(k) {
				left = s.takeFromLeaf(node.Start[k], left)
			} else {
				left = s.takeFrom(s.fitted.Open(node, k))
			}
			s.left[node.Number][k] = left
		}
		rest |= left
	}
	return rest
}

func (s *fittedSet) takeFromLeaf(first int32, left uint64) uint64 {
	for rest := left; rest != 0; rest &= rest - 1 {
		i := first + int32(bits.TrailingZeros64(rest))
		at := s.fitted.At(i)
		d := at.Sub(s.at)
		if dd := d.Dot(d); dd <= s.outer2 && s.fitted.ID[i] != s.spared && (dd <= s.inner2 || geom.Linked(s.at, at, s.reach)) {
			left &^= rest & -rest
			s.taken = append(s.taken, s.fitted.ID[i])
		}
	}
	return left
}
