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
	if net.Next != nil && !net.Rule.Symmetric() {
		return net.countStackedLinks(ctx, sources, job)
	}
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

// countStackedLinks counts by position, so that a stack takes one test for all its sites.
func (net *Network) countStackedLinks(ctx context.Context, sources []int32, job parallel.Job) (int64, error) {
	before := make([]int32, net.Tree.Len()+1)
	for _, position := range net.Position {
		before[position+1]++
	}
	for i := range net.Tree.Len() {
		before[i+1] += before[i]
	}
	var total atomic.Int64
	err := net.eachGroup(ctx, sources, job, func(_ int, group []int32, balls *kdtree.Balls) {
		sites := stackTally{before: before}
		net.Tree.Cast(net.ranges(group, balls), &sites)
		total.Add(sites.sum - int64(len(group))) // each lies in its own range
	})
	return total.Load(), err
}

// A stackTally counts the sites in all balls together.
type stackTally struct {
	before []int32 // by position: the sites at earlier ones
	sum    int64
}

func (c *stackTally) Whole(set uint32, lo, hi int32) {
	c.sum += int64(bits.OnesCount32(set)) * int64(c.before[hi]-c.before[lo])
}

func (c *stackTally) Part(set uint32, lo int32, held *[kdtree.MaxBalls]uint32) {
	before := c.before[lo:]
	for ; set != 0; set &= set - 1 {
		// Each change of bit starts or ends a run of held positions.
		mask := uint64(held[bits.TrailingZeros32(set)%kdtree.MaxBalls])
		for changes := mask ^ mask<<1; changes != 0; changes &= changes - 1 {
			first := bits.TrailingZeros64(changes)
			changes &= changes - 1
			c.sum += int64(before[bits.TrailingZeros64(changes)] - before[first])
		}
	}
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
		t.cast(group, balls, degrees)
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
