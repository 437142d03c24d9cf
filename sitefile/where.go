package sitefile

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
	"github.com/earshot-graph/earshot/internal/read/table"
)

// A filter keeps the rows that have one of some values in a column.
type filter struct {
	column int
	values []string
}

func (s *schema) findFilters(conditions []string) error {
	for _, condition := range conditions {
		name, value, ok := strings.Cut(condition, "=")
		if !ok || strings.TrimSpace(name) == "" || strings.ContainsAny(name[len(name)-1:], "!<>") || strings.HasPrefix(value, "=") {
			return refuse("write it like radio=LTE", "{where=%q} is not COLUMN=VALUE", condition)
		}
		column, err := s.find(heading.Where, name, nil)
		if err != nil {
			return err
		}
		at := slices.IndexFunc(s.filters, func(f filter) bool { return f.column == column })
		if at < 0 {
			at, s.filters = len(s.filters), append(s.filters, filter{column: column})
		}
		s.filters[at].values = append(s.filters[at].values, string(trimmed([]byte(value))))
	}
	return nil
}

// trimmed drops the spaces around a cell, and the zeros that end a fraction: one
// format has 2.0 where another has 2.
func trimmed(cell []byte) []byte {
	cell, _ = stream.UTF8(cell)
	cell = bytes.TrimSpace(cell)
	if bytes.Count(cell, []byte(".")) == 1 && len(cell) > 1 && len(bytes.Trim(cell, "-0123456789.")) == 0 {
		return bytes.TrimSuffix(bytes.TrimRight(cell, "0"), []byte("."))
	}
	return cell
}

// leavesOut reports whether a filter rejects a row. One of the wrong shape is
// kept, to be reported: its cells may be in the wrong columns.
func (s *schema) leavesOut(cells [][]byte) bool {
	if s.filters == nil || !s.fits(cells) {
		return false
	}
	return slices.ContainsFunc(s.filters, func(f filter) bool {
		cell := trimmed(cells[f.column])
		return !slices.ContainsFunc(f.values, func(value string) bool { return value == string(cell) })
	})
}

// kept returns the first rows without those that the filters leave out.
func (s *schema) kept() header {
	h := s.header
	h.rows = slices.DeleteFunc(slices.Clone(h.rows), func(row table.Row) bool {
		return slices.ContainsFunc(s.filters, func(f filter) bool {
			return f.column >= len(row.Fields) || !slices.Contains(f.values, string(trimmed([]byte(row.Fields[f.column]))))
		})
	})
	return h
}

// nothingKept shows what the filters' columns do hold.
func (s *schema) nothingKept() error {
	const most = 8
	var held []string
	for _, f := range s.filters {
		var values []string
		for _, text := range s.cells(f.column) {
			if quoted := strconv.Quote(excerpt(strings.TrimSpace(text))); len(values) < most && !slices.Contains(values, quoted) {
				values = append(values, quoted)
			}
		}
		if values == nil {
			values = []string{`""`}
		}
		held = append(held, fmt.Sprintf("%s has values such as %s", s.label(f.column), strings.Join(values, ", ")))
	}
	return refuse(message.Plain(strings.Join(held, ", and ")), "no row is as {where} asks")
}
