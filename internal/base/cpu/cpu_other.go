//go:build !amd64 || purego

package cpu

func detect() (hasAVX2, hasAVX512 bool) { return false, false }

// Prefetch is only a hint, which this build does not give. T is any, as on amd64.
func Prefetch[T any]([]T, []int) {}
