//go:build !purego

package kdtree

import (
	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func (b *Balls) meet(box *geom.Box, set uint32) (touch, enclose uint32) {
	if !cpu.AVX2 {
		return b.meetGo(box, set)
	}
	return meetAVX2(b, box, set)
}

// holdQuickly is holdGo, but returns the balls that it leaves undecided.
func (b *Balls) holdQuickly(p *Points, lo, hi int32, set uint32) (left uint32) {
	if !cpu.AVX2 || (hi-lo)%align != 0 {
		return set
	}
	return holdAVX2(b, &p.X[lo], &p.Y[lo], &p.Z[lo], int(hi-lo), set)
}

// meetAVX2 is meetGo for a set that is not empty.
//
//go:noescape
func meetAVX2(b *Balls, box *geom.Box, set uint32) (touch, enclose uint32)

// holdAVX2 is holdQuickly for n points, a positive multiple of 4, and a set that is not empty.
//
//go:noescape
func holdAVX2(b *Balls, x, y, z *float64, n int, set uint32) (left uint32)

func markBelow(marks []uint64, keys []float64, pivot float64) {
	if !cpu.AVX2 || len(keys) < 4 {
		markBelowGo(marks, keys, pivot)
		return
	}
	whole := len(keys) &^ 3
	marks[len(marks)-1] = 0
	markBelowAVX2(&marks[0], &keys[0], whole, pivot)
	for i, k := range keys[whole:] {
		marks[whole/64] |= oneIf(k < pivot) << ((whole + i) % 64)
	}
}

// markBelowAVX2 is markBelowGo for n keys, a positive multiple of 4.
//
//go:noescape
func markBelowAVX2(marks *uint64, keys *float64, n int, pivot float64)
