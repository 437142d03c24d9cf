//go:build !linux

package hugepage

func adviseHuge(start, size uintptr) {}
