package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// DatabaseSuffixes end the names of the files that SQLite keeps beside a database.
var DatabaseSuffixes = []string{"-wal", "-journal", "-shm"}

// The first bytes of a database, of its write-ahead log in either byte order, and of its journal.
var (
	databaseMagic = []string{"SQLite format 3\x00"}
	logMagic      = []string{"\x37\x7f\x06\x82", "\x37\x7f\x06\x83", "\xd9\xd5\x05\xf9\x20\xa1\x63\xd7"}
)

var errInUse = errors.New("another program has it open; close it there, or write to another file")

// reserve fails if replacing the target could damage an SQLite database, such as a
// GeoPackage. Otherwise it keeps SQLite from using the target until release is called.
func (f *File) reserve() (release func(), err error) {
	for _, suffix := range DatabaseSuffixes {
		if database, ok := strings.CutSuffix(f.target, suffix); ok && startsWith(database, databaseMagic) {
			return nil, fmt.Errorf("SQLite keeps a part of %s under that name; write to another file", filepath.Base(database))
		}
	}
	release = func() {}
	isDatabase := startsWith(f.target, databaseMagic)
	if isDatabase {
		if release, err = lockDatabase(f.target); err != nil {
			return nil, err
		}
	}
	// SQLite would lay an old log over the new file. Some versions look for it beside a link.
	for _, log := range []string{f.target + "-wal", f.target + "-journal", f.name + "-wal", f.name + "-journal"} {
		if info, err := os.Stat(log); err == nil && info.Size() > 0 && (isDatabase || startsWith(log, logMagic)) {
			release()
			return nil, fmt.Errorf("%s holds changes to it, so a program has it open or has crashed; "+
				"close it there, or write to another file; if you want neither file, delete both", filepath.Base(log))
		}
	}
	return release, nil
}

// startsWith reports whether path is a regular file with one of these beginnings.
func startsWith(path string, beginnings []string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, 16))
	return slices.ContainsFunc(beginnings, func(magic string) bool { return strings.HasPrefix(string(head), magic) })
}
