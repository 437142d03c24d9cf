package sitefile

import (
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/delimited"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/table"
)

// A rowWidth says how many cells a row may have. A wrong number is often the only
// sign that cells have slipped into other columns.
type rowWidth struct {
	separator byte // 0 in a format with real columns
	width     int  // the cells of a full row
	least     int  // those of a row that lacks only unused ones
	ragged    bool // a row may have more
	strict    bool // not even empty ones

	numbers, words []bool // the columns in which the first full rows have nothing else
}

// settleWidth allows extra cells where they cannot be a sign of shifted ones:
// in a format with real columns, and in words that end a row of spaced numbers.
func (s *schema) settleWidth(opts Options) {
	needed := max(slices.Max(s.valueColumns()), s.id) + 1
	most := func(match func(cells []string) bool) bool {
		return 2*count(s.rows, func(row table.Row) bool { return match(row.Fields) }) > len(s.rows)
	}
	// A stray separator pushes an empty last cell out, and moves the numbers with it.
	s.strict = needed < len(s.names) && most(func(cells []string) bool { return len(cells) == len(s.names) })
	if s.separator == delimited.Spaces && !s.inFile && opts.X+opts.Lon != "" {
		s.ragged = needed < len(s.names) && most(func(cells []string) bool {
			return len(cells) >= needed && count(cells[:needed], field.IsValue) == needed
		})
	}
	s.width, s.least = len(s.names), slices.Max(s.usedColumns())+1
	if s.separator == 0 || s.ragged {
		s.width, s.ragged = s.least, true
	} else if s.least < s.width {
		s.settleKinds()
	}
}

func (s *schema) settleKinds() {
	const most = 20
	full := header{rows: slices.DeleteFunc(slices.Clone(s.rows), func(row table.Row) bool { return len(row.Fields) < s.width })}
	full.rows = full.rows[:min(len(full.rows), most)]
	s.numbers, s.words = make([]bool, s.width), make([]bool, s.width)
	for column := range s.width {
		cells := full.cells(column)
		values := count(cells, field.IsValue)
		s.numbers[column], s.words[column] = values > 0 && values == len(cells), values == 0 && len(cells) > 0
		if s.numbers[column] && s.separator == delimited.Spaces { // which leave no gap where a number is missing
			s.least = max(s.least, column+1)
		}
	}
}

func (s *rowWidth) fits(cells [][]byte) bool {
	if len(cells) < s.width {
		return len(cells) >= s.least && !s.slipped(cells)
	}
	return len(cells) == s.width || s.ragged || !s.strict && delimited.Blank(cells[s.width:])
}

// slipped reports whether a cell of a short row looks like those of the next column, and unlike its own.
func (s *rowWidth) slipped(cells [][]byte) bool {
	for column, cell := range cells {
		switch text := strings.TrimSpace(string(cell)); {
		case s.words[column] && s.numbers[column+1] && strings.Contains(text, ".") && field.IsValue(text):
			return true
		case s.numbers[column] && s.words[column+1] && len(text) > len("n/a") && !field.IsValue(text):
			return true
		}
	}
	return false
}

func (s *rowWidth) wrongWidth(cells int) *fault {
	hint := message.Text("complete the row, ")
	switch {
	case cells < s.width:
	case s.separator == ',':
		hint = "put quotes around text with commas and write decimals with a point, "
	default:
		hint = "put quotes around text that holds the separator, "
	}
	return &fault{problem: message.Sprintf("expected %d fields and found %d", s.width, cells), hint: hint + skipHint}
}
