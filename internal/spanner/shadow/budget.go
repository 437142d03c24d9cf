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

// stepsForSite is how many steps a list search may take for each site that it keeps, before the
// fitted search would have been quicker. Tests lower it to 0, which leaves no budget of any kind.
var stepsForSite = 6

const (
	// A list search starts with the budget for this many sites, so that it can find its first.
	sitesInAdvance = 4
	// The fitted tree is worth making once the steps over budget number the sites divided by this.
	sitesForSharedStep = 4
	// fittedLeaf is the most sites in a leaf of the fitted tree. Testing them all takes about as
	// long as testing the parts of a node.
	fittedLeaf = 128
	// maxSkip is the most groups that a backoff skips, so that it soon notices easy ones again.
	maxSkip = 63
)

// budget returns how many steps the search may take at its target.
func (s *listSearch) budget() int {
	kept := len(s.cones)
	if s.hood.steep { // in space, the fitted search too takes more steps for each
		kept *= 2
	}
	return stepsForSite * (sitesInAdvance + kept)
}

// A fallback is the fitted tree that the searches of one network share, and a shared budget that
// puts off making it, since a few slow targets cost less than the tree. A list search that spends
// its own budget charges those steps here, and gets its budget anew. Once the shared budget is
// spent too, such a search gives up.
type fallback struct {
	sources func() *kdtree.Fitted // makes the tree at the first call; its IDs are positions
	budget  atomic.Int64          // in steps
}

// newFallback leaves the sites without a range out of the fitted tree, unless it is for the
// points of cover sets, which such a site may lie on.
func newFallback(tree *kdtree.Tree, forPoints bool) *fallback {
	f := &fallback{sources: sync.OnceValue(func() *kdtree.Fitted {
		positions := make([]int32, 0, tree.Len())
		for p, reach := range tree.Range {
			if reach > 0 || forPoints || p == 0 { // a tree needs a point
				positions = append(positions, int32(p))
			}
		}
		return kdtree.NewFittedSources(len(positions), fittedLeaf, func(i int) (geom.Point, float64, int32) {
			return tree.At(positions[i]), tree.Range[positions[i]], positions[i]
		})
	})}
	f.budget.Store(int64(tree.Len()) / sitesForSharedStep)
	return f
}

func (f *fallback) spent() bool { return stepsForSite == 0 || f.budget.Load() <= 0 }

func (f *fallback) charge(steps int) {
	if !f.spent() { // a write would slow the other threads
		f.budget.Add(-int64(steps))
	}
}

// A backoff skips a search that keeps giving up. Hard groups come in runs, so after one it
// skips the next group, and after each further one about twice as many.
type backoff struct {
	length int // of the last run of skips
	left   int // of those
}

// try runs a search on a set of targets, unless it skips it. It returns the targets left.
func (b *backoff) try(targets uint64, search func() uint64) (left uint64) {
	if b.left > 0 {
		b.left--
		return targets
	}
	left = search()
	if bits.OnesCount64(left) > bits.OnesCount64(targets)/2 {
		b.length = min(2*b.length+1, maxSkip)
	} else {
		b.length = 0
	}
	b.left = b.length
	return left
}
