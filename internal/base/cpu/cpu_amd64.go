//go:build !purego

package cpu

import "unsafe"

func detect() (hasAVX2, hasAVX512 bool) {
	const fma, popcnt, osxsave, avx, bmi1, avx2, ymmState = 1 << 12, 1 << 23, 1 << 27, 1 << 28, 1 << 3, 1 << 5, 6
	const needed = fma | popcnt | osxsave | avx
	if highest, _, _ := cpuid(0); highest < 7 {
		return false, false
	}
	_, _, basic := cpuid(1)
	_, extended, _ := cpuid(7)
	if basic&needed != needed || extended&(bmi1|avx2) != bmi1|avx2 {
		return false, false
	}
	// IFMA is not used. It came with the first processors that keep their speed.
	const foundation, quadwords, ifma, zmmState = 1 << 16, 1 << 17, 1 << 21, 0xe6
	const wide = foundation | quadwords | ifma
	state := xgetbv()
	return state&ymmState == ymmState, extended&wide == wide && state&zmmState == zmmState
}

func cpuid(leaf uint32) (eax, ebx, ecx uint32)
func xgetbv() uint32

// Prefetch hints that column[i] will soon be needed, for each i of indexes. Unlike a
// load it does not wait, so many fetches from memory overlap with other work. An index
// may be out of range.
func Prefetch[T any](column []T, indexes []int) { // any, since no element is read
	prefetch(unsafe.Pointer(unsafe.SliceData(column)), unsafe.Sizeof(column[0]), indexes)
}

//go:noescape
func prefetch(base unsafe.Pointer, size uintptr, indexes []int)
