package memory

import (
	"syscall"
	"unsafe"
)

var (
	kernel       = syscall.NewLazyDLL("kernel32.dll")
	memoryStatus = kernel.NewProc("GlobalMemoryStatusEx")
	virtualAlloc = kernel.NewProc("VirtualAlloc")
	virtualFree  = kernel.NewProc("VirtualFree")
)

// limits returns the commit limit. The page file may grow, so that counts only if Windows
// refuses to commit the bytes that are wanted, and a little more.
func limits(wanted int64) []limit {
	var status struct { // MEMORYSTATUSEX
		length, _               uint32
		_, _                    uint64
		commitLimit, commitFree uint64
		_, _, _                 uint64
	}
	status.length = uint32(unsafe.Sizeof(status))
	if ok, _, _ := memoryStatus.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return nil
	}
	wanted += int64(status.commitLimit / 32)
	if wanted <= int64(status.commitFree) {
		return nil
	}
	const commitAndReserve, release = 0x3000, 0x8000
	if address, _, _ := virtualAlloc.Call(0, uintptr(wanted), commitAndReserve, syscall.PAGE_READWRITE); address != 0 {
		virtualFree.Call(address, 0, release)
		return nil
	}
	inUse, _ := heap()
	return []limit{{"this machine, with its page file, has room for", inUse + int64(status.commitFree), inUse, 4 << 20}}
}
