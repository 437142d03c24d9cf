//go:build !purego

package cpu

import "unsafe"

// Prefetch hints that column[i] will soon be needed, for each i of indexes. Unlike a
// load it does not wait, so many fetches from memory overlap with other work. An index
// may be out of range.
func Prefetch[T any](column []T, indexes []int) { // any, since no element is read
	prefetch(unsafe.Pointer(unsafe.SliceData(column)), unsafe.Sizeof(column[0]), indexes)
}

//go:noescape
func prefetch(base unsafe.Pointer, size uintptr, indexes []int)
