// Package edgefile reads edge lists, Earshot's own or another tool's.
package edgefile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/pipeline"
	"github.com/earshot-graph/earshot/internal/read/table"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// Options says how to read an edge list.
type Options struct {
	Find    func(id []byte) (site int, ok bool) // must be safe for concurrent use
	RawIDs  bool                                // no id was neutralised
	Threads int
	LeftOut map[string]bool // ids that --without has removed
}

// ErrEmpty means that a file has no rows, not even a header.
var ErrEmpty = errors.New("the file is empty")

// A List is the edges of a file, in order, at eight bytes each.
type List struct{ blocks [][][2]int32 }

// All yields the edges. Their lengths are not read.
func (l *List) All() iter.Seq[earshot.Edge] {
	return func(yield func(earshot.Edge) bool) {
		for _, block := range l.blocks {
			for _, e := range block {
				if !yield(earshot.Edge{Source: int(e[0]), Target: int(e[1])}) {
					return
				}
			}
		}
	}
}

// Read reads a list from a table in any format.
func Read(ctx context.Context, r io.Reader, opts Options) (*List, error) {
	t, err := table.Open(r, table.Options{Context: ctx, IsHeader: func(row []string) bool { return opts.isHeader(row) || opts.isEdge(row) }})
	if err != nil {
		return nil, err
	}
	defer t.Close()
	opts.RawIDs = opts.RawIDs || t.Names != nil // only delimited text is neutralised
	columns, err := opts.readHeader(t)
	if err != nil {
		return nil, err
	}
	t.Keep(columns[:]...)
	type block struct {
		rows  table.Block
		edges [][2]int32
		err   error
	}
	list := new(List)
	err = pipeline.Run(ctx, opts.Threads, func(b *block) error {
		return t.Next(&b.rows)
	}, func(b *block) {
		b.edges, b.err = opts.appendEdges(b.edges[:0], &b.rows, columns, t.Place)
	}, func(b *block) error {
		list.blocks = append(list.blocks, slices.Clone(b.edges))
		return b.err
	})
	if err != nil {
		return nil, err
	}
	return list, nil
}

var headers = [][2]string{{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"u", "v"}}

// columnsIn returns the columns of source and target, and which of headers names them, or -1.
func columnsIn(names []string) (columns [2]int, kind int) {
	for kind, pair := range headers {
		for end, want := range pair {
			columns[end] = slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.Trim(name, "# \t"), want) })
		}
		if min(columns[0], columns[1]) >= 0 {
			return columns, kind
		}
	}
	return columns, -1
}

// isHeader allows that sites are called u and v, but source,target is always a header.
func (o Options) isHeader(row []string) bool {
	_, kind := columnsIn(row)
	return kind == 0 || kind > 0 && !o.isEdge(row)
}

func (o Options) isEdge(row []string) bool {
	known := func(id string) bool { _, ok := o.site([]byte(id)); return ok || o.LeftOut[id] }
	return len(row) >= 2 && known(row[0]) && known(row[1])
}

// readHeader returns the columns of source and target. Without a header they
// are the first two.
func (o Options) readHeader(t *table.Reader) (columns [2]int, err error) {
	const hint = "an edge list has the columns source and target"
	if t.Names != nil && t.Place != "row" && len(t.Head) == 0 {
		return [2]int{0, 1}, nil // JSON without records has no names either
	}
	names := t.Header(o.isHeader, o.isEdge)
	columns, kind := columnsIn(names)
	switch {
	case kind >= 0:
		return columns, nil
	case names != nil:
		return columns, fmt.Errorf("the columns are %.200q; %s", strings.Join(names, ","), hint)
	case len(t.Head) == 0:
		return columns, fmt.Errorf("%w; %s", ErrEmpty, hint)
	case !o.isEdge(t.Head[0].Fields):
		return columns, fmt.Errorf("%s %d: %.60q is neither a header nor the ids of two sites; %s", t.Place, t.Head[0].Line, strings.Join(t.Head[0].Fields, ","), hint)
	}
	return [2]int{0, 1}, nil
}

func (o Options) appendEdges(edges [][2]int32, rows *table.Block, columns [2]int, place string) ([][2]int32, error) {
	for rows.Scan() {
		edge, err := o.edge(rows.Fields, columns)
		switch {
		case err == nil:
			edges = append(edges, edge)
		case !table.IsComment(string(rows.Fields[0])) || o.isHalfAnEdge(rows.Fields, columns):
			return nil, fmt.Errorf("%s %d: %w", place, rows.Line, err)
		}
	}
	return edges, rows.Err()
}

func (o Options) edge(cells [][]byte, columns [2]int) (edge [2]int32, err error) {
	for end, column := range columns {
		if column >= len(cells) {
			return edge, fmt.Errorf("the row has no %s; complete it or remove it", headers[0][end])
		}
		site, ok := o.site(cells[column])
		if !ok && o.LeftOut[string(cells[column])] {
			return edge, fmt.Errorf("%s %.60q is left out by --without; remove the rows that name it, or drop that flag", headers[0][end], cells[column])
		} else if !ok {
			return edge, fmt.Errorf("%s %.60q is not the id of a site; use the sites and the flags that the edges were made from", headers[0][end], cells[column])
		}
		edge[end] = int32(site)
	}
	return edge, nil
}

// isHalfAnEdge tells a faulty edge from a comment, since ids may start with # too.
func (o Options) isHalfAnEdge(cells [][]byte, columns [2]int) bool {
	return string(cells[0]) != "#" && slices.ContainsFunc(columns[:], func(column int) bool {
		if column >= len(cells) {
			return false
		}
		_, ok := o.site(cells[column])
		return ok
	})
}

func (o Options) site(cell []byte) (int, bool) { return export.SiteIn(cell, o.Find, o.RawIDs) }
