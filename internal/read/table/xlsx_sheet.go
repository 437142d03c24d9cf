package table

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A sheetRows decodes the rows of one sheet.
type sheetRows struct {
	*workbook
	*xmlStream
	line         int
	isFilled     bool  // the row is not empty
	uncalculated []int // its columns with a formula but no value
	value        []byte
	doubts       []columnDoubts
}

func (w *workbook) openSheet(t *Reader, s sheet, head int) error {
	part, err := w.stream(s.part)
	if err != nil {
		return err
	}
	d := &sheetRows{workbook: w, xmlStream: part}
	if err := t.store(d.next, head); err != nil {
		return err
	}
	t.stored.onEnd = func(wanted selection) { d.warn(t, wanted) }
	t.WhyEmpty = func(line, column int) (problem, hint message.Text) { return w.whyEmpty(s, line, column) }
	return nil
}

func (d *sheetRows) next(row *record) error {
	for {
		start, err := d.find("row")
		if err != nil {
			return err
		}
		if err := d.readRow(start, row); err != nil || d.isFilled {
			return err
		}
		for _, column := range d.uncalculated {
			doubts := d.doubtsOf(column)
			doubts.lostRow = cmp.Or(doubts.lostRow, d.line)
		}
	}
}

func (d *sheetRows) readRow(start xml.StartElement, row *record) error {
	stated, _ := strconv.ParseInt(stream.Attribute(start.Attr, "r"), 10, 32)
	d.line, d.isFilled, d.uncalculated = max(d.line+1, int(stated)), false, d.uncalculated[:0]
	row.reset(d.line)
	column := -1
	return d.children("c", func(c xml.StartElement) (err error) {
		if column = columnOf(stream.Attribute(c.Attr, "r"), column+1); column < 0 || column >= maxColumns {
			return stream.Damaged("xlsx", fmt.Errorf("row %d has more than %d columns", d.line, maxColumns))
		}
		var hasFormula bool
		if d.value, hasFormula, err = d.appendValue(d.value[:0]); hasFormula {
			d.noteFormula(c, column)
		}
		if err != nil || len(d.value) == 0 || d.isFilled && !row.Wants(column) {
			return err
		}
		field := row.at(column)
		*field, err = d.appendCell((*field)[:0], c, column)
		d.isFilled = d.isFilled || len(bytes.TrimSpace(*field)) > 0
		return err
	})
}

func (d *sheetRows) doubtsOf(column int) *columnDoubts {
	if missing := column + 1 - len(d.doubts); missing > 0 {
		d.doubts = append(d.doubts, make([]columnDoubts, missing)...)
	}
	return &d.doubts[column]
}

func (d *sheetRows) noteFormula(c xml.StartElement, column int) {
	switch {
	case len(d.value) == 0 && stream.Attribute(c.Attr, "t") != "str": // text may well be empty
		d.uncalculated = append(d.uncalculated, column)
	case string(d.value) == "0" && stream.Attribute(c.Attr, "t") != "b":
		d.doubtsOf(column).zeros++
	default:
		d.doubtsOf(column).others++
	}
}

func (d *sheetRows) isUncalculated(column int) bool { return slices.Contains(d.uncalculated, column) }

// columnOf returns the column, from 0, of a reference such as AB12.
func columnOf(reference string, otherwise int) int {
	letters := strings.TrimRight(reference, "0123456789")
	if letters == "" {
		return otherwise
	}
	n := 0
	for _, c := range []byte(letters) {
		if n = n*26 + int((c|' ')-'a') + 1; n > maxColumns {
			break
		}
	}
	return n - 1
}

// appendCell appends the value just read.
func (d *sheetRows) appendCell(dst []byte, c xml.StartElement, column int) ([]byte, error) {
	trimmed := bytes.TrimSpace(d.value)
	switch kind := stream.Attribute(c.Attr, "t"); kind {
	case "s":
		return d.strings.append(dst, trimmed)
	case "b":
		return strconv.AppendBool(dst, string(trimmed) == "1" || string(trimmed) == "true"), nil
	case "d":
		if !d.verbatim && bytes.IndexByte(trimmed, ':') == 2 { // as in appendTime
			dst = append(dst, 'T')
		}
		return append(dst, trimmed...), nil
	case "", "n":
		format := new(numberFormat)
		if style, _ := strconv.Atoi(stream.Attribute(c.Attr, "s")); style >= 0 && style < len(d.styles) {
			format = d.styles[style]
		}
		dst, isDoubtful := format.append(dst, trimmed, d.calendar)
		if isDoubtful && d.doubtsOf(column).format == "" {
			d.doubts[column].format, d.doubts[column].formatRow = format.code, d.line
		}
		return dst, nil
	}
	return appendUnescaped(dst, d.value), nil
}
