package network

import (
	"context"
	"math/bits"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// CountLinks returns the number of links without listing them: a node that lies
// inside a range counts at once.
func (net *Network) CountLinks(ctx context.Context, job parallel.Job) (int64, error) {
	return net.CountLinksFrom(ctx, nil, job)
}

// CountLinksFrom is CountLinks for the links that leave sources, or all if they are nil.
func (net *Network) CountLinksFrom(ctx context.Context, sources []int32, job parallel.Job) (int64, error) {
	var total atomic.Int64
	err := net.Targets(nil, job.Threads).Count(ctx, sources, job, func(_, degrees []int32) {
		var links int64
		for _, degree := range degrees {
			links += int64(degree)
		}
		total.Add(links)
	})
	return total.Load(), err
}

// Count tells found how many links each of sources has to the targets, a few sources at a
// time and from several goroutines. Nil sources are all sites.
func (t *Targets) Count(ctx context.Context, sources []int32, job parallel.Job, found func(sources, degrees []int32)) error {
	tallies := parallel.NewLocal(job.Threads, func() *tally { return new(tally) })
	return t.net.eachGroup(ctx, sources, job, func(worker int, group []int32, balls *kdtree.Balls) {
		degrees := tallies.Get(worker)
		for i, site := range group {
			if degrees[i] = 0; t.has(site) {
				degrees[i] = -1 // it lies in its own range
			}
		}
		t.tree.Cast(balls, degrees)
		found(group, degrees[:len(group)])
	})
}

// A tally counts the points in each ball.
type tally [kdtree.MaxBalls]int32

func (c *tally) Whole(set uint32, lo, hi int32) {
	for ; set != 0; set &= set - 1 {
		c[bits.TrailingZeros32(set)%kdtree.MaxBalls] += hi - lo
	}
}

func (c *tally) Part(set uint32, _ int32, held *[kdtree.MaxBalls]uint32) {
	for ; set != 0; set &= set - 1 {
		i := bits.TrailingZeros32(set) % kdtree.MaxBalls
		c[i] += int32(bits.OnesCount32(held[i]))
	}
}
