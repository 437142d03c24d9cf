package delimited

import (
	"bytes"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A Block is a run of whole rows. Its zero value is ready for Reader.Next.
type Block struct {
	Fields [][]byte // the current row, unquoted; valid until the next Scan
	Line   int      // the line on which it starts, from 1

	dialect
	buffer   []byte
	text     []byte // the rows not yet scanned
	quoted   bool   // text may hold a quote
	nextLine int
	err      error
}

// Size returns the length in bytes of the rows not yet scanned.
func (b *Block) Size() int { return len(b.text) }

// Err returns the *stream.Error that stopped Scan, if any.
func (b *Block) Err() error { return b.err }

// Scan moves to the next row that is not empty and reports whether there is one.
func (b *Block) Scan() bool {
	for len(b.text) > 0 {
		b.Line = b.nextLine
		b.nextLine++
		line, rest := b.text, b.text[len(b.text):]
		if i := bytes.IndexByte(line, b.newline); i >= 0 {
			line, rest = line[:i], line[i+1:]
		}
		if b.separator == Spaces {
			if line = trimReturns(line); b.gaps == nil || !b.splitFixed(line) {
				b.splitSpaced(line)
			}
			b.text = rest
		} else if b.separator == Bars {
			b.splitDrawn(line)
			b.text = rest
		} else if b.quoted && bytes.IndexByte(line, '"') >= 0 {
			if b.err = b.splitQuoted(); b.err != nil {
				b.text = nil
				return false
			}
		} else {
			b.splitPlain(line)
			b.text = rest
		}
		if !Blank(b.Fields) {
			return true
		}
	}
	return false
}

// Blank reports whether fields hold nothing but white space.
func Blank(fields [][]byte) bool {
	for _, field := range fields {
		if len(field) > 0 && (field[0]-'!' <= '~'-'!' || len(bytes.TrimSpace(field)) > 0) {
			return false
		}
	}
	return true
}

func (b *Block) splitPlain(line []byte) {
	fields := b.Fields[:0]
	for {
		i := bytes.IndexByte(line, b.separator)
		if i < 0 {
			b.Fields = append(fields, trimReturns(line))
			return
		}
		fields, line = append(fields, line[:i]), line[i+1:]
	}
}

// splitSpaced splits at runs of spaces and tabs. Quotes do not span lines here,
// and one that does not end a field is plain text.
func (b *Block) splitSpaced(line []byte) {
	isSpace := func(i int) bool { return i == len(line) || line[i] == ' ' || line[i] == '\t' }
	b.Fields = b.Fields[:0]
	for i := 0; i < len(line); i++ {
		if isSpace(i) {
			continue
		}
		start := i
		if line[i] == '"' {
			if n := closingQuote(line[i+1:]); n >= 0 && isSpace(i+n+2) {
				b.Fields, i = append(b.Fields, undouble(line[i+1:i+1+n])), i+n+2
				continue
			}
		}
		for !isSpace(i) {
			i++
		}
		b.Fields = append(b.Fields, line[start:i])
	}
}

// splitQuoted consumes one row, which may span lines.
func (b *Block) splitQuoted() error {
	b.Fields = b.Fields[:0]
	for {
		var field []byte
		if open := bytes.TrimLeft(b.text, " "); len(open) > 0 && open[0] == '"' {
			length := closingQuote(open[1:])
			if length < 0 {
				return &stream.Error{Line: b.Line, Problem: "a quote is never closed", Hint: "close it or remove it"}
			}
			field, b.text = open[1:1+length], open[2+length:]
			b.nextLine += bytes.Count(field, []byte{b.newline})
			field = undouble(field)
			if len(bytes.TrimSpace(b.takeBare())) > 0 {
				return &stream.Error{Line: b.Line, Problem: "text follows a closing quote", Hint: `put quotes around the whole field, and write a quote inside quotes as ""`}
			}
		} else {
			field = b.takeBare()
		}
		b.Fields = append(b.Fields, field)
		if len(b.text) == 0 {
			return nil
		}
		mark := b.text[0]
		if b.text = b.text[1:]; mark == b.newline {
			return nil
		}
	}
}

// takeBare consumes the text before the next separator or line end.
func (b *Block) takeBare() []byte {
	text, i := b.text, 0
	for i < len(text) && text[i] != b.separator && text[i] != b.newline {
		i++
	}
	b.text = text[i:]
	if i < len(text) && text[i] == b.separator {
		return text[:i]
	}
	return trimReturns(text[:i])
}

func trimReturns(field []byte) []byte {
	for len(field) > 0 && field[len(field)-1] == '\r' {
		field = field[:len(field)-1]
	}
	return field
}

// undouble turns each pair of quotes into one, in place.
func undouble(field []byte) []byte {
	n := bytes.IndexByte(field, '"')
	if n < 0 {
		return field
	}
	for i := n; i < len(field); i, n = i+1, n+1 {
		if field[n] = field[i]; field[i] == '"' {
			i++
		}
	}
	return field[:n]
}
