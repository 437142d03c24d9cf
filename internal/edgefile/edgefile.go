// Package edgefile reads edge lists, Earshot's own or another tool's.
package edgefile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/delimited"
	"github.com/earshot-graph/earshot/internal/export"
	"github.com/earshot-graph/earshot/internal/pipeline"
)

// Options says how to read an edge list.
type Options struct {
	Find    func(id []byte) (site int, ok bool) // must be safe for concurrent use
	RawIDs  bool                                // no id was neutralised
	Threads int
}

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

// Read reads a list from comma-separated text.
func Read(ctx context.Context, r io.Reader, opts Options) (*List, error) {
	text, err := delimited.NewReader(r)
	if err != nil {
		return nil, err
	}
	columns, err := opts.readHeader(text)
	if err != nil {
		return nil, err
	}
	type block struct {
		rows  delimited.Block
		edges [][2]int32
		err   error
	}
	list := new(List)
	err = pipeline.Run(ctx, opts.Threads, func(b *block) error {
		return text.Next(&b.rows)
	}, func(b *block) {
		b.edges, b.err = opts.appendEdges(b.edges[:0], &b.rows, columns)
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

// readHeader returns the columns of source and target. Without a header they
// are the first two.
func (o Options) readHeader(text *delimited.Reader) (columns [2]int, err error) {
	const hint = "an edge list is comma-separated, with the header source,target"
	first, line, err := text.Peek()
	if err == io.EOF {
		return columns, errors.New("the file is empty; " + hint)
	}
	if err != nil {
		return columns, err
	}
	known := func(id string) bool { _, ok := o.site([]byte(id)); return ok }
	isEdge := len(first) >= 2 && known(first[0]) && known(first[1])
	for i, names := range headers {
		for end, name := range names {
			columns[end] = slices.IndexFunc(first, func(s string) bool { return strings.EqualFold(strings.TrimSpace(s), name) })
		}
		// Sites may be called u and v, but source,target is always a header.
		if min(columns[0], columns[1]) >= 0 && (i == 0 || !isEdge) {
			text.Skip()
			return columns, nil
		}
	}
	if !isEdge {
		return columns, fmt.Errorf("line %d: %.60q is neither a header nor the ids of two sites; %s", line, strings.Join(first, ","), hint)
	}
	return [2]int{0, 1}, nil
}

func (o Options) appendEdges(edges [][2]int32, rows *delimited.Block, columns [2]int) ([][2]int32, error) {
	for rows.Scan() {
		var edge [2]int32
		for end, column := range columns {
			if column >= len(rows.Fields) {
				return nil, fmt.Errorf("line %d: the row has no %s; complete it or remove it", rows.Line, headers[0][end])
			}
			site, ok := o.site(rows.Fields[column])
			if !ok {
				return nil, fmt.Errorf("line %d: %s %.60q is not the id of a site; use the sites and the flags that the edges were made from",
					rows.Line, headers[0][end], rows.Fields[column])
			}
			edge[end] = int32(site)
		}
		edges = append(edges, edge)
	}
	return edges, rows.Err()
}

func (o Options) site(cell []byte) (int, bool) {
	if id, neutralised := export.OriginalID(cell); neutralised && !o.RawIDs {
		if site, ok := o.Find(id); ok {
			return site, true
		}
	}
	if site, ok := o.Find(cell); ok {
		return site, true
	}
	return o.Find(bytes.TrimSpace(cell))
}
