package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

// duplicate returns a file that shares a handle's position and can be closed alone.
func duplicate(handle uintptr) (*os.File, error) {
	self, _ := syscall.GetCurrentProcess() // cannot fail
	var copied syscall.Handle
	if err := syscall.DuplicateHandle(self, syscall.Handle(handle), self, &copied, 0, false, syscall.DUPLICATE_SAME_ACCESS); err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(copied), "handle"), nil
}

// copyOwner does nothing: a new file takes its rights from its folder.
func copyOwner(*os.File, fs.FileInfo) error { return nil }
