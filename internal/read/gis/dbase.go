package gis

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A dBase reads the .dbf of a Shapefile.
type dBase struct {
	r           *bufio.Reader
	count, read int
	fields      []dBaseField
	decode      func([]byte) []byte
	record      []byte
	text        []byte
}

type dBaseField struct {
	kind       byte
	start, end int // in a record
}

func (l *Layer) openDBase(data *io.SectionReader, beside companions, opts Options) (*dBase, error) {
	const entry = 32 // bytes in the header's first part, and for each field
	damaged := stream.Refuse(stream.CopyAgain, "the header of the .dbf is damaged")
	d := &dBase{r: bufio.NewReaderSize(io.NewSectionReader(data, 0, data.Size()), 64<<10)}
	first, err := d.r.Peek(entry)
	if err != nil {
		return nil, stream.Damaged(".dbf", err)
	}
	header := make([]byte, binary.LittleEndian.Uint16(first[8:]))
	if _, err := io.ReadFull(d.r, header); err != nil {
		return nil, stream.Damaged(".dbf", err)
	} else if len(header) < entry {
		return nil, damaged
	}
	d.count, d.record = int(binary.LittleEndian.Uint32(header[4:])), make([]byte, binary.LittleEndian.Uint16(header[10:]))
	if d.decode, err = l.dBaseDecoder(header[29], beside, opts); err != nil {
		return nil, err
	}
	l.Names = []string{}
	var entries [][]byte
	for rest := header[entry:]; len(rest) >= entry && rest[0] != '\r'; rest = rest[entry:] {
		entries = append(entries, rest[:entry])
	}
	at, widthOf := 1, dBaseWidths(entries, len(d.record)) // after the mark of deletion
	for _, e := range entries {
		kind, width := e[11], widthOf(e)
		name, _, _ := bytes.Cut(e[:11], []byte{0})
		name, _ = stream.UTF8(d.decode(name))
		l.Names, d.fields = append(l.Names, strings.TrimSpace(string(name))), append(d.fields, dBaseField{kind, at, at + width})
		at += width
	}
	if at > len(d.record) {
		return nil, damaged
	}
	if int64(d.count)*int64(len(d.record)) > data.Size()-int64(len(header)) {
		return nil, stream.Damaged(".dbf", io.ErrUnexpectedEOF)
	}
	return d, nil
}

// dBaseWidths returns how to read a field's width from its entry. Clipper stores one over 255
// with the byte for the decimals, where others leave any number. The size of a record tells which.
func dBaseWidths(entries [][]byte, size int) func(entry []byte) int {
	short := func(entry []byte) int { return int(entry[16]) }
	long := func(entry []byte) int {
		if entry[11] != 'C' {
			return short(entry)
		}
		return int(binary.LittleEndian.Uint16(entry[16:]))
	}
	needed := 1
	for _, entry := range entries {
		needed += long(entry)
	}
	if needed > size {
		return short
	}
	return long
}

// next moves to the next record, or returns io.EOF.
func (d *dBase) next() (deleted bool, err error) {
	if d.read == d.count {
		return false, io.EOF
	}
	if _, err := io.ReadFull(d.r, d.record); err != nil {
		return false, stream.Damaged(".dbf", err)
	}
	d.read++
	return d.record[0] == '*', nil
}

func (d *dBase) fill(row Row) {
	for column, f := range d.fields {
		if row.Wants(column) {
			row.Set(column, d.cell(f.kind, d.record[f.start:f.end]))
		}
	}
}

func (d *dBase) cell(kind byte, raw []byte) []byte {
	text, _, _ := bytes.Cut(raw, []byte{0})
	text = bytes.Trim(text, " ")
	out := d.text[:0]
	switch {
	case kind == 'C':
		return d.decode(text)
	case kind == 'N' || kind == 'F':
		out = appendDBaseNumber(out, text)
	case kind == 'L' && bytes.ContainsAny(text, "TtYy"):
		out = append(out, "true"...)
	case kind == 'L' && bytes.ContainsAny(text, "FfNn"):
		out = append(out, "false"...)
	case kind == 'L', kind == 'D' && len(bytes.Trim(text, "0")) == 0:
	case kind == 'D' && len(text) == 8:
		out = fmt.Appendf(out, "%s-%s-%s", text[:4], text[4:6], text[6:])
	// The rest are FoxPro's.
	case kind == 'I' && len(raw) == 4:
		out = strconv.AppendInt(out, int64(int32(binary.LittleEndian.Uint32(raw))), 10)
	case kind == 'B' && len(raw) == 8:
		out = field.AppendFloat(out, float64At(raw, 0))
	case kind == 'Y' && len(raw) == 8:
		out = field.AppendFloat(out, float64(int64(binary.LittleEndian.Uint64(raw)))/1e4)
	case len(bytes.Trim(raw, " \x00")) == 0:
	case kind == 'T' && len(raw) == 8:
		const dayOf1970 = 2440588 // as a Julian day number
		day, milliseconds := int64(binary.LittleEndian.Uint32(raw)), int64(binary.LittleEndian.Uint32(raw[4:]))
		out = time.UnixMilli((day-dayOf1970)*86_400_000+milliseconds).UTC().AppendFormat(out, "2006-01-02T15:04:05.999")
	default:
		out = fmt.Appendf(out, "a value of the dBASE type %q", kind)
	}
	d.text = out
	return out
}

// appendDBaseNumber drops the zeros and the noise that fill a number's fixed decimals.
// Stars stand for no value. Some writers use the decimal comma of their language.
func appendDBaseNumber(dst, text []byte) []byte {
	if len(text) == 0 || text[0] == '*' {
		return dst
	}
	dst = append(dst, text...)
	point := bytes.IndexAny(dst, ".,")
	if point < 0 {
		return dst
	}
	if dst[point] = '.'; point > 0 && len(bytes.TrimRight(dst[point+1:], "0")) == 0 {
		return dst[:point]
	}
	if value, err := strconv.ParseFloat(string(dst), 64); err == nil {
		return field.AppendFloat(dst[:0], value)
	}
	return append(dst[:0], text...)
}
