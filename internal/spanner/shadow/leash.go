package shadow

import (
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// This file decides when a search hands its targets to the next. All give the same
// edges, so it may depend on the threads' timing.

// deepLeaf is the most sites in a leaf of the fitted tree. Testing them all takes about as
// long as judging a fan.
const deepLeaf = 128

// A fallback is what the searches of one network share: the fitted tree, and the steps
// that ordinary searches may still overrun before it is worth making.
type fallback struct {
	sources  func() *kdtree.Fitted // its IDs are positions
	overtime atomic.Int64
}

// newFallback leaves the sites without a range out of the fitted tree, unless it is for free
// points, which such a site may lie on.
func newFallback(tree *kdtree.Tree, forPoints bool) *fallback {
	f := &fallback{sources: sync.OnceValue(func() *kdtree.Fitted {
		positions := make([]int32, 0, tree.Len())
		for p, reach := range tree.Range {
			if reach > 0 || forPoints || p == 0 { // a tree needs a point
				positions = append(positions, int32(p))
			}
		}
		return kdtree.NewFittedSources(len(positions), deepLeaf, func(i int) (geom.Point, float64, int32) {
			return tree.At(positions[i]), tree.Range[positions[i]], positions[i]
		})
	})}
	f.overtime.Store(int64(tree.Len()) / 4)
	return f
}

// longLeash is how many steps a search may take, and a few more for each site that it
// keeps, before the deep search would have been quicker. Tests lower it.
var longLeash = 24

// A backoff passes over a search that keeps failing. Hard groups come in runs, so after one
// the next is passed over, and after another about twice as many.
type backoff struct{ skip, run int }

// try runs a search that returns those of a set of targets that it leaves, unless it is
// passed over.
func (b *backoff) try(targets uint64, search func() uint64) (left uint64) {
	if b.skip > 0 {
		b.skip--
		return targets
	}
	if left = search(); 2*bits.OnesCount64(left) > bits.OnesCount64(targets) {
		b.run = min(2*b.run+1, 63)
	} else {
		b.run = 0
	}
	b.skip = b.run
	return left
}

// step counts a step, and reports whether the search may go on.
func (s *search) step() bool {
	s.steps++
	taken := s.steps - s.started
	kept := len(s.shades)
	if s.shared.steep { // in space, the deep search too takes more steps for each
		kept *= 2
	}
	if taken <= longLeash*(4+kept)/4 {
		return true
	}
	s.started = s.steps
	overtime := &s.fallback.overtime
	return longLeash > 0 && overtime.Load() > 0 && overtime.Add(-int64(taken)) > 0
}
