package export

import (
	"context"

	"github.com/earshot-graph/earshot"
)

// This file views a table as part of a network, for the formats that show one.

// link returns the ends of the edge that a row of Edges or of a Tree stands for.
// A root stands for none.
func (t *Table) link(columns []Values, row int) (source, target int, ok bool) {
	if t.shape == Edges {
		return columns[0].Ints[row], columns[1].Ints[row], true
	}
	site, parent := columns[0].Ints[row], columns[2].Ints[row]
	if t.reverse {
		return site, parent, parent >= 0
	}
	return parent, site, parent >= 0
}

// edgeTable returns the edges of a table of Edges or of a Tree.
func (t Table) edgeTable() Table {
	if t.shape == Edges {
		return t
	}
	return Table{Columns: edgeColumns, Items: t.Items, Fill: func(c []Values, first, end int) {
		rows := make([]Values, len(t.Columns))
		t.Fill(rows, first, end)
		for row := range rowsIn(rows) {
			if p, q, ok := t.link(rows, row); ok {
				c[0].Ints, c[1].Ints, c[2].Reals = append(c[0].Ints, p), append(c[1].Ints, q), append(c[2].Reals, t.graph.Distance(p, q))
			}
		}
	}}
}

// countEdges returns the number of rows in t.edgeTable().
func (t Table) countEdges(ctx context.Context, threads int) (edges int64, err error) {
	if t.shape == Edges {
		return t.edges, nil
	}
	err = eachBlock(ctx, t.edgeTable(), Options{Threads: threads},
		func(rows *int, columns []Values) { *rows = rowsIn(columns) },
		func(rows *int) error { edges += int64(*rows); return nil })
	return edges, err
}

// everySite has a row for each of n sites.
func everySite(n int) Table {
	return Table{Columns: []Column{{"id", Site}}, Items: n, Fill: func(c []Values, first, end int) {
		for p := first; p < end; p++ {
			c[0].Ints = append(c[0].Ints, p)
		}
	}}
}

func hasHeights(g *earshot.Graph) bool {
	for p := range g.Len() {
		if g.Site(p).Z != 0 {
			return true
		}
	}
	return false
}
