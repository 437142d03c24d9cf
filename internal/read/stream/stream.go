// Package stream opens an input: it tells the format from the content, unpacks
// gzip and zstd, and turns text into UTF-8.
package stream

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/earshot-graph/earshot/internal/read/message"
)

// headSize is how much of the input is looked at to tell what it is.
const headSize = 64 << 10

// MaxRow is the most bytes that one row, feature or cell may take up.
const MaxRow = 16 << 20

// An Error is a fault that makes the rest of a file unreadable.
type Error struct {
	Line          int // from 1; 0 if the fault is in the file as a whole
	Problem, Hint message.Text
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s; %s", e.Problem, e.Hint)
	}
	return fmt.Sprintf("line %d: %s; %s", e.Line, e.Problem, e.Hint)
}

// Refuse returns an Error about the file as a whole.
func Refuse(hint message.Text, format string, args ...any) error {
	return &Error{Problem: message.Sprintf(format, args...), Hint: hint}
}

// A Format is a kind of file that can be read.
type Format int

const (
	Delimited Format = iota
	JSON
	TSPLIB
	Zip
	Parquet
	GeoPackage // or another SQLite database
	Shapefile  // its .shp or its .shx
	DBase
	KML
	GPX
	OSM
)

// A File is an open input.
type File struct {
	Format Format
	Text   *bufio.Reader     // of a text format
	Head   []byte            // the start of Text, valid until that is read
	Whole  bool              // Head is all of Text
	Data   *io.SectionReader // of a binary format
	Path   string            // of the input, if that is a file on disk
	Size   int64             // likewise

	packed  *counter // nil unless the input is compressed
	spend   func(bytes int) error
	cleanup []func()
}

// Open starts to read r. encoding names the code page of text without a
// byte-order mark; if it is empty, such text is passed on as it is.
func Open(r io.Reader, encoding string) (*File, error) {
	return OpenWithin(r, encoding, func(int) error { return nil })
}

// OpenWithin is Open for a part of a larger input, whose limit it shares. It tells
// spend of all the bytes that it unpacks, and stops at spend's error.
func OpenWithin(r io.Reader, encoding string, spend func(bytes int) error) (*File, error) {
	f := &File{spend: spend}
	if err := f.open(r, encoding); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// FormatOf returns the binary format of a regular file as it lies on disk, or else Delimited.
func FormatOf(path string) Format {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return Delimited
	}
	file, err := os.Open(path)
	if err != nil {
		return Delimited
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, headSize))
	format, _ := binaryFormat(head)
	return format
}

// Packed returns the size of a binary file as it came, before any gzip or zstd was unpacked.
func (f *File) Packed() uint64 {
	if f.packed != nil {
		return uint64(f.packed.count)
	}
	return uint64(f.Data.Size())
}

// OnClose has Close call free, before it frees what was taken earlier.
func (f *File) OnClose(free func()) { f.cleanup = append(f.cleanup, free) }

// Close frees all that reading the file took. It does not close the input.
func (f *File) Close() {
	for _, free := range slices.Backward(f.cleanup) {
		free()
	}
	f.cleanup = nil
}

func (f *File) open(r io.Reader, encoding string) (err error) {
	onDisk := section(r)
	if onDisk != nil {
		f.Path, f.Size = r.(*os.File).Name(), onDisk.Size()
	}
	if err := f.start(r); err != nil {
		return err
	}
	// A server may compress a file that was compressed already.
	for range 2 {
		if packed, err := f.unpack(); err != nil {
			return err
		} else if packed {
			onDisk = nil
		}
	}
	var binary bool
	if f.Format, binary = binaryFormat(f.Head); !binary {
		return f.openText(encoding)
	}
	if f.Data = onDisk; onDisk == nil {
		f.Data, err = f.Store(f.Text)
	}
	return err
}

// Store copies r, so that it can be read in any order until f is closed.
func (f *File) Store(r io.Reader) (*io.SectionReader, error) {
	spool := new(Spool)
	f.OnClose(spool.Close)
	size, err := io.Copy(spool, r)
	if err != nil {
		return nil, err
	}
	return io.NewSectionReader(spool, 0, size), nil
}

func (f *File) openText(encoding string) error {
	if err := refuseForeign(f.Head); err != nil {
		return err
	}
	if declared := declaredEncoding(f.Head); encoding == "" && declared != "" {
		if f.decode(declared) != nil {
			return Refuse("save it as UTF-8", "the text cannot be read in the encoding that it declares, %q", declared)
		}
	} else if err := f.decode(encoding); err != nil {
		return err
	}
	if isBinary(f.Head) {
		return Refuse("use delimited text, xlsx, JSON, Parquet, GeoPackage, a Shapefile, KML, GPX, OSM XML or TSPLIB", "the file is binary data of an unknown kind")
	}
	start := bytes.TrimLeft(f.Head, " \t\r\n\x1e")
	switch {
	case isJSON(pastComments(start)):
		return f.startJSON()
	case isMeshInfo(start):
		return f.keepMeshNodes()
	case assignment.Match(start):
		return Refuse("delete the text up to the first =, and the semicolon at the end, so that only JSON is left", "the file is JavaScript")
	case isTSPLIB(start):
		f.Format = TSPLIB
	default:
		if f.Format = xmlFormat(start); f.Format == Delimited {
			return refuseMarkup(start)
		}
	}
	return nil
}

// start makes r the text, and reads its head.
func (f *File) start(r io.Reader) (err error) {
	f.Text = bufio.NewReaderSize(r, headSize)
	f.Head, err = f.Text.Peek(headSize)
	if f.Whole = err == io.EOF; f.Whole {
		// A terminal would wait for a second end of input.
		f.Text = bufio.NewReader(bytes.NewReader(f.Head))
		return nil
	}
	return err
}

// section returns what is left of r if it is a file on disk, or else nil.
func section(r io.Reader) *io.SectionReader {
	file, ok := r.(*os.File)
	if !ok {
		return nil
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	at, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	return io.NewSectionReader(file, at, info.Size()-at)
}

// A Guard keeps a decoder that buffers whole values from taking more than
// MaxRow bytes for one.
type Guard struct {
	io.Reader
	TooLong error // what Read returns past the limit
	since   int
}

// Mark starts a new value.
func (g *Guard) Mark() { g.since = 0 }

func (g *Guard) Read(p []byte) (int, error) {
	if g.since > MaxRow {
		return 0, g.TooLong
	}
	n, err := g.Reader.Read(p[:min(len(p), headSize)])
	g.since += n
	return n, err
}
