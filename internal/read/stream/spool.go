package stream

import (
	"bytes"
	"io"
	"os"
)

const spoolMemory = 8 << 20

// A Spool stores bytes to be read in any order: a few in memory, more in a
// temporary file. Its zero value is empty. All writes come before any read.
type Spool struct {
	file   *os.File
	stored int64  // bytes in the file
	tail   []byte // the bytes after those
}

// Size returns the number of bytes written.
func (s *Spool) Size() int64 { return s.stored + int64(len(s.tail)) }

func (s *Spool) Write(p []byte) (n int, err error) {
	if s.tail = append(s.tail, p...); len(s.tail) < spoolMemory {
		return len(p), nil
	}
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "earshot-*"); err != nil {
			return 0, noRoom(err)
		}
		os.Remove(s.file.Name()) // where an open file can be removed, even a kill leaves nothing
	}
	if _, err := s.file.Write(s.tail); err != nil {
		return 0, noRoom(err)
	}
	s.stored, s.tail = s.Size(), s.tail[:0]
	return len(p), nil
}

func noRoom(err error) error {
	return Refuse("set TMPDIR to a folder with room", "cannot write a temporary file (%v)", err)
}

func (s *Spool) ReadAt(p []byte, at int64) (int, error) {
	return WithEnding{s.file, s.stored, s.tail}.ReadAt(p, at)
}

// WithEnding is data with other bytes from an offset on.
type WithEnding struct {
	Data   io.ReaderAt
	From   int64
	Ending []byte
}

func (r WithEnding) ReadAt(p []byte, at int64) (n int, err error) {
	if at < r.From {
		if n, err = r.Data.ReadAt(p[:min(int64(len(p)), r.From-at)], at); err != nil || n == len(p) {
			return n, err
		}
	}
	more, err := bytes.NewReader(r.Ending).ReadAt(p[n:], at+int64(n)-r.From)
	return n + more, err
}

// Close removes the temporary file, if there is one.
func (s *Spool) Close() {
	if s.file != nil {
		s.file.Close()
		os.Remove(s.file.Name())
	}
}
