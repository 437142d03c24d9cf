package stream

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const (
	maxWindow = 128 << 20 // what the zstd command itself allows without a flag

	// Real tables expand 3 to 30 times, and one row that is repeated a few hundred times.
	maxExpansion = 1000
)

// smallContent returns the size to which maxExpansion does not apply. It takes seconds to read.
func (f *File) smallContent() int64 {
	switch f.Format {
	case JSON, KML, GPX, OSM:
		return 128 << 20
	}
	return 256 << 20
}

// unpack replaces the text with its content, if it is compressed.
func (f *File) unpack() (packed bool, err error) {
	isGzip := bytes.HasPrefix(f.Head, []byte("\x1f\x8b"))
	isSkippable := len(f.Head) >= 4 && f.Head[0]>>4 == 5 && string(f.Head[1:4]) == "\x2a\x4d\x18"
	if !isGzip && !isSkippable && !bytes.HasPrefix(f.Head, []byte("\x28\xb5\x2f\xfd")) {
		return false, nil
	}
	var source io.Reader = f.Text
	if f.packed == nil {
		f.packed = &counter{Reader: f.Text}
		source = f.packed
	}
	u := &unpacker{kind: "gzip", file: f}
	if isGzip {
		members := &gzipMembers{source: bufio.NewReaderSize(source, headSize)}
		u.content.Reader, err = members, members.start()
	} else {
		var r *zstd.Decoder
		if r, err = zstd.NewReader(source, zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderConcurrency(1)); err == nil {
			u.kind, u.content.Reader, f.cleanup = "zstd", r, append(f.cleanup, r.Close)
		}
	}
	if err != nil {
		return true, Damaged(u.kind, err)
	}
	return true, f.start(u)
}

// gzipMembers reads one member after another. Zeros may follow the last, as
// tapes and block devices leave them.
type gzipMembers struct {
	source *bufio.Reader
	member gzip.Reader
}

func (g *gzipMembers) start() error {
	err := g.member.Reset(g.source)
	g.member.Multistream(false)
	return err
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	n, err := g.member.Read(p)
	for zeros := 0; err == io.EOF; zeros++ {
		c, err := g.source.ReadByte()
		if err != nil {
			return n, err
		} else if c != 0 || zeros == MaxRow {
			g.source.UnreadByte()
			return n, g.start()
		}
	}
	return n, err
}

type counter struct {
	io.Reader
	count int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.count += int64(n)
	return n, err
}

// An unpacker limits a compressed stream, and explains its errors.
type unpacker struct {
	kind    string
	file    *File
	content counter
	err     error
}

func (u *unpacker) Read(p []byte) (n int, _ error) {
	if u.err != nil {
		return 0, u.err
	}
	if n, u.err = u.content.Read(p); u.err != nil && u.err != io.EOF {
		u.err = Damaged(u.kind, u.err)
	} else if err := u.file.spend(n); err != nil {
		u.err = err
	} else if size, small := u.content.count, u.file.smallContent(); size > small && size/maxExpansion > u.file.packed.count {
		u.err = Refuse("if you trust the file, unpack it first", "the %s data expands more than %d times, beyond %d MiB", u.kind, maxExpansion, small>>20)
	}
	return n, u.err
}

// CopyAgain is the hint for damage.
const CopyAgain = "copy or download the file again"

// Damaged explains the error of a decoder for this kind of data.
func Damaged(kind string, err error) error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	switch {
	case err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF):
		return Refuse(CopyAgain, "the %s data is cut off", kind)
	case errors.Is(err, zstd.ErrWindowSizeExceeded):
		return Refuse("unpack it first, with zstd -d --long=31", "the zstd window is larger than %d MiB", maxWindow>>20)
	}
	return Refuse(CopyAgain, "the %s data is damaged (%v)", kind, err)
}
