package queryfile

import (
	"slices"

	"github.com/earshot-graph/earshot/internal/read/stream"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// Reachable is the column of answers.
var Reachable = export.Column{Name: "reachable", Kind: export.Flag}

// columnsOf returns the columns to write. A typed format gets the question as ids
// and numbers. All other cells are copied as text.
func (o *Options) columnsOf(l layout) (columns []export.Column) {
	for i, name := range l.names {
		kind := export.Text
		switch {
		case !o.Format.Typed():
		case i == l.from || i == l.to:
			kind = export.Site
		case l.to == none && slices.Contains(l.point[:], i):
			kind = export.Real
		}
		columns = append(columns, export.Column{Name: name, Kind: kind})
	}
	return append(columns, Reachable)
}

// A question is about the site to, or else about the point.
type question struct {
	from, to int
	point    [3]float64
}

// echo adds the current row to the block's columns, without its answer.
func (o *Options) echo(b *block, l *layout, q question) {
	for i, cell := range b.rows.Fields[:len(l.names)] {
		switch values := &b.columns[i]; {
		case l.columns[i].Kind == export.Text:
			cell, _ = stream.UTF8(cell)
			values.AddText(cell)
		case i == l.from:
			values.Ints = append(values.Ints, q.from)
		case i == l.to:
			values.Ints = append(values.Ints, q.to)
		default:
			values.Reals = append(values.Reals, q.point[slices.Index(l.point[:], i)])
		}
	}
}
