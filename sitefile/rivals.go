package sitefile

import (
	"bytes"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/table"
)

// rivals returns the candidates for a role that are worth a question: not those that are empty
// in the first rows, or the same as another. Only the id can do without any.
func (h header) rivals(r heading.Role, columns []int) (rivals []int) {
	for _, column := range columns {
		isSame := func(other int) bool {
			return !slices.ContainsFunc(h.rows, func(row table.Row) bool { return row.At(column) != row.At(other) })
		}
		// Ranges that are one value throughout may be defaults, and differ further down.
		isDefault := r == heading.Range && len(slices.Compact(h.cells(column))) <= 1
		if !h.isEmpty(column) && (len(h.rows) == 0 || isDefault || !slices.ContainsFunc(rivals, isSame)) {
			rivals = append(rivals, column)
		}
	}
	if rivals == nil && r != heading.ID {
		return columns
	}
	return rivals
}

// isEmpty reports whether there are several rows, and the first have nothing in a column.
func (h header) isEmpty(column int) bool {
	return len(h.rows) > 1 && !slices.ContainsFunc(h.rows, func(row table.Row) bool { return strings.TrimSpace(row.At(column)) != "" })
}

// pairIsEmpty reports whether every candidate for two roles is empty in the first rows.
func (h header) pairIsEmpty(a, b heading.Role) bool {
	first, _ := h.candidates(a)
	second, _ := h.candidates(b)
	return count(first, h.isEmpty)+count(second, h.isEmpty) == len(first)+len(second)
}

// A spareColumn could have had a role, but the first rows showed it to be no rival.
type spareColumn struct {
	role   heading.Role
	column int
	used   int // the column that has the role, or none
}

// noteSpares records the candidates for a role that have none. No flag has named its column.
func (s *schema) noteSpares(r heading.Role, used int, taken map[int]heading.Role) {
	columns, _ := s.candidates(r)
	for _, column := range columns {
		if column != used && taken[column] == "" {
			s.spares = append(s.spares, spareColumn{r, column, used})
		}
	}
}

// checkSpares stops the run at a row in which a spare column has a value of its own, since the choice was then a guess.
func (s *schema) checkSpares(cells [][]byte) *fault {
	for _, spare := range s.spares {
		cell := cellAt(cells, spare.column)
		if len(bytes.TrimSpace(cell)) == 0 || spare.used != none && bytes.Equal(cell, cells[spare.used]) {
			continue
		}
		other := message.Text("confirm the columns that were read with their flags")
		if spare.used != none {
			other = message.Sprintf("use {%s=%s}", spare.role, s.argument(spare.used))
		} else if spare.role == heading.ID {
			other = "use {row-ids}"
		}
		return &fault{
			label: s.label(spare.column), value: string(cell), column: spare.column, fatal: true,
			problem: message.Sprintf("shows that this could be the %s column, though the first rows did not", spare.role),
			hint:    message.Sprintf("if it is, use {%s=%s}; if not, %s", spare.role, s.argument(spare.column), other),
		}
	}
	return nil
}
