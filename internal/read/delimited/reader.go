// Package delimited reads text whose fields are separated by commas, semicolons,
// tabs, pipes, runs of spaces or drawn lines, or have a fixed width. A Reader cuts the
// stream into blocks of whole rows, which can be split into fields on different cores.
//
// Quoting follows RFC 4180, and also allows spaces around a quoted field and
// quotes inside an unquoted one.
package delimited

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

const blockSize = 256 << 10 // with its parsed rows, a block stays in a core's cache

const (
	headBytes = 1 << 20
	maxFields = 100_000
)

// A Reader cuts text into blocks.
type Reader struct {
	dialect
	text      io.Reader
	blockSize int
	rest      []byte // read but not yet handed out; starts at a row
	line      int    // the line on which rest starts
	ended     bool
}

// NewReader starts to read the text of f. If separator is 0, it takes the one
// that the text declares, or else detects it with the help of isHeader.
func NewReader(f *stream.File, separator byte, isHeader func(fields []string) bool) *Reader {
	r := &Reader{dialect: dialect{separator: separator, newline: newlineOf(f.Head)}, text: f.Text, blockSize: blockSize, line: 1}
	own, length := declared(f.Head, r.newline)
	if r.separator = cmp.Or(separator, own); r.separator == 0 {
		head := f.Head
		if end := bytes.LastIndexByte(head, r.newline); !f.Whole && end > 0 {
			head = head[:end]
		}
		r.separator = detect(head, r.newline, isHeader)
		r.findGaps(head, isHeader)
	}
	if length > 0 {
		f.Text.Discard(length) // cannot fail: these bytes have been read
		r.line++
	}
	return r
}

// Separator returns the character between fields.
func (r *Reader) Separator() byte { return r.separator }

// Head returns up to most of the next rows, and does not consume them. It stops
// early in long rows, and before a fault.
func (r *Reader) Head(most int) (rows []Row, err error) {
	var (
		b         Block
		untouched []byte
		line      int
	)
	for len(rows) < most && len(untouched) < headBytes && err == nil {
		if len(rows) == 0 { // so far there were only empty rows
			untouched, line = untouched[:0], r.line
		}
		if err = r.Next(&b); err != nil {
			break
		}
		untouched = append(untouched, b.text...)
		for len(rows) < most && b.Scan() {
			if len(b.Fields) > maxFields {
				return nil, &stream.Error{Line: b.Line, Problem: message.Sprintf("the row has more than %d fields", maxFields), Hint: "put each site on a line of its own"}
			}
			rows = append(rows, b.Row())
		}
		if b.err != nil && len(rows) > 0 {
			break // the caller meets the fault in its turn
		}
		if err = b.err; len(rows) == 0 {
			untouched = untouched[:0]
		}
	}
	if err != nil && err != io.EOF {
		return nil, err
	}
	r.rest, r.line = append(untouched, r.rest...), line
	return rows, nil
}

// Skip consumes the first rows of those that Head has just returned.
func (r *Reader) Skip(rows int) {
	b := Block{dialect: r.dialect, text: r.rest, nextLine: r.line, quoted: true}
	for range rows {
		b.Scan()
	}
	r.rest, r.line = b.text, b.nextLine
}

// Next fills b with the next rows, or returns io.EOF.
func (r *Reader) Next(b *Block) error {
	buf := append(b.buffer[:0], r.rest...)
	end := 0
	for size := r.blockSize; end == 0; size *= 2 {
		var err error
		if buf, err = r.fill(buf, size); err != nil {
			return err
		}
		if len(buf) == 0 {
			return io.EOF
		}
		b.quoted = bytes.IndexByte(buf, '"') >= 0
		if end = len(buf); !r.ended {
			end = r.wholeRows(buf, b.quoted && r.separator != Spaces && r.separator != Bars)
		}
		if end == 0 && len(buf) >= stream.MaxRow {
			return &stream.Error{Line: r.line, Problem: message.Sprintf("the row is longer than %d MiB", stream.MaxRow>>20), Hint: "look for a quote that is never closed"}
		}
	}
	b.dialect, b.buffer, b.text, b.nextLine, b.err = r.dialect, buf, buf[:end], r.line, nil
	r.rest = append(r.rest[:0], buf[end:]...)
	r.line += bytes.Count(b.text, []byte{r.newline})
	return nil
}

// fill reads until buf has size bytes or the text ends.
func (r *Reader) fill(buf []byte, size int) ([]byte, error) {
	buf = slices.Grow(buf, max(size-len(buf), 0))
	for len(buf) < size && !r.ended {
		n, err := r.text.Read(buf[len(buf):size])
		buf = buf[:len(buf)+n]
		if r.ended = err == io.EOF; err != nil && !r.ended {
			return nil, err
		}
	}
	return buf, nil
}

// wholeRows returns the length of the complete rows at the start of text.
func (d dialect) wholeRows(text []byte, quoted bool) int {
	end, at := 0, 0
	for quoted {
		i := bytes.IndexByte(text[at:], '"')
		if i < 0 {
			break
		}
		if j := bytes.LastIndexByte(text[at:at+i], d.newline); j >= 0 {
			end = at + j + 1
		}
		before := bytes.TrimRight(text[:at+i], " ")
		at += i + 1
		if n := len(before); n == 0 || before[n-1] == d.separator || before[n-1] == d.newline {
			length := closingQuote(text[at:])
			if length < 0 {
				return end
			}
			at += length + 1
		}
	}
	if j := bytes.LastIndexByte(text[at:], d.newline); j >= 0 {
		end = at + j + 1
	}
	return end
}

// closingQuote returns the index of the first quote that is not doubled, or -1.
func closingQuote(text []byte) int {
	for at := 0; ; at += 2 {
		i := bytes.IndexByte(text[at:], '"')
		if i < 0 {
			return -1
		}
		if at += i; at+1 == len(text) || text[at+1] != '"' {
			return at
		}
	}
}
