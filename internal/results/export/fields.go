package export

import "github.com/earshot-graph/earshot"

// A Field is a column, and the way to its cell in an item's row.
type Field struct {
	Column
	whole func(item int) int
	real  func(item int) float64
}

// SiteField returns a column of ids, in which site −1 is an empty cell.
func SiteField(name string, site func(item int) int) Field {
	return Field{Column: Column{name, Site}, whole: site}
}

// CountField returns a column of whole numbers.
func CountField(name string, count func(item int) int) Field {
	return Field{Column: Column{name, Count}, whole: count}
}

// RealField returns a column of any numbers.
func RealField(name string, value func(item int) float64) Field {
	return Field{Column: Column{name, Real}, real: value}
}

// NewTable has a row for each item that passes a test, which may be nil.
func NewTable(ids IDs, items int, hasRow func(item int) bool, fields ...Field) Table {
	t := Table{IDs: ids, Items: items}
	for _, f := range fields {
		t.Columns = append(t.Columns, f.Column)
	}
	t.Fill = func(columns []Values, first, end int) {
		for item := first; item < end; item++ {
			if hasRow != nil && !hasRow(item) {
				continue
			}
			for i := range fields {
				if f, c := &fields[i], &columns[i]; f.Kind == Real {
					c.Reals = append(c.Reals, f.real(item))
				} else {
					c.Ints = append(c.Ints, f.whole(item))
				}
			}
		}
	}
	return t
}

// SiteTable has a row for each of g's sites that passes a test, which may be nil: its id, and
// then the fields, whose items are the sites. Maps show the rows as points.
func SiteTable(g *earshot.Graph, ids IDs, hasRow func(site int) bool, fields ...Field) Table {
	id := SiteField("id", func(site int) int { return site })
	return NewTable(ids, g.Len(), hasRow, append([]Field{id}, fields...)...).AtSites(g)
}

// AtSites has maps show each row at the site of g in its first column.
func (t Table) AtSites(g *earshot.Graph) Table {
	t.Geometry = &Geometry{Layer: "sites", Graph: g, Append: func(dst []earshot.Point, columns []Values, row int) []earshot.Point {
		return appendSites(dst, g, columns[0].Ints[row])
	}}
	return t
}

func appendSites(dst []earshot.Point, g *earshot.Graph, sites ...int) []earshot.Point {
	for _, p := range sites {
		site := g.Site(p)
		dst = append(dst, earshot.Point{X: site.X, Y: site.Y, Z: site.Z})
	}
	return dst
}
