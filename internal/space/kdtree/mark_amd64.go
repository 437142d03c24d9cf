//go:build !purego

package kdtree

import "github.com/earshot-graph/earshot/internal/base/cpu"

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
