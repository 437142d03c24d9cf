//go:build !purego

package cpu

func detect() bool {
	const fma, popcnt, osxsave, avx, avx2, ymmState = 1 << 12, 1 << 23, 1 << 27, 1 << 28, 1 << 5, 6
	const needed = fma | popcnt | osxsave | avx
	if highest, _, _ := cpuid(0); highest < 7 {
		return false
	}
	_, _, basic := cpuid(1)
	_, extended, _ := cpuid(7)
	return basic&needed == needed && extended&avx2 != 0 && xgetbv()&ymmState == ymmState
}

func cpuid(leaf uint32) (eax, ebx, ecx uint32)
func xgetbv() uint32
