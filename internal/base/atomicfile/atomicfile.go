// Package atomicfile writes files that are replaced whole or not at all.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// A File is an output that takes the place of the old file only on Commit.
// Devices and pipes cannot be replaced, and are written directly.
type File struct {
	name   string // as the user gave it
	target string // the file to replace, or "" when writing directly
	file   *os.File

	mu      sync.Mutex
	settled bool // committed or discarded
}

// Create prepares to write path, and fails now if that cannot work. A symbolic
// link stays a link, and a replaced file keeps its permissions.
func Create(path string) (*File, error) {
	f := &File{name: path}
	if err := f.open(); err != nil {
		return nil, f.explain(err)
	}
	return f, nil
}

func (f *File) open() error {
	old, err := os.Stat(f.name)
	mode := fs.FileMode(0o666)
	if err == nil {
		// Opening also keeps a read-only file from being replaced.
		if f.file, err = os.OpenFile(f.name, os.O_WRONLY, 0); err != nil || !old.Mode().IsRegular() {
			return err
		}
		f.file.Close()
		mode = old.Mode().Perm()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if f.target, err = resolve(f.name); err != nil {
		return err
	}
	temporary := filepath.Join(filepath.Dir(f.target), ".earshot-"+rand.Text()[:12]+".tmp")
	if f.file, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
		return err
	}
	if old != nil {
		f.file.Chmod(mode) // undoes the umask; a file system without modes may refuse
	}
	return nil
}

// resolve returns the absolute path that path leads to, which need not exist yet.
func resolve(path string) (string, error) {
	for range 255 {
		dir, base := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, base)
		link, err := os.Readlink(path)
		if err != nil {
			return filepath.Abs(path)
		}
		if path = link; !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link
		}
	}
	return "", errors.New("too many symbolic links")
}

// Clashes reports whether f and other would replace the same file.
func (f *File) Clashes(other *File) bool { return f.target != "" && f.target == other.target }

func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, f.explain(err)
}

// Commit puts what was written in place.
func (f *File) Commit() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.settled {
		return f.explain(fs.ErrClosed)
	}
	err := f.file.Close()
	if err == nil && f.target != "" {
		err = os.Rename(f.file.Name(), f.target)
	}
	f.settled = err == nil
	return f.explain(err)
}

// Discard drops what was written, unless it was committed. It may be called
// while another goroutine writes.
func (f *File) Discard() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.settled {
		f.settled = true
		f.file.Close()
		if f.target != "" {
			os.Remove(f.file.Name())
		}
	}
}

// explain names the user's file in err, rather than the temporary one.
func (f *File) explain(err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", f.name, err)
}
