// Package yao builds the ideal spanner of section 3.1 of the paper: the plane around
// each position is cut into equal cones, and the position keeps the shortest link
// that arrives through each. A k-d tree finds those links, with no worst-case bound
// better than quadratic.
package yao

import (
	"context"
	"math"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// MinStretch is the least stretch that Build takes. It needs over 6,000 cones.
const MinStretch = 1.001

// angleError bounds, by a wide factor, the error of a computed direction in radians.
const angleError = 1e-8

// targetsAtOnce is the size of a worker's piece of work.
const targetsAtOnce = 256

// ConesFor returns the fewest cones that prove the stretch t. For an angle of 2π/k the
// condition of Lemma 3.6 reduces to 2·sin(π/k) ≤ 1 − 1/t.
func ConesFor(t float64) int {
	return int(math.Ceil(math.Pi / (portable.Asin((1-1/t)/2) - angleError)))
}

// Build returns the edges between the positions of a planar network at stretch
// t ≥ MinStretch. Of equally short links in a cone, the first in input order is kept.
func Build(ctx context.Context, net *network.Network, t float64, job parallel.Job) (*digraph.Graph, error) {
	type worker struct {
		*search
		edges digraph.Batcher
	}
	tree := net.Tree
	batches := make([]digraph.Batch, (tree.Len()+targetsAtOnce-1)/targetsAtOnce)
	workers := parallel.NewLocal(job.Threads, func() *worker { return &worker{search: newSearch(tree, ConesFor(t))} })
	err := job.For(ctx, tree.Len(), targetsAtOnce, func(id, lo, hi int) {
		w := workers.Get(id)
		for q := int32(lo); q < int32(hi) && ctx.Err() == nil; q++ {
			w.edges.Add(q, w.into(q)...)
		}
		batches[lo/targetsAtOnce] = w.edges.Take()
	})
	if err != nil {
		return nil, err
	}
	return digraph.Assemble(ctx, job.Threads, tree.Len(), batches, tree.ID)
}
