package hugepage

import "syscall"

// adviseHuge ignores failure, which only leaves the pages small.
func adviseHuge(start, size uintptr) {
	syscall.Syscall(syscall.SYS_MADVISE, start, size, syscall.MADV_HUGEPAGE)
}
