package table

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strconv"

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
		if value, _, err = stream.appendValue(value[:0]); err != nil {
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

func (w *workbook) readStyles(part string) error {
	if part == "" {
		return nil
	}
	type declared struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []declared `xml:"numFmts>numFmt"`
		Cells  []declared `xml:"cellXfs>xf"`
	}
	if err := readPart(w, part, &styles); err != nil {
		return err
	}
	formats := map[int]*numberFormat{}
	for _, f := range styles.Custom {
		formats[f.ID] = new(parseFormat(f.Code))
	}
	for _, f := range styles.Cells {
		if formats[f.ID] == nil {
			formats[f.ID] = new(builtInFormat(f.ID))
		}
		w.styles = append(w.styles, formats[f.ID])
	}
	return nil
}
