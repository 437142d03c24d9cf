package atomicfile

import (
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
)

// syncFile is a variable so that a test can see when it is called.
var syncFile = (*os.File).Sync

// replace puts the temporary file's contents under the target's name.
func (f *File) replace() error {
	if err := cmp.Or(f.sync(f.file), f.file.Close()); err != nil {
		return err
	}
	release, err := f.reserve()
	if err != nil {
		return err
	}
	defer release()
	if f.inPlace {
		return f.overwrite()
	}
	err = os.Rename(f.file.Name(), f.target)
	if errors.Is(err, syscall.EBUSY) { // the target is a bind mount
		return f.overwrite()
	}
	if err != nil || !f.Durable || runtime.GOOS == "windows" {
		return err // Windows cannot sync a folder
	}
	folder, err := os.Open(filepath.Dir(f.target))
	if err != nil {
		return nil // nor can one sync a folder that one may write but not list
	}
	defer folder.Close()
	return f.sync(folder)
}

// sync forces file to disk, if f is durable and the file system can.
func (f *File) sync(file *os.File) error {
	if !f.Durable {
		return nil
	}
	err := syncFile(file)
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

// overwrite copies the finished temporary file into the old one. The part that needs
// more room goes first, so that a full disk is met while the old contents are whole.
func (f *File) overwrite() error {
	from, err := os.Open(f.file.Name())
	if err != nil {
		return err
	}
	defer from.Close()
	to, err := os.OpenFile(f.target, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer to.Close()
	size, err := from.Seek(0, io.SeekEnd)
	oldSize, oldErr := to.Seek(0, io.SeekEnd)
	if err := cmp.Or(err, oldErr); err != nil {
		return err
	}
	copyPart := func(start, end int64) error {
		_, err := io.Copy(io.NewOffsetWriter(to, start), io.NewSectionReader(from, start, end-start))
		return err
	}
	shared := min(size, oldSize)
	if err := copyPart(shared, size); err != nil {
		to.Truncate(oldSize)
		return err
	}
	if err := cmp.Or(copyPart(0, shared), to.Truncate(size), f.sync(to), to.Close()); err != nil {
		return err
	}
	return os.Remove(from.Name())
}
