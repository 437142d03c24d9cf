//go:build !linux

package pages

func adviseHuge(start, size uintptr) {}
