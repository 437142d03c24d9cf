package network

import (
	"math"
	"math/bits"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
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
	for i, itsLeader := range stack {
		if int(itsLeader) == i {
			points.X[kept], points.Y[kept] = points.X[i], points.Y[i]
			points.Range[kept], points.ID[kept] = points.Range[i], itsLeader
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
	n := points.Len()
	table := stackTable{points, hugepage.Make[atomic.Uint32](2*n + 1), 1<<bits.Len(uint(n)) - 1}
	var found atomic.Bool
	parallel.Sweep(threads, n, func(lo, hi int) {
		var hashes [64]uint64
		var homes [len(hashes)]int
		stacked := false
		for first := lo; first < hi; first += len(hashes) {
			batch := hashes[:min(len(hashes), hi-first)]
			for i := range batch {
				batch[i] = hash(points.At(int32(first + i)))
				homes[i] = int(table.home(batch[i]))
			}
			cpu.Prefetch(table.slots, homes[:len(batch)])
			for i, h := range batch {
				site := int32(first + i)
				name[site] = table.enter(site, h)
				stacked = stacked || name[site] != site
			}
		}
		if stacked {
			found.Store(true)
		}
	})
	return found.Load()
}

// A stackTable is a set of points, by open addressing, that goroutines fill together.
type stackTable struct {
	points *kdtree.Points
	// A slot is zero, or has a point's number plus one in the bits of mask and
	// some of its hash in the others.
	slots []atomic.Uint32
	mask  uint32
}

func (t *stackTable) home(h uint64) uint64 {
	slot, _ := bits.Mul64(h, uint64(len(t.slots)))
	return slot
}

// enter adds point i with hash h unless an equal one is there, and returns whichever
// the table then holds.
func (t *stackTable) enter(i int32, h uint64) int32 {
	mark := uint32(h) &^ t.mask
	for slot := t.home(h); ; slot++ {
		if slot == uint64(len(t.slots)) {
			slot = 0
		}
		if t.slots[slot].Load() == 0 && t.slots[slot].CompareAndSwap(0, mark|uint32(i+1)) {
			return i
		}
		held := t.slots[slot].Load()
		if other := int32(held&t.mask) - 1; held&^t.mask == mark && t.points.At(other) == t.points.At(i) {
			return other
		}
	}
}

func hash(p geom.Point) uint64 {
	var h uint64
	for _, v := range [...]float64{p.X, p.Y, p.Z} {
		hi, lo := bits.Mul64(h^math.Float64bits(v+0), 0x9e3779b97f4a7c15) // −0 + 0 is 0
		h = hi ^ lo
	}
	return h
}
