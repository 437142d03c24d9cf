// Package shadow builds the default spanner.
//
// A site r shadows p, as seen from q, when |pr| + |rq|/t ≤ |pq|. The rule is: for
// each position q, take the positions that link to q, nearest first and ties by
// their leaders' input order, and keep p→q unless one already kept shadows p. By
// Lemmas 3.7 and 3.8 of the paper the kept links are a t-spanner. For an infinite
// t the test is |pr| < |pq|, and the result is the skeleton.
//
// The rule is applied exactly, so it alone defines the result. All else here only
// avoids looking at sites: one dot product tests a shadow, whole boxes of the tree
// are ruled out, the targets of a leaf share their neighbourhood, and the horizon
// ends a search once the shadows close around its target.
package shadow

import (
	"context"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/network"
)

const (
	// groupsAtOnce is the size of a worker's piece of work.
	groupsAtOnce = 32
	// Leaves with fewer sites than smallLeaf share a neighbourhood in pairs.
	smallLeaf = 22
)

// Build returns the edges between net's positions at stretch t > 1, each
// position's targets in the input order of their leaders.
func Build(ctx context.Context, net *network.Network, t float64, job parallel.Job) (*digraph.Graph, error) {
	return build(ctx, net, t, nil, job)
}

// build returns the edges between positions or, if there are leaders, between their vertices.
func build(ctx context.Context, net *network.Network, t float64, leaders *leaders, job parallel.Job) (*digraph.Graph, error) {
	type worker struct {
		*search
		edges digraph.Batcher
	}
	tree, faults, rank := net.Tree, 0, net.Tree.ID
	if leaders != nil {
		faults, rank = leaders.faults, leaders.site
	}
	groups := int(tree.Leaves()) // the nodes of one level, which is also the first one's number
	if groups > 1 && tree.Len() < smallLeaf*groups {
		groups /= 2
	}
	batches := make([]digraph.Batch, (groups+groupsAtOnce-1)/groupsAtOnce)
	workers := parallel.NewLocal(job.Threads, func() *worker {
		s := newSearch(net, t, faults)
		s.leaders = leaders
		return &worker{search: s}
	})
	done := ctx.Done()
	err := job.For(ctx, groups, groupsAtOnce, func(id, lo, hi int) {
		w := workers.Get(id)
		for group := int32(groups + lo); group < int32(groups+hi); group++ {
			w.gather(group)
			for q, end := tree.Span(group); q < end; q++ {
				select {
				case <-done:
					return
				default:
				}
				if w.atSite(q); leaders != nil {
					leaders.join(&w.edges, q, w.kept)
				} else {
					w.edges.Add(q, w.kept...)
				}
			}
		}
		batches[lo/groupsAtOnce] = w.edges.Take()
	})
	if err != nil {
		return nil, err
	}
	return digraph.Assemble(ctx, job.Threads, len(rank), batches, rank)
}
