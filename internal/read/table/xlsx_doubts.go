package table

import (
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

const recalculate = "open the workbook in a spreadsheet, recalculate it and save it"

// columnDoubts is what a sheet's cells show about one column, beyond their values.
type columnDoubts struct {
	zeros, others int    // formulas, by their saved values
	lostRow       int    // the first that is empty but for a formula without a value
	format        string // the first that shows something that is not read
	formatRow     int
}

// warn adds the warnings about the kept columns.
func (d *sheetRows) warn(t *Reader, wanted selection) {
	for column, c := range d.doubts {
		if !wanted.has(column) {
			continue
		}
		// Libraries that write workbooks save 0 for every formula.
		if c.zeros > 0 && c.others == 0 && (c.zeros > 1 || d.isStale) {
			t.Warn("every formula in column %s has the value 0, so they were probably never calculated; %s", columnName(column), recalculate)
		}
		if c.lostRow > 0 {
			t.Warn("row %d was left out as empty, but has a formula in column %s that was never calculated; %s", c.lostRow, columnName(column), recalculate)
		}
		if c.format != "" && !d.verbatim {
			t.Warn("cell %s%d has the number format %.60q, and only its stored number was read; if the format changes the meaning, write that in the cell", columnName(column), c.formatRow, c.format)
		}
	}
}

// whyEmpty reads a sheet again, for a formula in a cell or a merge around it.
func (w *workbook) whyEmpty(s sheet, line, column int) (problem, hint message.Text) {
	xml, err := w.stream(s.part)
	if err != nil {
		return "", ""
	}
	d := &sheetRows{workbook: w, xmlStream: xml}
	for {
		start, err := d.find("row", "mergeCell")
		if err != nil {
			return "", ""
		}
		if start.Name.Local == "mergeCell" {
			merged := stream.Attribute(start.Attr, "ref")
			first, last, _ := strings.Cut(merged, ":")
			top, left := rowOf(first), columnOf(first, -1)
			if top <= line && line <= rowOf(last) && left <= column && column <= columnOf(last, -1) && (top != line || left != column) {
				return message.Sprintf("is empty, since it lies in the merged cells %.20s and only %.10s holds their value", merged, first), "unmerge them, and fill each cell"
			}
		} else if d.readRow(start, &record{wanted: selection{}}) != nil {
			return "", ""
		} else if d.line == line && d.isUncalculated(column) {
			return "is a formula without a saved value", recalculate
		}
	}
}

func rowOf(reference string) int {
	row, _ := strconv.Atoi(reference[len(strings.TrimRight(reference, "0123456789")):])
	return row
}

// columnName returns the letters of a column, from 0.
func columnName(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return columnName(column/26-1) + columnName(column%26)
}
