package export

import (
	"bytes"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

func csvRows(w io.Writer, t Table, opts Options) (RowWriter, error) {
	return delimitedRows(w, t, opts, ',')
}

func tsvRows(w io.Writer, t Table, opts Options) (RowWriter, error) {
	return delimitedRows(w, t, opts, '\t')
}

func delimitedRows(w io.Writer, t Table, opts Options, separator byte) (RowWriter, error) {
	var header []byte
	for _, c := range t.Columns {
		header = append(escapeID(append(header, c.Name...), len(header), opts.RawIDs), separator)
	}
	header[len(header)-1] = '\n'
	textIDs := t.IDs != nil && !t.IDs.Numbered()
	return newTextRows(w, string(header), func(dst []byte, columns []Values) []byte {
		for row := range rowsIn(columns) {
			for i := range columns {
				switch values := &columns[i]; t.Columns[i].Kind {
				case Real:
					if v := values.Reals[row]; v <= math.MaxFloat64 {
						dst = decimal.Append(dst, v)
					}
				case Count:
					dst = decimal.AppendUint(dst, uint64(values.Ints[row]))
				case Text:
					dst = escapeID(append(dst, values.textAt(row)...), len(dst), opts.RawIDs)
				case Flag:
					dst = strconv.AppendBool(dst, values.Ints[row] != 0)
				case Site:
					if start := len(dst); values.Ints[row] >= 0 {
						if dst = t.IDs.Append(dst, values.Ints[row]); textIDs {
							dst = escapeID(dst, start, opts.RawIDs)
						}
					}
				}
				dst = append(dst, separator)
			}
			dst[len(dst)-1] = '\n'
		}
		return dst
	})
}

// escapeID makes the id at dst[start:] safe as a cell.
func escapeID(dst []byte, start int, raw bool) []byte {
	if !raw && isFormula(dst[start:]) {
		dst = slices.Insert(dst, start, '\'')
	}
	if !needsQuotes(dst[start:]) {
		return dst
	}
	// Build the quoted cell behind the id, then move it down.
	id, end := dst[start:], len(dst)
	dst = append(dst, '"')
	for _, c := range id {
		if dst = append(dst, c); c == '"' {
			dst = append(dst, c)
		}
	}
	dst = append(dst, '"')
	return append(dst[:start], dst[end:]...)
}

// needsQuotes includes semicolons and tabs, at which some spreadsheets would
// start a new cell, and so perhaps a formula.
func needsQuotes(id []byte) bool {
	for _, c := range id {
		switch c {
		case ',', '"', '\n', '\r', ';', '\t':
			return true
		}
	}
	return false
}

// isFormula reports whether id is to be neutralised with a leading apostrophe.
// It looks past apostrophes, so that no two ids are written alike.
func isFormula(id []byte) bool {
	if len(id) == 0 || id[0] > '@' {
		return false
	}
	if id = bytes.TrimLeft(id, "' "); len(id) == 0 {
		return false
	}
	switch id[0] {
	case '+', '-':
		_, err := decimal.Parse(id)
		return err != nil
	case '=', '@', '\t', '\r', '\n':
		return true
	}
	return false
}

// OriginalID returns the id that is written as cell, and whether cell is a
// neutralised id at all.
func OriginalID(cell []byte) (id []byte, ok bool) {
	if len(cell) == 0 || cell[0] != '\'' {
		return nil, false
	}
	return cell[1:], isFormula(cell[1:])
}

// SiteIn finds the site that a cell of a user's file names. The id may have spaces
// around it and, unless raw, may have been neutralised.
func SiteIn(cell []byte, find func(id []byte) (int, bool), raw bool) (site int, ok bool) {
	if id, neutralised := OriginalID(cell); neutralised && !raw {
		if site, ok := find(id); ok {
			return site, true
		}
	}
	if site, ok := find(cell); ok {
		return site, true
	}
	cell, _ = stream.UTF8(cell)
	if site, ok := find(cell); ok {
		return site, true
	}
	return find(bytes.TrimSpace(cell))
}
