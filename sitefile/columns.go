package sitefile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
)

// none is the column of a role that has no column.
const none = -1

// label is how messages refer to a column; it is empty for none.
func (h header) label(column int) string {
	switch {
	case column == none:
		return ""
	case h.names[column] == "":
		return fmt.Sprintf("column %d", column+1)
	}
	return excerpt(strings.Join(strings.Fields(h.names[column]), " "))
}

// String lists the columns, for messages.
func (h header) String() string {
	if strings.Join(h.names, "") == "" {
		return fmt.Sprintf("there is no header, and the columns are 1 to %d", len(h.names))
	}
	return "the columns are " + message.List(h.names, 30, excerpt)
}

// cells returns what the first rows have in a column, without the empty cells.
func (h header) cells(column int) (cells []string) {
	for _, row := range h.rows {
		if strings.TrimSpace(row.At(column)) != "" {
			cells = append(cells, row.Fields[column])
		}
	}
	return cells
}

func (h header) matching(match func(column int, name string) bool) (columns []int) {
	for i, name := range h.names {
		if match(i, name) {
			columns = append(columns, i)
		}
	}
	return columns
}

// called returns the columns with this name: as it is, or else in any case, or
// else with any punctuation.
func (h header) called(want string) []int {
	want = strings.TrimSpace(want)
	columns := h.matching(func(_ int, name string) bool { return strings.EqualFold(name, want) })
	if same := h.matching(func(_ int, name string) bool { return name == want }); same != nil {
		return same
	}
	if wanted := heading.Words(want); columns == nil && wanted != nil && strings.Trim(want, "0123456789") != "" {
		return h.matching(func(_ int, name string) bool { return slices.Equal(heading.Words(name), wanted) })
	}
	return columns
}

// candidates returns the columns that could have role r without a flag, and how
// well the best of them fits.
func (h header) candidates(r heading.Role) (_ []int, best heading.Fit) {
	if n := len(h.names); !h.inFile && (n == 2 || n == 3) && h.names[0] == "" && !slices.ContainsFunc(h.rows[0].Fields, isPosition) {
		if column := slices.Index([]heading.Role{heading.X, heading.Y, heading.Range}[:n], r); column >= 0 {
			return []int{column}, heading.Exact
		}
	}
	var points []int
	if r == heading.Geometry {
		var form field.Form
		if points, form = h.pointColumns(); points != nil && form != field.WellKnown {
			return points, heading.Loose
		}
	}
	fits := make([]heading.Fit, len(h.names))
	for i := range h.names {
		if named, f := h.roleOf(i); named == r && !h.hidden[i] && (f == heading.Exact && r != heading.Geometry || h.holdsValues(i)) {
			fits[i] = f
		}
		if fits[i] == heading.NoFit && slices.Contains(points, i) {
			fits[i] = heading.Loose
		}
		best = max(best, fits[i])
	}
	// lat comes before lat_error, but max_range is as likely to be meant as range.
	return h.matching(func(i int, _ string) bool { return fits[i] != heading.NoFit && (fits[i] == best || r == heading.Range) }), best
}

func (h header) holdsValues(column int) bool {
	cells := h.cells(column)
	return cells == nil || slices.ContainsFunc(cells, isValue)
}

// roleOf returns the role that a column's name suggests. That of a nested field is in its last part.
func (h header) roleOf(column int) (heading.Role, heading.Fit) {
	name := h.names[column]
	if column < len(h.nested) && h.nested[column] {
		if r, fit := heading.RoleOf(name[strings.LastIndexByte(name, '.')+1:]); fit == heading.Exact {
			return r, fit
		}
	}
	return heading.RoleOf(name)
}

// isDistinct reports whether each of the first rows has a value of its own in a column.
func (h header) isDistinct(column int) bool {
	cells := h.cells(column)
	slices.Sort(cells)
	return len(slices.Compact(cells)) == len(h.rows)
}

// wholeNumbers returns a column's first cells, if all are numbers like those of rows.
func (h header) wholeNumbers(column int) (numbers []int, ok bool) {
	for _, text := range h.cells(column) {
		n, err := strconv.Atoi(string(trimmed([]byte(text))))
		if err != nil || n < 0 {
			return nil, false
		}
		numbers = append(numbers, n)
	}
	return numbers, numbers != nil
}

// argument returns what to type after a flag to pick a column: its name if that is simple, or else its number.
func (h header) argument(column int) string {
	name := h.names[column]
	isOdd := func(c rune) bool { return c != '_' && c != '.' && !unicode.IsLetter(c) && !unicode.IsDigit(c) }
	if name == "" || name != excerpt(name) || strings.ContainsFunc(name, isOdd) || len(h.called(name)) != 1 {
		return strconv.Itoa(column + 1)
	}
	return name
}

// holdsLocators reports whether most of a column's first cells are Maidenhead locators.
func (h header) holdsLocators(column int) bool {
	cells := h.cells(column)
	return 2*count(cells, func(text string) bool {
		_, err := field.ReadLocator(text)
		return err == nil
	}) > len(cells)
}

// likelyPosition returns further advice for a table whose names give no position, or "".
func (h header) likelyPosition() message.Text {
	hasDecimals := func(column int) bool {
		cells := h.cells(column)
		return 2*count(cells, func(text string) bool { return field.IsValue(text) && strings.Contains(text, ".") }) > len(cells)
	}
	for column := range h.names {
		if h.holdsLocators(column) {
			return message.Sprintf("; if %s holds Maidenhead locators, use {geometry=%s}", h.label(column), h.argument(column))
		}
		if column+2 < len(h.names) && hasDecimals(column) && hasDecimals(column+1) && hasDecimals(column+2) {
			return message.Sprintf("; points in space need their third coordinate too, as in {x=%d} {y=%d} {z=%d}", column+1, column+2, column+3)
		}
	}
	return ""
}

// find returns the column for role r, or none. choice is the user's, if any.
// taken holds the columns that have a role, and is nil if the choice is part of a condition.
func (h header) find(r heading.Role, choice string, taken map[int]heading.Role) (int, error) {
	var columns []int
	if choice == "" {
		// Of several, those that have another role already are out.
		columns, _ = h.candidates(r)
		if len(columns) > 1 {
			columns = slices.DeleteFunc(columns, func(c int) bool { return taken[c] != "" })
		}
		columns = h.rivals(r, columns)
	} else if columns = h.called(choice); columns == nil {
		n, err := strconv.Atoi(choice)
		if err != nil || n < 1 || n > len(h.names) {
			return none, refuse("give a name{file=, or a number from 1}", "{%s=%q} matches no column (%v)", r, choice, h)
		}
		columns = []int{n - 1}
	}
	switch len(columns) {
	case 0:
		return none, nil
	case 1:
		return columns[0], nil
	}
	a, b, rest := columns[0], columns[1], ""
	if (r == heading.Lon || r == heading.Lat) && h.goesOnInMinutes(a) {
		return none, h.errSplitAngle(a)
	} else if taken == nil {
		rest = "=VALUE"
	}
	return none, refuse(message.Sprintf("choose with {%s=%d%s} or {%[1]s=%[4]d%[3]s}", r, a+1, rest, b+1),
		"both %q and %q could be the %s column", h.label(a), h.label(b), r)
}

// pairFit returns how well the names give both of two roles, or 0.5 for only one.
func (h header) pairFit(a, b heading.Role) float64 {
	_, fitA := h.candidates(a)
	_, fitB := h.candidates(b)
	if min(fitA, fitB) == heading.NoFit && max(fitA, fitB) != heading.NoFit {
		return 0.5
	}
	return float64(min(fitA, fitB))
}
