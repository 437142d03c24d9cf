package indexfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
)

var errChanged = errors.New("the index changed while it was being read; try again when it has been written")

// borrowed is a file that Open maps instead of copying.
type borrowed struct {
	*os.File
	size int64
}

// Borrow is for a quick question, which should not wait for a copy. It calls use with a
// reader of r that [Open] maps if it can. The index may be used only within that call, on
// its goroutine or in loops of package parallel. If the file changes meanwhile, Borrow
// returns an error with its name, and whatever use worked out is to be dropped.
func Borrow(r io.Reader, name string, use func(io.Reader) error) (err error) {
	file, _ := r.(*os.File)
	size := wholeSize(file)
	if size == 0 {
		return use(r)
	}
	before := fingerprint(file)
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		// Pages that were cut off fault, and changed ones can lead anywhere.
		cause := recover()
		_, isFault := cause.(interface{ Addr() uintptr })
		if isFault || !bytes.Equal(before, fingerprint(file)) {
			err = fmt.Errorf("%s: %w", name, errChanged)
		} else if cause != nil {
			panic(cause)
		}
	}()
	return use(borrowed{file, size})
}

// fingerprint returns a file's size and time, which show a write that is under way, and
// its closing checksums, which show a finished copy that has put the time back.
func fingerprint(file *os.File) []byte {
	info, err := file.Stat()
	if err != nil {
		return nil
	}
	size := info.Size()
	sums := make([]byte, min(size, 4*int64(blocksIn(uint64(size)))))
	n, _ := file.ReadAt(sums, size-int64(len(sums)))
	return fmt.Append(sums[:n], size, info.ModTime().UnixNano())
}
