//go:build !linux && !darwin && !windows

package memory

// limits knows of none, so nothing is refused.
func limits(int64) []limit { return nil }
