// Package export writes results: tables in the formats that Earshot knows.
package export

import "github.com/earshot-graph/earshot"

// A Kind is the type of a column's values.
type Kind int

const (
	Site     Kind = iota // site numbers in Values.Ints, written as ids; -1 is an empty cell
	Count                // whole numbers from 0, in Values.Ints
	Real                 // numbers in Values.Reals; +Inf is an empty cell, but in Parquet
	Text                 // a user's text, added by Values.AddText
	Flag                 // false or true, added by Values.AddFlag
	jsonText             // Text that GeoJSON takes as it is
	wkb                  // Text that is well-known binary, for Parquet
)

// A Column is a name and a type.
type Column struct {
	Name string
	Kind Kind
}

// Values holds one column's cells for a block of rows.
type Values struct {
	Ints  []int
	Reals []float64
	text  []byte // the cells of a Text column, end to end; Ints says where each stops
}

// Reset empties v and keeps its memory.
func (v *Values) Reset() { *v = Values{v.Ints[:0], v.Reals[:0], v.text[:0]} }

// AddText adds a copy of a cell to a Text column.
func (v *Values) AddText(cell []byte) {
	v.text = append(v.text, cell...)
	v.Ints = append(v.Ints, len(v.text))
}

// AddFlag adds a cell to a Flag column.
func (v *Values) AddFlag(set bool) {
	bit := 0
	if set {
		bit = 1
	}
	v.Ints = append(v.Ints, bit)
}

func (v *Values) textAt(row int) []byte {
	if row == 0 {
		return v.text[:v.Ints[0]]
	}
	return v.text[v.Ints[row-1]:v.Ints[row]]
}

// A Table is a result that is made a block at a time, so that it is never held
// whole. Its rows come from items, usually sites, that give any number of rows each.
type Table struct {
	Columns []Column
	IDs     IDs // needed by Site columns
	Items   int
	// Fill appends the rows of items first to end-1 to columns, which start
	// empty. It is called from several goroutines at once.
	Fill func(columns []Values, first, end int)

	Geometry *Geometry // nil if the rows have no place on a map

	// Copied, unless nil, are more columns for a table whose first has a site on each row.
	Copied Texts
	// CopiedIDs are those of the rows of Copied, if only the first of IDs have one.
	CopiedIDs IDs

	route []int  // the sites of layer's one line
	layer *Table // what a map shows in place of these rows, if anything
	nodes *Table // with edges, the rows as a network: a site and its values
	edges *Table // source, target and length
	count int64  // the number of rows, if that is known
	full  bool   // no cell is empty
}

// A Geometry is the column that maps show, and no other format unless it has polygons. It is worked out from the others when needed.
type Geometry struct {
	Layer string         // the name of the layer
	Graph *earshot.Graph // whose coordinates these are
	Lines bool           // whether the rows are lines, or else points
	// Append appends a row's point or the points of its line. With none, the row is left out.
	Append func(dst []earshot.Point, columns []Values, row int) []earshot.Point

	polygons func(columns []Values, row int) []earshot.Polygon // if set, in place of Append
	multiple bool                                              // some row has several polygons
}

// A Shape is how much a table holds, and so which formats can write it. Each has all that those before it do.
type Shape int

const (
	Plain   Shape = iota // only rows
	Layer                // a geometry too
	Network              // nodes and edges too
)

func (t Table) shape() Shape {
	switch {
	case t.edges != nil:
		return Network
	case t.Geometry != nil || t.layer != nil:
		return Layer
	}
	return Plain
}

// Options says how to write a table.
type Options struct {
	Threads  int
	RawIDs   bool                  // leave alone ids that a spreadsheet would run
	CRS      string                // the system of planar sites, such as EPSG:27700 or well-known text, if it is known
	Progress func(done, total int) // optional; counts items
}
