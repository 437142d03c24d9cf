//go:build !amd64 || purego

package kdtree

func markBelow(marks []uint64, keys []float64, pivot float64) { markBelowGo(marks, keys, pivot) }
