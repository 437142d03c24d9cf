package export

import "github.com/earshot-graph/earshot"

// SiteListTable has g's sites themselves, under the headings that they are read by: id, the
// position, z if any has a height, and the range, which on the Earth is range_m.
func SiteListTable(g *earshot.Graph, ids IDs) Table {
	columns := []Column{{"id", Site}, {"x", Real}, {"y", Real}, {"range", Real}}
	if g.Geographic() {
		columns[1].Name, columns[2].Name, columns[3].Name = "lon", "lat", "range_m"
	}
	if hasHeights(g) {
		columns = append(columns, Column{"z", Real})
	}
	return Table{
		Columns: columns,
		IDs:     ids,
		Items:   g.Len(),
		Fill: func(c []Values, first, end int) {
			for p := first; p < end; p++ {
				site := g.Site(p)
				c[0].Ints = append(c[0].Ints, p)
				for i, value := range []float64{site.X, site.Y, site.Range, site.Z}[:len(c)-1] {
					c[i+1].Reals = append(c[i+1].Reals, value)
				}
			}
		},
		shape: Points, graph: g,
	}
}
