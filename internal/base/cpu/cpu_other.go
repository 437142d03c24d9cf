//go:build !amd64 || purego

package cpu

func detect() bool { return false }

// Prefetch is only a hint, which this build does not give. T is any, as on amd64.
func Prefetch[T any]([]T, []int) {}
