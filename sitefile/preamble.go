package sitefile

import (
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/delimited"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/table"
)

// maxSubheads is how many rows of units or further names may follow the header.
const maxSubheads = 3

// settlePreamble checks that no title is a site, and moves the rows of units and
// further names out of the data.
func (s *schema) settlePreamble(place string) error {
	for _, row := range s.titles {
		isSite := row.Width() <= len(s.names) && !table.IsComment(row.Fields[0])
		for _, text := range s.valueCells(row) {
			isSite = isSite && isValue(text)
		}
		if isSite {
			return &fault{line: row.Line, problem: "the row looks like a site, but stands above the header", hint: "move it down, or start it with # if it is a title"}
		}
	}
	if titles := slices.DeleteFunc(slices.Clone(s.titles), isCommentRow); len(titles) > 0 {
		s.Note("took %s for a title", span(place, titles))
	}
	if len(s.rows) == 0 && slices.ContainsFunc(s.titles, func(row table.Row) bool { return !isCommentRow(row) }) {
		s.Warn("the last row was taken for the header, so there are no sites")
	}
	for s.inFile && len(s.rows) > 0 && len(s.subheads) < maxSubheads {
		row := s.rows[0]
		switch {
		case s.isUnitsRow(row):
			s.Note("took %s %d for the units", place, row.Line)
			s.subheads = append(s.subheads, row)
		case isCommentRow(row) && !slices.ContainsFunc(s.valueCells(row), isValue) && len(row.Fields) != len(s.names):
		case strings.Trim(strings.Join(row.Fields, ""), "-=+: ") == "":
			s.Note("took %s %d, which has only dashes, for part of the header", place, row.Line)
		case s.separator == delimited.Bars && count(s.valueCells(row), isTypeName) == len(s.valueColumns()):
			s.Note("took %s %d for the types of the columns", place, row.Line)
		case s.isSecondHeader(row) && (s.hasSite() || !strings.ContainsAny(strings.Join(s.valueCells(row), ""), "0123456789")):
			s.Warn("%s %d has only words, and was taken for a second header", place, row.Line)
			s.subheads = append(s.subheads, row)
		default:
			return nil
		}
		s.rows = s.rows[1:]
	}
	return nil
}

// hasSite reports whether some first row has a number where sites have. Without one,
// a row of words with digits is more likely a site in a notation that is not known.
func (s *schema) hasSite() bool {
	return slices.ContainsFunc(s.rows, func(row table.Row) bool { return slices.ContainsFunc(s.valueCells(row), isValue) })
}

// isTypeName knows the types of numbers that DuckDB and Polars print under the names.
func isTypeName(text string) bool {
	return slices.Contains([]string{"double", "float", "int", "decimal", "f", "i", "u", "varchar", "str"}, strings.TrimRight(text, "0123456789(,)"))
}

func isCommentRow(row table.Row) bool { return table.IsComment(row.Fields[0]) }

// valueCells returns what a row has where a site has its numbers.
func (s *schema) valueCells(row table.Row) (cells []string) {
	for _, column := range s.valueColumns() {
		cells = append(cells, strings.TrimSpace(row.At(column)))
	}
	return cells
}

// isUnitsRow reports whether a row has a unit, and no number, where sites have numbers.
func (s *schema) isUnitsRow(row table.Row) bool {
	cells := s.valueCells(row)
	return row.Width() <= len(s.names) && slices.ContainsFunc(cells, heading.IsUnit) && !slices.ContainsFunc(cells, isValue) &&
		!slices.ContainsFunc(row.Fields, isPosition)
}

// isSecondHeader reports whether a row has no number at all, and different words
// where sites have numbers. A site with missing values has blanks or one word, such as N/A.
func (s *schema) isSecondHeader(row table.Row) bool {
	cells := s.valueCells(row)
	slices.Sort(cells)
	return len(cells) > 1 && cells[0] != "" && len(slices.Compact(cells)) == len(cells) && !slices.ContainsFunc(row.Fields, isValue) &&
		!slices.ContainsFunc(cells, func(text string) bool { return strings.IndexAny(text, "0123456789+-") == 0 })
}

// describe returns a column's name, followed by what the rows under it add.
func (s *schema) describe(column int) string {
	if column == none {
		return ""
	}
	text := s.names[column]
	for _, row := range s.subheads {
		switch more := strings.TrimSpace(row.At(column)); {
		case strings.Trim(more, "-") == "":
		case s.isUnitsRow(row) && strings.IndexAny(more, "([") != 0:
			text += " (" + more + ")"
		default:
			text += " " + more
		}
	}
	return text
}

// isComment reports whether a row among the data is a comment. Ids may start
// with # too, so such a row is data if its coordinates are in place.
func (s *schema) isComment(cells [][]byte, isSite bool) bool {
	first := strings.TrimSpace(string(cells[0]))
	switch {
	case s.separator == 0 && (s.isOtherHead == nil || isSite) || !table.IsComment(first):
		return false
	case s.separator == delimited.Spaces && first == "#":
		return true
	}
	holdsValue := func(column int) bool { return column < len(cells) && isValue(string(cells[column])) }
	return s.x.column == 0 || s.y.column == 0 || s.r.column == 0 || !holdsValue(s.x.column) && !holdsValue(s.y.column)
}

// otherHeader makes err fatal if its row is the header of a second table with
// other columns, whose rows would be misread.
func (s *schema) otherHeader(cells [][]byte, err *fault) *fault {
	if s.isXYZ && len(cells) == 1 && string(cells[0]) == s.titles[0].Fields[0] {
		return &fault{line: err.line, problem: "the row repeats the title, so another frame starts here", hint: "put each frame in a file of its own", fatal: true}
	}
	if s.isOtherHead == nil || len(cells) < 2 || s.x.column < len(cells) && (len(cells[s.x.column]) == 0 || isValue(string(cells[s.x.column]))) {
		return err
	}
	names := namesIn(delimited.CopyRow(cells, 0), s.separator == delimited.Spaces)
	if !s.isOtherHead(names) {
		return err
	}
	for _, column := range s.valueColumns() {
		if column >= len(names) || !slices.Equal(heading.Words(names[column]), heading.Words(s.names[column])) {
			return &fault{line: err.line, problem: "the row is the header of another table, with other columns", hint: "put each table in a file of its own", fatal: true}
		}
	}
	return &fault{line: err.line, problem: "the row repeats the header", hint: "delete it, " + skipHint}
}
