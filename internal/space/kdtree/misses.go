package kdtree

import (
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Misses remembers which nodes fail to reach which parts of the tree, although
// their boxes and largest ranges say that they might.
//
// Many sites that all just miss many targets make a plain search quadratic: each
// target opens every leaf of theirs in vain. A search that has opened a leaf in
// vain can record here the largest region around its target, an ancestor of the
// target's leaf, that the leaf misses altogether. Records merge upwards, so the
// region's other targets skip all those sites in one step. It is scratch state for
// one goroutine.
type Misses struct {
	tree   *Tree
	region []int32 // for each node, one whose box none of its points reaches, or 0
}

// NewMisses returns an empty record, which takes no memory until it is used.
func NewMisses(t *Tree) Misses { return Misses{tree: t} }

// Known reports whether node v is on record as reaching no point of the node target.
// All the targets given to one Misses must lie at one depth.
func (m *Misses) Known(v, target int32) bool {
	if m.region == nil {
		return false
	}
	r := m.region[v]
	return r != 0 && target>>(bits.Len32(uint32(target))-bits.Len32(uint32(r))) == r
}

// Learn records how large a region around the node target the leaf source misses,
// given the range at each position. Ranges may shrink between calls, but not grow;
// a negative one reaches nothing.
func (m *Misses) Learn(source, target int32, ranges []float64) {
	t := m.tree
	if m.region == nil {
		m.region = make([]int32, len(t.Nodes))
	}
	region := m.widen(target, func(box *geom.Box, blur float64) bool {
		for i, hi := t.Span(source); i < hi; i++ {
			if ranges[i] >= 0 && MayReach(box.Near2(t.At(i)), ranges[i], blur) {
				return false
			}
		}
		return true
	})
	for v := source; region != 0; v /= 2 {
		if m.region[v] = region; v == Root {
			return
		}
		other := m.region[v^1]
		if sibling := &t.Nodes[v^1]; !m.Known(v^1, target) {
			other = m.widen(target, func(box *geom.Box, blur float64) bool {
				return !MayReach(sibling.Gap2(box), sibling.MaxRange, blur)
			})
		}
		if other == 0 {
			return
		}
		region = max(region, other) // the deeper of two ancestors
	}
}

// widen returns the highest ancestor of leaf, itself included, whose box is missed,
// or 0 if there is none.
func (m *Misses) widen(leaf int32, missed func(box *geom.Box, blur float64) bool) int32 {
	best := int32(0)
	for lo, hi, up := 0, bits.Len32(uint32(leaf)), 0; lo < hi; up = (lo + hi) / 2 {
		if box := &m.tree.Nodes[leaf>>up].Box; missed(box, m.tree.Bounds().Blur(box)) {
			best, lo = leaf>>up, up+1
		} else {
			hi = up
		}
	}
	return best
}
