package export

import (
	"context"
	"fmt"
	"io"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
)

// writeGraphML writes a table's nodes, with their positions and ranges, and its edges.
func writeGraphML(ctx context.Context, w io.Writer, t Table, opts Options) error {
	graph := t.Geometry.Graph
	g := graphML{Table: *t.nodes, graph: graph, x: "x", y: "y", heights: graph.HasHeights()}
	if graph.Geographic() {
		g.x, g.y = "lon", "lat"
	}
	if err := t.nodes.stream(ctx, w, Options{Threads: opts.Threads}, g.head(), g.appendNodes); err != nil {
		return err
	}
	if err := t.edges.stream(ctx, w, opts, "", g.appendEdges); err != nil {
		return err
	}
	_, err := io.WriteString(w, "</graph>\n</graphml>\n")
	return err
}

type graphML struct {
	Table   // of the nodes
	graph   *earshot.Graph
	x, y    string // the names of the coordinates
	heights bool
}

func (g *graphML) head() string {
	head := `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n"
	declare := func(owner, name string, kind Kind) {
		kinds := [...]string{Site: "string", Count: "int", Real: "double"}
		head += fmt.Sprintf(`<key id="%s" for="%s" attr.name="%[1]s" attr.type="%[3]s"/>`+"\n", name, owner, kinds[kind])
	}
	declare("node", g.x, Real)
	declare("node", g.y, Real)
	if g.heights {
		declare("node", "z", Real)
	}
	declare("node", "range", Real)
	for i := 1; i < len(g.Columns); i++ {
		if c := g.Columns[i]; c.Kind == Text { // a user's name may not be fit for a key
			head += fmt.Sprintf(`<key id="text%d" for="node" attr.name="%s" attr.type="string"/>`+"\n", i, escapeXML([]byte(c.Name), 0))
		} else {
			declare("node", c.Name, c.Kind)
		}
	}
	declare("edge", "length", Real)
	return head + `<graph edgedefault="directed">` + "\n"
}

func (g *graphML) appendNodes(dst []byte, columns []Values) []byte {
	for row, site := range columns[0].Ints {
		s := g.graph.Site(site)
		dst = append(appendXMLID(append(dst, `<node id="`...), g.IDs, site), `">`...)
		dst = appendData(appendData(dst, g.x, s.X), g.y, s.Y)
		if g.heights {
			dst = appendData(dst, "z", s.Z)
		}
		dst = appendData(dst, "range", s.Range)
		for i := 1; i < len(columns); i++ {
			switch c := g.Columns[i]; c.Kind {
			case Count:
				dst = appendData(dst, c.Name, float64(columns[i].Ints[row]))
			case Real:
				dst = appendData(dst, c.Name, columns[i].Reals[row])
			case Text:
				dst = fmt.Appendf(dst, `<data key="text%d">`, i)
				dst = append(escapeXML(append(dst, columns[i].textAt(row)...), len(dst)), "</data>"...)
			case Site:
				dst = append(dst, `<data key="`+c.Name+`">`...)
				dst = append(appendXMLID(dst, g.IDs, columns[i].Ints[row]), "</data>"...)
			}
		}
		dst = append(dst, "</node>\n"...)
	}
	return dst
}

func (g *graphML) appendEdges(dst []byte, columns []Values) []byte {
	for row, length := range columns[2].Reals {
		dst = appendXMLID(append(dst, `<edge source="`...), g.IDs, columns[0].Ints[row])
		dst = appendXMLID(append(dst, `" target="`...), g.IDs, columns[1].Ints[row])
		dst = append(appendData(append(dst, `">`...), "length", length), "</edge>\n"...)
	}
	return dst
}

func appendData(dst []byte, key string, value float64) []byte {
	dst = append(append(append(dst, `<data key="`...), key...), `">`...)
	return append(decimal.Append(dst, value), "</data>"...)
}
