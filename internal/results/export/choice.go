package export

import "github.com/earshot-graph/earshot"

// ChoiceTable has a row id,added for each site of a choice in g. Unless the demand is
// weighted, what a site adds is a count.
func ChoiceTable(g *earshot.Graph, c *earshot.Choice, weighted bool, ids IDs) Table {
	added := Column{"added", Count}
	if weighted {
		added.Kind = Real
	}
	return SiteTable(g, ids, added, len(c.Sites), func(row int) (int, float64) { return c.Sites[row].Site, c.Sites[row].Added })
}
