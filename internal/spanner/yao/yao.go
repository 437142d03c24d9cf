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

// ConesFor returns the fewest cones that prove the stretch t. For an angle of 2π/k the
// condition of Lemma 3.6 reduces to 2·sin(π/k) ≤ 1 − 1/t.
func ConesFor(t float64) int {
	return int(math.Ceil(math.Pi / (portable.Asin((1-1/t)/2) - angleError)))
}

// Build returns the edges between the positions of a planar network at stretch
// t ≥ MinStretch. Of equally short links in a cone, the first in input order is kept.
func Build(ctx context.Context, net *network.Network, t float64, job parallel.Job) (*digraph.Graph, error) {
	searches := parallel.NewLocal(job.Threads, func() *search { return newSearch(net.Tree, ConesFor(t)) })
	return digraph.Collect(ctx, job, net.Tree.ID, func(worker int, q int32) []int32 { return searches.Get(worker).into(q) })
}
