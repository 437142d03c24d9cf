package table

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// sharedStrings holds the text cells of a whole workbook. Most belong to unused
// columns, so a large table goes to disk.
type sharedStrings struct {
	text   stream.Spool
	bounds stream.Spool // eight bytes for the start of each string, and for the end of the last
}

func (w *workbook) readStrings(part string) error {
	if part == "" {
		return nil
	}
	stream, err := w.stream(part)
	if err != nil {
		return err
	}
	var value, scratch []byte
	for s := &w.strings; ; {
		if _, err := s.bounds.Write(binary.LittleEndian.AppendUint64(scratch[:0], uint64(s.text.Size()))); err != nil {
			return err
		}
		if _, err := stream.find("si"); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		if value, err = stream.appendValue(value[:0]); err != nil {
			return err
		}
		scratch = appendUnescaped(scratch[:0], value)
		if _, err := s.text.Write(scratch); err != nil {
			return err
		}
	}
}

// append appends the string with the given number.
func (s *sharedStrings) append(dst, number []byte) ([]byte, error) {
	i, err := strconv.ParseUint(string(number), 10, 32)
	if err != nil || int64(i+2)*8 > s.bounds.Size() {
		return nil, stream.Damaged("xlsx", fmt.Errorf("there is no shared string %.20q", number))
	}
	var bounds [16]byte
	if _, err := s.bounds.ReadAt(bounds[:], int64(i)*8); err != nil {
		return nil, err
	}
	start := binary.LittleEndian.Uint64(bounds[:])
	length := int(binary.LittleEndian.Uint64(bounds[8:]) - start)
	if length == 0 {
		return dst, nil
	}
	dst = slices.Grow(dst, length)[:len(dst)+length]
	_, err = s.text.ReadAt(dst[len(dst)-length:], int64(start))
	return dst, err
}

func (s *sharedStrings) close() {
	s.text.Close()
	s.bounds.Close()
}

// A numberStyle is the part of a cell's format that changes what it means.
type numberStyle struct {
	isDate bool   // a spreadsheet may have turned 1.5 into the first of May
	digits int    // 3 for the format 000, which gives ids their leading zeros
	unit   string // km for the format 0.0 "km"
}

func (w *workbook) readStyles(part string) error {
	if part == "" {
		return nil
	}
	type numberFormat struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []numberFormat `xml:"numFmts>numFmt"`
		Cells  []numberFormat `xml:"cellXfs>xf"`
	}
	if err := readPart(w, part, &styles); err != nil {
		return err
	}
	custom := map[int]numberStyle{}
	for _, f := range styles.Custom {
		custom[f.ID] = styleOf(f.Code)
	}
	for _, f := range styles.Cells {
		style, ok := custom[f.ID]
		if !ok { // the built-in dates and times, East Asian ones included
			style.isDate = f.ID >= 14 && f.ID <= 22 || f.ID >= 27 && f.ID <= 36 || f.ID >= 45 && f.ID <= 47 || f.ID >= 50 && f.ID <= 58
		}
		w.styles = append(w.styles, style)
	}
	return nil
}

func styleOf(code string) numberStyle {
	if len(code) > 1 && len(code) <= 30 && strings.Trim(code, "0") == "" {
		return numberStyle{digits: len(code)}
	}
	code, _, _ = strings.Cut(code, ";") // the rest is for negative numbers, zero and text
	var symbols, literal []byte
	for i := 0; i < len(code); i++ {
		switch c := code[i]; c {
		case '"':
			text, _, _ := strings.Cut(code[i+1:], `"`)
			literal, i = append(literal, text...), i+len(text)+1
		case '[':
			text, _, _ := strings.Cut(code[i+1:], "]")
			if i += len(text) + 1; strings.Trim(text, "hms") == "" { // elapsed time, not a colour
				symbols = append(symbols, text...)
			}
		case '\\', '_', '*':
			if i++; c == '\\' && i < len(code) {
				literal = append(literal, code[i])
			}
		default:
			symbols = append(symbols, c)
		}
	}
	return numberStyle{isDate: bytes.ContainsAny(symbols, "dmyhsDMYHS"), unit: field.Unit(string(bytes.TrimSpace(literal)))}
}

func (s numberStyle) append(dst, number []byte) []byte {
	switch {
	case s.isDate:
		dst = append(dst, "date or time "...)
	case s.unit != "":
		return append(append(append(dst, number...), ' '), s.unit...)
	case len(number) < s.digits && len(bytes.Trim(number, "0123456789")) == 0:
		dst = append(dst, strings.Repeat("0", s.digits-len(number))...)
	}
	return append(dst, number...)
}
