package table

import (
	"context"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/earshot-graph/earshot/internal/read/delimited"
)

const (
	storedBlockBytes = 256 << 10
	headCells        = 1 << 18
	headBytes        = 4 << 20
	maxColumns       = 16384 // as in a spreadsheet
)

// A selection marks the columns that are wanted. If nil, all are.
type selection []bool

func (s selection) has(column int) bool { return s == nil || column < len(s) && s[column] }

// A record is the row that a decoder is filling, in any order of columns.
type record struct {
	line   int
	fields [][]byte
	wanted selection
}

func (r *record) Wants(column int) bool { return r.wanted.has(column) }

func (r *record) reset(line int) { r.line, r.fields = line, r.fields[:0] }

// at returns a column's cell, to be appended to.
func (r *record) at(column int) *[]byte {
	for n := len(r.fields); n <= column; n++ {
		r.fields = slices.Grow(r.fields, 1)[:n+1]
		r.fields[n] = r.fields[n][:0]
	}
	return &r.fields[column]
}

func (r *record) Set(column int, text []byte) {
	field := r.at(column)
	*field = append((*field)[:0], text...)
}

// A decoder fills row with the next row that is not empty, or returns io.EOF.
// It may leave out columns that are not wanted.
type decoder func(row *record) error

// storedRows makes blocks of the rows of a decoder.
type storedRows struct {
	decode decoder
	row    record
	ended  bool
	width  int     // of each row in a block
	head   []Row   // decoded, but in no block yet
	loaded []cells // made by preload, but not handed out yet

	unwanted int // rows to decode and drop

	onKeep, onEnd func(wanted selection) // optional
}

// store makes decode the source of t's rows, and reads up to rows of them as the head.
func (t *Reader) store(decode decoder, rows int) error {
	s := &storedRows{decode: decode}
	for count, size := 0, 0; len(s.head) < rows && count < headCells && size < headBytes; {
		if err := decode(&s.row); err == io.EOF {
			s.ended = true
			break
		} else if err != nil {
			return err
		}
		row := Row{Line: s.row.line}
		s.width = max(s.width, len(s.row.fields))
		for _, field := range s.row.fields {
			row.Fields = append(row.Fields, string(field))
			size += len(field)
		}
		s.head = append(s.head, row)
		count = len(s.head) * s.width
	}
	s.widen(len(t.Names))
	t.stored, t.Head = s, s.head
	return nil
}

// inUTF8 copies rows that are not. The blocks keep their bytes, so that whoever uses a cell knows if its encoding is a guess.
func inUTF8(rows []Row) []Row {
	rows = slices.Clone(rows)
	for i, row := range rows {
		if slices.ContainsFunc(row.Fields, func(text string) bool { return !utf8.ValidString(text) }) {
			rows[i] = delimited.CopyRow(row.Fields, row.Line)
		}
	}
	return rows
}

// widen gives every row at least so many cells.
func (s *storedRows) widen(width int) {
	s.width = max(s.width, width)
	for i := range s.head {
		row := &s.head[i]
		row.Fields = append(row.Fields, make([]string, s.width-len(row.Fields))...)
	}
}

// skip drops the first rows. A decoder whose head is only a sample gives them again.
func (s *storedRows) skip(rows int) {
	decoded := min(rows, len(s.head))
	s.head, s.unwanted = s.head[decoded:], rows-decoded
}

func (s *storedRows) keep(columns []int) {
	s.width = slices.Max(columns) + 1
	s.row.wanted = make(selection, s.width)
	for _, column := range columns {
		if column >= 0 {
			s.row.wanted[column] = true
		}
	}
	if s.onKeep != nil {
		s.onKeep(s.row.wanted)
	}
}

// cells holds the wanted cells of some rows, end to end.
type cells struct {
	wanted selection
	width  int
	text   []byte
	ends   []int32
	lines  []int
}

func appendRow[Text string | []byte](c *cells, fields []Text, line int) {
	for i := range c.width {
		if !c.wanted.has(i) {
			continue
		}
		if i < len(fields) {
			c.text = append(c.text, fields[i]...)
		}
		c.ends = append(c.ends, int32(len(c.text)))
	}
	c.lines = append(c.lines, line)
}

func (s *storedRows) fill(c *cells) error {
	if len(s.loaded) == 0 {
		return s.decodeInto(c)
	}
	*c, s.loaded[0] = s.loaded[0], cells{}
	s.loaded = s.loaded[1:]
	return nil
}

func (s *storedRows) decodeInto(c *cells) error {
	*c = cells{s.row.wanted, s.width, c.text[:0], c.ends[:0], c.lines[:0]}
	for _, row := range s.head {
		appendRow(c, row.Fields, row.Line)
	}
	for s.head = nil; !s.ended && len(c.text)+len(c.ends)+len(c.lines) < storedBlockBytes; {
		err := s.decode(&s.row)
		if s.ended = err == io.EOF; err == nil && s.unwanted > 0 {
			s.unwanted--
		} else if err == nil {
			appendRow(c, s.row.fields, s.row.line)
		} else if !s.ended {
			return err
		}
	}
	if len(c.lines) > 0 {
		return nil
	}
	if s.onEnd != nil {
		s.onEnd(s.row.wanted)
	}
	return io.EOF
}

func (s *storedRows) preload(ctx context.Context) error {
	for ctx.Err() == nil {
		var c cells
		if err := s.decodeInto(&c); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		s.loaded = append(s.loaded, c)
	}
	return ctx.Err()
}

func (b *Block) scanStored() bool {
	c := &b.cells
	if b.row == len(c.lines) {
		return false
	}
	b.Fields, b.Line = slices.Grow(b.Fields[:0], c.width)[:c.width], c.lines[b.row]
	b.row++
	start := int32(0)
	if b.cell > 0 {
		start = c.ends[b.cell-1]
	}
	for i := range b.Fields {
		end := start
		if c.wanted.has(i) {
			end = c.ends[b.cell]
			b.cell++
		}
		b.Fields[i], start = c.text[start:end:end], end
	}
	return true
}
