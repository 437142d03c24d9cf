package sitefile

import (
	"bytes"
	"fmt"
	"slices"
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

// findFilters reads the conditions of an option. A row meets them if all the filters accept it.
func (h header) findFilters(option heading.Role, conditions []string) (filters []filter, _ error) {
	for _, condition := range conditions {
		name, value, ok := strings.Cut(condition, "=")
		if !ok || strings.TrimSpace(name) == "" || strings.ContainsAny(name[len(name)-1:], "!<>") || strings.HasPrefix(value, "=") {
			return nil, refuse("write it like radio=LTE", "{%s=%q} is not COLUMN=VALUE", option, condition)
		}
		column, err := h.find(option, name, nil)
		if err != nil {
			return nil, err
		}
		at := slices.IndexFunc(filters, func(f filter) bool { return f.column == column })
		if at < 0 {
			at, filters = len(filters), append(filters, filter{column: column})
		}
		filters[at].values = append(filters[at].values, string(trimmed([]byte(value))))
	}
	return filters, nil
}

func (f filter) accepts(cell []byte) bool {
	cell = trimmed(cell)
	return slices.ContainsFunc(f.values, func(value string) bool { return value == string(cell) })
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
	return slices.ContainsFunc(s.filters, func(f filter) bool { return !f.accepts(cells[f.column]) })
}

// kept returns the first rows without those that the filters leave out.
func (s *schema) kept() header {
	h := s.header
	h.rows = slices.DeleteFunc(slices.Clone(h.rows), func(row table.Row) bool {
		return slices.ContainsFunc(s.filters, func(f filter) bool {
			return f.column >= len(row.Fields) || !f.accepts([]byte(row.Fields[f.column]))
		})
	})
	return h
}

func (s *schema) nothingKept() error {
	return refuse(message.Plain(s.held(s.filters, s.cells)), "no row is as {where} asks")
}

// held shows what the filters' columns do hold.
func (h header) held(filters []filter, cells func(column int) []string) string {
	const most = 8
	var held []string
	for _, f := range filters {
		var values []string
		for _, text := range cells(f.column) {
			if text = excerpt(strings.TrimSpace(text)); text != "" && len(values) < most && !slices.Contains(values, text) {
				values = append(values, text)
			}
		}
		if values == nil {
			values = []string{""}
		}
		held = append(held, fmt.Sprintf("%s has values such as %s", h.label(f.column), message.List(values, most, strings.Clone)))
	}
	return strings.Join(held, ", and ")
}
