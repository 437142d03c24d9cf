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
	"syscall"
)

// A File is an output that takes the place of the old file only on Commit.
// Devices, pipes and open descriptors cannot be replaced, and are written directly.
type File struct {
	// Durable makes Commit force the new file to disk before it replaces the old one,
	// and its folder afterwards.
	Durable bool

	name    string      // as the user gave it
	old     fs.FileInfo // what that led to, if anything
	target  string      // the file to replace, or "" when writing directly
	inPlace bool        // no new file can take the old one's place, owner and attributes
	file    *os.File

	mu      sync.Mutex
	settled bool // committed or discarded
}

// Create prepares to write path, and fails now if that cannot work. A symbolic
// link stays a link, and a replaced file keeps its owner, group and permissions.
// An SQLite database that is in use is refused, now and again by Commit.
func Create(path string) (*File, error) {
	f := &File{name: path}
	if err := f.open(); err != nil {
		return nil, f.explain(err)
	}
	return f, nil
}

func (f *File) open() (err error) {
	if f.old, err = os.Stat(f.name); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	target, unresolved := Resolve(f.name)
	if f.file, err = openStream(target, f.old); f.file != nil || err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if f.old != nil {
		// Opening also keeps a read-only file from being replaced.
		if f.file, err = os.OpenFile(f.name, os.O_WRONLY, 0); err != nil || !f.old.Mode().IsRegular() {
			return err
		}
		f.file.Close()
		mode = 0o600 // private until it has the right group
	}
	if unresolved != nil {
		return unresolved
	}
	f.target = target
	release, err := f.reserve()
	if err != nil {
		return err
	}
	release()
	if f.file, err = createTemporary(filepath.Dir(target), mode); f.old == nil {
		return err
	}
	// A file that is mounted into a container often lies in a folder that takes no other.
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS) {
		f.inPlace = true
		f.file, err = createTemporary(os.TempDir(), mode)
	}
	if err != nil || f.inPlace {
		return err
	}
	if f.inPlace = copyAttributes(f.file.Name(), target) != nil || copyOwner(f.file, f.old) != nil; f.inPlace {
		f.file.Chmod(mode)
	} else {
		f.file.Chmod(f.old.Mode().Perm()) // a file system without modes may refuse
	}
	return nil
}

func createTemporary(folder string, mode fs.FileMode) (*os.File, error) {
	return os.OpenFile(filepath.Join(folder, ".earshot-"+rand.Text()[:12]+".tmp"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

// Resolve returns the absolute path that path leads to, which need not exist yet.
// It stops at the name of a descriptor.
func Resolve(path string) (string, error) {
	for range 255 {
		dir, base := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, base)
		link, err := os.Readlink(path)
		if absolute, absErr := filepath.Abs(path); err != nil || descriptorName.MatchString(absolute) {
			return absolute, absErr
		}
		if path = link; !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link
		}
	}
	return "", errors.New("too many symbolic links")
}

// Clashes reports whether one of f and other would replace what the other writes.
func (f *File) Clashes(other *File) bool { return f.replaces(other) || other.replaces(f) }

func (f *File) replaces(other *File) bool {
	if f.target == "" {
		return false
	}
	temporary, _ := f.file.Stat() // /dev/fd/N may name it
	return f.target == other.target || os.SameFile(temporary, other.old) ||
		(f.inPlace || other.target == "") && os.SameFile(f.old, other.old)
}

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
	var err error
	if f.target == "" {
		err = f.file.Close()
	} else {
		err = f.replace()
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
