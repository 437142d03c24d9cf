//go:build unix && !linux

package atomicfile

// hasWriter cannot tell: only Linux has leases.
func hasWriter(string) bool { return false }
