package network

import (
	"math"
	"math/bits"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/geom"
	"github.com/earshot-graph/earshot/internal/kdtree"
	"github.com/earshot-graph/earshot/internal/parallel"
)

// mergeStacks leaves only the leaders in points, which are in input order, and
// returns the cycles that join the stacks, or nil if every site is alone. It
// overwrites scratch, which has an entry for each point.
func mergeStacks(points *kdtree.Points, scratch []int32, threads int) (next []int32) {
	stack := scratch
	if !findStacks(points, stack, threads) {
		return nil
	}
	// At a stack's name, leader and last describe the members met so far. The
	// cycle is kept closed, so the first member is the one after the last.
	n := points.Len()
	next = make([]int32, n)
	leader, last := points.ID, make([]int32, n)
	for i, name := range stack {
		site := int32(i)
		if last[name] == 0 {
			leader[name], next[site] = site, site
		} else {
			previous := last[name] - 1
			next[site], next[previous] = next[previous], site
			if points.Range[site] > points.Range[leader[name]] {
				leader[name] = site
			}
		}
		last[name] = site + 1
	}
	for i, name := range stack {
		stack[i] = leader[name]
	}
	kept := 0
	for i, lead := range stack {
		if int(lead) == i {
			points.X[kept], points.Y[kept] = points.X[i], points.Y[i]
			points.Range[kept], points.ID[kept] = points.Range[i], lead
			if points.Z[kept] != points.Z[i] {
				points.Z[kept] = points.Z[i]
			}
			kept++
		}
	}
	*points = kdtree.Points{
		X: points.X[:kept], Y: points.Y[:kept], Z: points.Z[:kept],
		Range: points.Range[:kept], ID: points.ID[:kept],
	}
	return next
}

// findStacks names each point's stack by one of its members, whichever enters a
// shared hash table first. It reports whether any stack has two members.
func findStacks(points *kdtree.Points, name []int32, threads int) bool {
	table := make([]atomic.Int32, 2*points.Len()+1) // a site plus one, or zero
	var found atomic.Bool
	parallel.Sweep(threads, points.Len(), func(lo, hi int) {
		stacked := false
		for i := int32(lo); i < int32(hi); i++ {
			p := points.At(i)
			slot, _ := bits.Mul64(hash(p), uint64(len(table)))
			for name[i] = i; !table[slot].CompareAndSwap(0, i+1); {
				if other := table[slot].Load() - 1; points.X[other] == p.X && points.At(other) == p {
					name[i], stacked = other, true
					break
				}
				if slot++; slot == uint64(len(table)) {
					slot = 0
				}
			}
		}
		if stacked {
			found.Store(true)
		}
	})
	return found.Load()
}

func hash(p geom.Point) uint64 {
	var h uint64
	for _, v := range [...]float64{p.X, p.Y, p.Z} {
		hi, lo := bits.Mul64(h^math.Float64bits(v+0), 0x9e3779b97f4a7c15) // −0 + 0 is 0
		h = hi ^ lo
	}
	return h
}
