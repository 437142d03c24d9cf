//go:build unix

package indexfile

import (
	"os"
	"syscall"
)

// mapFile maps a file for reading, or returns nil.
func mapFile(file *os.File, size int) (data []byte, unmap func() error) {
	data, err := syscall.Mmap(int(file.Fd()), 0, size, syscall.PROT_READ, syscall.MAP_SHARED)
	if err != nil {
		return nil, nil
	}
	return data, func() error { return syscall.Munmap(data) }
}
