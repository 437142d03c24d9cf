package export

import (
	"sort"
	"sync"

	"github.com/earshot-graph/earshot"
)

// linksPerItem sets the size of a block of links, however many each site has.
const linksPerItem = 8

// LinkTable has a row source,target,length for each link. An item stands for a few rows,
// and gives all the links of the sites whose first is among those.
func LinkTable(links *earshot.Links, ids IDs) Table {
	g := links.Graph()
	siteAt := func(item int) int {
		return sort.Search(g.Len(), func(p int) bool { return links.Offset(p) >= int64(item)*linksPerItem })
	}
	scratch := sync.Pool{New: func() any { return new([]earshot.Edge) }}
	return Table{
		Columns: edgeColumns,
		IDs:     ids,
		Items:   int((links.Len() + linksPerItem - 1) / linksPerItem),
		Fill: func(c []Values, first, end int) {
			rows := scratch.Get().(*[]earshot.Edge)
			defer scratch.Put(rows)
			*rows = links.AppendEdges((*rows)[:0], siteAt(first), siteAt(end))
			for _, e := range *rows {
				c[0].Ints, c[1].Ints, c[2].Reals = append(c[0].Ints, e.Source), append(c[1].Ints, e.Target), append(c[2].Reals, e.Length)
			}
		},
		shape: Edges, graph: g, edges: links.Len(),
	}
}
