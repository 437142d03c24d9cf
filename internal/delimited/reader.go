// Package delimited reads comma-separated text, plain or under gzip. A Reader
// cuts the stream into blocks of whole rows, which can be split into fields on
// different cores.
//
// Quoting follows RFC 4180, and also allows spaces around a quoted field and
// quotes inside an unquoted one.
package delimited

import (
	"bytes"
	"fmt"
	"io"
	"slices"
)

const (
	blockSize = 256 << 10 // with its parsed rows, a block stays in a core's cache
	maxRow    = 16 << 20
)

// A SyntaxError says that the rows cannot be told apart from Line on.
type SyntaxError struct {
	Line          int
	Problem, Hint string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d: %s; %s", e.Line, e.Problem, e.Hint)
}

// A Reader cuts text into blocks.
type Reader struct {
	dialect
	text      io.Reader
	blockSize int
	rest      []byte // read but not yet handed out; starts at a row
	line      int    // the line on which rest starts
	ended     bool
}

// NewReader starts to read r. It fails if r holds something other than text.
func NewReader(r io.Reader) (*Reader, error) {
	text, found, err := openText(r)
	if err != nil {
		return nil, err
	}
	return &Reader{dialect: found, text: text, blockSize: blockSize, line: 1}, nil
}

// Peek returns the next row that is not empty and its line, or io.EOF. It does
// not consume the row.
func (r *Reader) Peek() (fields []string, line int, err error) {
	var b Block
	for {
		if err := r.Next(&b); err != nil {
			return nil, 0, err
		}
		untouched, first := slices.Clone(b.text), b.nextLine
		if b.Scan() {
			r.rest, r.line = append(untouched, r.rest...), first
			for _, field := range b.Fields {
				fields = append(fields, string(field))
			}
			return fields, b.Line, nil
		}
		if b.Err() != nil {
			return nil, 0, b.Err()
		}
	}
}

// Skip consumes the row that Peek has just returned.
func (r *Reader) Skip() {
	b := Block{dialect: r.dialect, text: r.rest, nextLine: r.line, quoted: true}
	b.Scan()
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
			end = r.wholeRows(buf, b.quoted)
		}
		if end == 0 && len(buf) >= maxRow {
			return &SyntaxError{r.line, fmt.Sprintf("the row is longer than %d MiB", maxRow>>20), "look for a quote that is never closed"}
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
