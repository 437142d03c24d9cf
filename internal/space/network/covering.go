package network

import (
	"context"
	"math/bits"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// CountCovering returns how many sites have each of some points in range, by the points' IDs,
// which are 0, 1 and so on. The ranges go through the points' tree together, and a node that
// lies inside one counts at once.
func (net *Network) CountCovering(ctx context.Context, points *kdtree.Tree, job parallel.Job) ([]int32, error) {
	tally := &pointTally{hugepage.Make[atomic.Int32](points.Len() + 1), hugepage.Make[atomic.Int32](points.Len())}
	err := net.eachGroup(ctx, nil, job, func(_ int, group []int32, balls *kdtree.Balls) {
		points.Cast(net.ranges(group, balls), tally)
	})
	counts, whole := hugepage.Make[int32](points.Len()), int32(0)
	for position, id := range points.ID {
		whole += tally.steps[position].Load()
		counts[id] = whole + tally.parts[position].Load()
	}
	return counts, err
}

// A pointTally counts the balls around each point, for several goroutines.
type pointTally struct {
	steps []atomic.Int32 // by position: the change in the number of balls that hold a whole node
	parts []atomic.Int32 // by position: the other balls
}

func (c *pointTally) Whole(set uint32, lo, hi int32) {
	c.steps[lo].Add(int32(bits.OnesCount32(set)))
	c.steps[hi].Add(-int32(bits.OnesCount32(set)))
}

func (c *pointTally) Part(set uint32, lo int32, held *[kdtree.MaxBalls]uint32) {
	// Byte k of sums[j] counts the balls that hold point 8k + j.
	var sums [8]uint32
	for ; set != 0; set &= set - 1 {
		mask := held[bits.TrailingZeros32(set)%kdtree.MaxBalls]
		for j := range sums {
			sums[j] += mask >> j & 0x01010101
		}
	}
	for j, sum := range sums {
		for position := lo + int32(j); sum != 0; position, sum = position+8, sum>>8 {
			if count := int32(sum & 0xff); count > 0 {
				c.parts[position].Add(count)
			}
		}
	}
}
