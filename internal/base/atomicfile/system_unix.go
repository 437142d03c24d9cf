//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// duplicate returns a file that shares a descriptor's position and can be closed alone.
func duplicate(fd uintptr) (*os.File, error) {
	if _, err := syscall.Write(int(fd), nil); err == syscall.EBADF {
		return nil, errors.New("that descriptor is not open for writing; open it with > or >>")
	}
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	copied, err := syscall.Dup(int(fd))
	if err != nil {
		return nil, err
	}
	syscall.CloseOnExec(copied)
	return os.NewFile(uintptr(copied), "descriptor"), nil
}

// copyOwner gives file the owner and group of old.
func copyOwner(file *os.File, old fs.FileInfo) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	has, want := info.Sys().(*syscall.Stat_t), old.Sys().(*syscall.Stat_t)
	if has.Uid == want.Uid && has.Gid == want.Gid {
		return nil
	}
	return file.Chown(int(want.Uid), int(want.Gid))
}

// lockDatabase takes SQLite's exclusive lock, unless the database is in use. A connection
// in WAL mode holds a lock while it is open, and any other only during a transaction.
func lockDatabase(path string) (unlock func(), err error) {
	if hasWriter(path) {
		return nil, errInUse
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	lockBytes := syscall.Flock_t{Type: syscall.F_WRLCK, Start: 1 << 30, Len: 512}
	// Any other error means that the file system has no locks.
	if err := syscall.FcntlFlock(file.Fd(), syscall.F_SETLK, &lockBytes); err == syscall.EAGAIN || err == syscall.EACCES {
		file.Close()
		return nil, errInUse
	}
	return func() { file.Close() }, nil
}
