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

// lockDatabase fails if the database is open. It need hold nothing, since Windows does not
// replace a file that SQLite has open.
func lockDatabase(path string) (unlock func(), err error) {
	const unshared, sharingViolation = 0, syscall.Errno(32)
	name, err := syscall.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	handle, err := syscall.CreateFile(name, syscall.GENERIC_READ, unshared, nil, syscall.OPEN_EXISTING, 0, 0)
	if err == sharingViolation {
		return nil, errInUse
	} else if err == nil {
		syscall.CloseHandle(handle)
	}
	return func() {}, nil
}
