// Package export writes results: tables in the formats that Earshot knows, into
// files that are replaced whole or not at all.
package export

import (
	"context"
	"io"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/pipeline"
)

// A Kind is the type of a column's values.
type Kind int

const (
	Site  Kind = iota // site numbers in Values.Ints, written as ids; -1 is an empty cell
	Count             // whole numbers from 0, in Values.Ints
	Real              // numbers in Values.Reals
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
}

// IDs gives sites their ids.
type IDs interface {
	Append(dst []byte, site int) []byte
	Numbered() bool // every id is plain digits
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

	shape   Shape
	graph   *earshot.Graph // the sites, unless the shape is Plain
	edges   int64          // the number of rows, if the shape is Edges
	reverse bool           // the links of a Tree lead to the parents
}

// A Shape is what a table's rows mean, and so which formats can hold them.
type Shape int

const (
	Plain  Shape = iota // only rows
	Edges               // source, target, length
	Tree                // a site, a value, and the site's parent
	Route               // a site and its distance along one path
	Points              // a site and any values
)

// Options says how to write a table.
type Options struct {
	Threads  int
	RawIDs   bool                  // leave alone ids that a spreadsheet would run
	Progress func(done, total int) // optional; counts items
}

const itemsPerBlock = 2048

// stream writes the table's blocks in order while encode turns later ones into bytes.
func (t Table) stream(ctx context.Context, w io.Writer, opts Options, encode func(dst []byte, columns []Values) []byte) error {
	type block struct {
		first, end int
		columns    []Values
		text       []byte
	}
	taken := 0
	return pipeline.Run(ctx, opts.Threads, func(b *block) error {
		if taken == t.Items {
			return io.EOF
		}
		b.first, b.end = taken, min(taken+itemsPerBlock, t.Items)
		taken = b.end
		return nil
	}, func(b *block) {
		if b.columns == nil {
			b.columns = make([]Values, len(t.Columns))
		}
		for i, c := range b.columns {
			b.columns[i] = Values{c.Ints[:0], c.Reals[:0]}
		}
		t.Fill(b.columns, b.first, b.end)
		b.text = encode(b.text[:0], b.columns)
	}, func(b *block) error {
		if opts.Progress != nil {
			opts.Progress(b.end, t.Items)
		}
		_, err := w.Write(b.text)
		return err
	})
}
