package stream

import (
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// maxWindow is what the zstd command itself allows without a flag.
const maxWindow = 128 << 20

// unpack replaces the text with its content, if it is compressed.
func (f *File) unpack() (packed bool, err error) {
	switch head := f.Head; {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		r, err := gzip.NewReader(f.Text)
		if err != nil {
			return true, Damaged("gzip", err)
		}
		return true, f.start(unpacker{r, "gzip"})
	case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")), bytes.HasPrefix(head, []byte("\x50\x2a\x4d\x18")):
		r, err := zstd.NewReader(f.Text, zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderConcurrency(1))
		if err != nil {
			return true, err
		}
		f.cleanup = append(f.cleanup, r.Close)
		return true, f.start(unpacker{r, "zstd"})
	}
	return false, nil
}

// An unpacker explains the errors of a compressed stream.
type unpacker struct {
	io.Reader
	kind string
}

func (u unpacker) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	if err != nil && err != io.EOF {
		err = Damaged(u.kind, err)
	}
	return n, err
}

// Damaged explains the error of a decoder for this kind of data.
func Damaged(kind string, err error) error {
	const hint = "copy or download the file again"
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	switch {
	case err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF):
		return Refuse(hint, "the %s data is cut off", kind)
	case errors.Is(err, zstd.ErrWindowSizeExceeded):
		return Refuse("unpack it first, with zstd -d --long=31", "the zstd window is larger than %d MiB", maxWindow>>20)
	}
	return Refuse(hint, "the %s data is damaged (%v)", kind, err)
}
