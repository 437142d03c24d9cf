// Package hugepage allocates large arrays in huge pages, where the system grants those only
// on request. The first touch of each small page is a fault, and in some virtual
// machines those faults take a third of a build.
package hugepage

import (
	"unsafe"

	"github.com/earshot-graph/earshot/internal/base/memory"
)

// hugePage is the usual size of a huge page.
const hugePage = 2 << 20

// Make is make([]T, n). T is any, since no element is read.
func Make[T any](n int) []T {
	size := uintptr(n) * unsafe.Sizeof(*new(T))
	memory.Claim(int64(size))
	s := make([]T, n)
	if size >= hugePage {
		// Whole huge pages that cover s. Advice changes no contents, so neighbours may share them.
		start := uintptr(unsafe.Pointer(unsafe.SliceData(s)))
		first, end := start&^(hugePage-1), (start+size+hugePage-1)&^(hugePage-1)
		adviseHuge(first, end-first)
	}
	return s
}

// An Arena holds copies of many short slices that live equally long. The zero value is ready.
type Arena[T any] struct {
	free  []T
	given int
}

// Clone returns a copy of s with no spare capacity.
func (a *Arena[T]) Clone(s []T) []T {
	if len(s) > len(a.free) {
		const most = 1 << 20 // elements that may go unused
		a.free = Make[T](max(len(s), min(4*a.given, most)))
	}
	clone := a.free[:len(s):len(s)]
	a.free, a.given = a.free[len(s):], a.given+copy(clone, s)
	return clone
}
