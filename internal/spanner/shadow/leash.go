package shadow

import (
	"sync"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// This file decides when the ordinary search hands a target to the deep one. Both give the
// same edges, so it may depend on the threads' timing.

// deepLeaf is the most sites in a leaf of the fitted tree. Testing them all takes about as
// long as judging a fan.
const deepLeaf = 128

// A fallback is what the searches of one network share: the fitted tree, and the steps
// that ordinary searches may still overrun before it is worth making.
type fallback struct {
	sources  func() *kdtree.Fitted // its IDs are positions
	overtime atomic.Int64
}

func newFallback(tree *kdtree.Tree) *fallback {
	f := &fallback{sources: sync.OnceValue(func() *kdtree.Fitted {
		return kdtree.NewFittedWithLeaves(tree.Len(), deepLeaf, func(i int) (geom.Point, float64, int32) {
			return tree.At(int32(i)), tree.Range[i], int32(i)
		})
	})}
	f.overtime.Store(int64(tree.Len()) * 3)
	return f
}

// longLeash is how many steps a search may take, and a few more for each site that it
// keeps, before the deep search would have been quicker. Tests lower it.
var longLeash = 24

// A leash says how many steps the next search may take. Hard targets come in runs, so
// after one the next few are given up sooner, and after another twice as many.
type leash struct{ short, run int }

func (l *leash) length() int {
	if l.short > 0 {
		return longLeash / 8
	}
	return longLeash
}

func (l *leash) adjust(finished bool) {
	switch {
	case l.short > 0:
		l.short--
	case finished:
		l.run = 0
	default:
		l.short, l.run = l.run, min(2*l.run+1, 31)
	}
}

// step counts a step, and reports whether the search may go on.
func (s *search) step() bool {
	s.steps++
	taken := s.steps - s.started
	kept := len(s.shades)
	if s.shared.steep { // in space, the deep search too takes more steps for each
		kept *= 2
	}
	if taken <= s.leash.length()*(4+kept)/4 {
		return true
	}
	s.started = s.steps
	overtime := &s.fallback.overtime
	return longLeash > 0 && overtime.Load() > 0 && overtime.Add(-int64(taken)) > 0
}
