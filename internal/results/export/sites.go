package export

import "github.com/earshot-graph/earshot"

// SiteTable has a number of rows, each with the id of a site of g and a value, whose
// column is a Count or a Real. The formats for maps show the sites as points.
func SiteTable(g *earshot.Graph, ids IDs, column Column, rows int, at func(row int) (site int, value float64)) Table {
	return Table{
		Columns: []Column{{"id", Site}, column},
		IDs:     ids,
		Items:   rows,
		Fill: func(c []Values, first, end int) {
			for row := first; row < end; row++ {
				site, value := at(row)
				if c[0].Ints = append(c[0].Ints, site); column.Kind == Count {
					c[1].Ints = append(c[1].Ints, int(value))
				} else {
					c[1].Reals = append(c[1].Reals, value)
				}
			}
		},
		shape: Points, graph: g,
	}
}

// CriticalTable has a row id,cut_off for each of g's critical sites.
func CriticalTable(g *earshot.Graph, sites []earshot.CriticalSite, ids IDs) Table {
	return SiteTable(g, ids, Column{"cut_off", Count}, len(sites), func(row int) (int, float64) {
		return sites[row].Site, float64(sites[row].CutOff)
	})
}

// WithOrigins adds the column origin to a tree's [HopTable].
func WithOrigins(hops Table, tree *earshot.Tree) Table {
	t := hops
	t.Columns = append(hops.Columns[:len(hops.Columns):len(hops.Columns)], Column{"origin", Site})
	t.Fill = func(c []Values, first, end int) {
		origins := &c[len(hops.Columns)]
		hops.Fill(c, first, end)
		for _, site := range c[0].Ints[len(origins.Ints):] {
			origins.Ints = append(origins.Ints, tree.Origin(site))
		}
	}
	return t
}
