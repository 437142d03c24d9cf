//go:build !linux

package atomicfile

// copyAttributes does nothing: the standard library reaches them only on Linux.
func copyAttributes(to, from string) error { return nil }
