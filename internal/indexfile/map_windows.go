package indexfile

import (
	"os"
	"syscall"
	"unsafe"
)

// mapFile maps a file for reading, or returns nil.
func mapFile(file *os.File, size int) (data []byte, unmap func() error) {
	mapping, err := syscall.CreateFileMapping(syscall.Handle(file.Fd()), nil, syscall.PAGE_READONLY, 0, 0, nil)
	if err != nil {
		return nil, nil
	}
	defer syscall.CloseHandle(mapping) // the view outlives it
	address, err := syscall.MapViewOfFile(mapping, syscall.FILE_MAP_READ, 0, 0, uintptr(size))
	if err != nil {
		return nil, nil
	}
	return unsafe.Slice(*(**byte)(unsafe.Pointer(&address)), size), func() error { return syscall.UnmapViewOfFile(address) }
}
