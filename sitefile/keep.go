package sitefile

import (
	"fmt"
	"maps"
	"slices"

	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
	"github.com/earshot-graph/earshot/internal/read/table"
)

// AllColumns, in Options.Columns, stands for every column but the ids and the
// geometry of a GIS format.
const AllColumns = "all"

// Columns holds the text of the columns that Options.Columns and Options.Sets name, with a
// row for each site or point. It is safe for concurrent use. A nil *Columns has none.
type Columns struct {
	names  []string            // all different
	listed int                 // so many come from Options.Columns; only sets use the rest
	sets   map[string][]filter // whose columns are among these
	cells  textList            // row by row
}

// Names returns the names of the columns of Options.Columns, as the file has them. One
// that is empty or repeated is replaced, as in column_3.
func (c *Columns) Names() []string {
	if c == nil {
		return nil
	}
	return slices.Clone(c.names[:c.listed])
}

// Append appends a cell to dst, in UTF-8. The column is a place in Names.
func (c *Columns) Append(dst []byte, column, row int) []byte {
	return append(dst, c.cell(column, row)...)
}

func (c *Columns) cell(column, row int) []byte { return c.cells.textOf(row*len(c.names) + column) }

func (c *Columns) rows() int { return len(c.cells.ends) / len(c.names) }

// Set returns the rows, rising, that meet the conditions of a name in Options.Sets. If none
// does, the error shows the values that there are.
func (c *Columns) Set(name string) ([]int, error) {
	if c == nil || c.sets[name] == nil {
		return nil, fmt.Errorf("Options.Sets has no conditions for %q", name)
	}
	rows := c.meeting(c.sets[name])
	if rows == nil {
		return nil, located("", "", refuse(message.Plain(c.held(c.sets[name])), "no site is as {%s} asks", name))
	}
	return rows, nil
}

func (c *Columns) meeting(filters []filter) (rows []int) {
	for row := range c.rows() {
		if !slices.ContainsFunc(filters, func(f filter) bool { return !f.accepts(c.cell(f.column, row)) }) {
			rows = append(rows, row)
		}
	}
	return rows
}

// held shows what the filters' columns do hold.
func (c *Columns) held(filters []filter) string {
	return header{names: c.names}.held(filters, func(column int) (cells []string) {
		for row := range c.rows() {
			cells = append(cells, string(c.cell(column, row)))
		}
		return cells
	})
}

// unusedValues warns of a value in a set's conditions that no site has. A set without
// any site is left to Columns.Set, which refuses it.
func (c *collector) unusedValues() {
	k := &c.keeper
	for _, name := range slices.Sorted(maps.Keys(k.sets)) {
		if k.meeting(k.sets[name]) == nil {
			continue
		}
		for _, f := range k.sets[name] {
			for _, value := range f.values {
				if alone := []filter{{f.column, []string{value}}}; k.meeting(alone) == nil {
					c.Warn("no site has the value %q that {%s} names, so check its spelling; %s", value, name, k.held(alone))
				}
			}
		}
	}
}

// A keeper fills a Columns from a file. Its zero value keeps nothing.
type keeper struct {
	Columns
	sources []int // the file's column for each
}

// settleKeeper finds the columns to keep.
func (s *schema) settleKeeper(t *table.Reader, opts Options, allHasIDs bool) error {
	k := &s.keeper
	for _, name := range opts.Columns {
		if name == AllColumns {
			for column, name := range s.names {
				if (column != s.id || allHasIDs) && (name == "" || name != t.Geometry) {
					k.keep(s.header, column)
				}
			}
			continue
		} else if name == "" { // as after a last comma
			continue
		}
		column, err := s.find("columns", name, map[int]heading.Role{})
		if err != nil {
			return err
		}
		k.keep(s.header, column)
	}
	k.listed, k.sets = len(k.names), map[string][]filter{}
	for _, name := range slices.Sorted(maps.Keys(opts.Sets)) {
		filters, err := s.findFilters(heading.Role(name), opts.Sets[name])
		if err != nil {
			return err
		}
		for _, f := range filters {
			k.sets[name] = append(k.sets[name], k.keepFor(s.header, f))
		}
	}
	return s.findGivenRanges(opts.RangeFor)
}

// keep returns the place among k's columns of one of the file's.
func (k *keeper) keep(h header, column int) int {
	if at := slices.Index(k.sources, column); at >= 0 {
		return at
	}
	name, _ := stream.UTF8([]byte(h.names[column]))
	if len(name) == 0 || slices.Contains(k.names, string(name)) {
		name = fmt.Appendf(nil, "column_%d", column+1)
	}
	for slices.Contains(k.names, string(name)) {
		name = append(name, '_')
	}
	k.sources, k.names = append(k.sources, column), append(k.names, string(name))
	return len(k.names) - 1
}

// keepFor turns a filter of the file's columns into one of k's.
func (k *keeper) keepFor(h header, f filter) filter { return filter{k.keep(h, f.column), f.values} }

// result returns nil if nothing is kept.
func (k *keeper) result() *Columns {
	if k.sources == nil {
		return nil
	}
	return new(k.Columns)
}

// keepCells adds a site's cells to b. Those that a short row lacks are empty.
func (b *batch) keepCells(s *schema, cells [][]byte, line int) {
	if given := s.ranges.givenFor(cells); given != nil && given.unit != "" && given.value != 0 {
		b.doubts.givenWithUnit++
	}
	for _, column := range s.keeper.sources {
		text, guessed := stream.UTF8(cellAt(cells, column))
		if guessed {
			b.doubts.add(&doubts{legacyLine: line, legacyIn: "cell", legacyText: text})
		}
		b.cells.push(text)
	}
}

func cellAt(cells [][]byte, column int) []byte {
	if column >= len(cells) {
		return nil
	}
	return cells[column]
}
