package export

import (
	"slices"
	"sort"
	"sync"

	"github.com/earshot-graph/earshot"
)

// This file makes the tables that maps show as lines: lists of edges, trees and paths.

// SpannerTable has a row source,target,length for each edge.
func SpannerTable(spanner *earshot.Spanner, ids IDs) Table {
	return edgeTable(spanner.Graph(), ids, spanner.Len(), spanner.Graph().Len(), spanner.AppendEdges)
}

// LinkTable has a row source,target,length for each link. An item stands for a few rows,
// and gives all the links of the sites whose first is among those.
func LinkTable(links *earshot.Links, ids IDs) Table {
	const linksPerItem = 8 // sets the size of a block, however many links each site has
	siteAt := func(item int) int {
		return sort.Search(links.Graph().Len(), func(p int) bool { return links.Offset(p) >= int64(item)*linksPerItem })
	}
	items := int((links.Len() + linksPerItem - 1) / linksPerItem)
	return edgeTable(links.Graph(), ids, links.Len(), items, func(dst []earshot.Edge, first, end int) []earshot.Edge {
		return links.AppendEdges(dst, siteAt(first), siteAt(end))
	})
}

func edgeTable(g *earshot.Graph, ids IDs, count int64, items int, appendEdges func(dst []earshot.Edge, first, end int) []earshot.Edge) Table {
	scratch := sync.Pool{New: func() any { return new([]earshot.Edge) }}
	t := Table{Columns: []Column{{"source", Site}, {"target", Site}, {"length", Real}}, IDs: ids, Items: items, count: count, full: true}
	t.Fill = func(c []Values, first, end int) {
		edges := scratch.Get().(*[]earshot.Edge)
		defer scratch.Put(edges)
		*edges = appendEdges((*edges)[:0], first, end)
		sources, targets, lengths := c[0].Ints, c[1].Ints, c[2].Reals
		for _, e := range *edges {
			sources, targets, lengths = append(sources, e.Source), append(targets, e.Target), append(lengths, e.Length)
		}
		c[0].Ints, c[1].Ints, c[2].Reals = sources, targets, lengths
	}
	t.Geometry = &Geometry{Layer: "edges", Graph: g, Lines: true, Append: func(dst []earshot.Point, c []Values, row int) []earshot.Point {
		return appendSites(dst, g, c[0].Ints[row], c[1].Ints[row])
	}}
	t.nodes, t.edges = new(SiteTable(g, ids, nil)), new(t)
	return t
}

// A Tree gives each site that it reaches a value and, unless that site is a root, a parent.
type Tree struct {
	Reaches func(site int) bool
	Parent  func(site int) int
	Reverse bool // the links lead to the parents
	Value   Field
	More    []Field
}

// TreeTable has a row for each site that a tree reaches: id, the value, parent, and any more.
func TreeTable(g *earshot.Graph, ids IDs, tree Tree) Table {
	source, target := tree.Parent, func(site int) int { return site }
	if tree.Reverse {
		source, target = target, source
	}
	hasParent := func(site int) bool { return tree.Reaches(site) && tree.Parent(site) >= 0 }
	length := func(site int) float64 { return g.Distance(source(site), target(site)) }

	t := SiteTable(g, ids, tree.Reaches, slices.Concat([]Field{tree.Value, SiteField("parent", tree.Parent)}, tree.More)...)
	t.Geometry = &Geometry{Layer: "tree", Graph: g, Lines: true, Append: func(dst []earshot.Point, c []Values, row int) []earshot.Point {
		if site := c[0].Ints[row]; hasParent(site) {
			return appendSites(dst, g, source(site), target(site))
		}
		return dst
	}}
	t.nodes = new(SiteTable(g, ids, tree.Reaches, slices.Concat([]Field{tree.Value}, tree.More)...))
	t.edges = new(NewTable(ids, g.Len(), hasParent, SiteField("source", source), SiteField("target", target), RealField("length", length)))
	return t
}

// RouteTable has a row id,distance for each site along a route, which must not be empty.
// Maps show it as one line.
func RouteTable(g *earshot.Graph, route []int, ids IDs) Table {
	along, hops := g.Along(route), len(route)-1
	t := NewTable(ids, len(route), nil,
		SiteField("id", func(i int) int { return route[i] }),
		RealField("distance", func(i int) float64 { return along[i] }))

	t.route = route
	t.layer = &Table{Columns: []Column{{"from", Site}, {"to", Site}, {"hops", Count}, {"length", Real}, {"ids", jsonText}}, IDs: ids, Items: 1}
	t.layer.Fill = func(c []Values, _, _ int) {
		copy(c, []Values{{Ints: []int{route[0]}}, {Ints: []int{route[hops]}}, {Ints: []int{hops}}, {Reals: []float64{along[hops]}}})
		c[4].AddText(appendJSONList(nil, route, func(dst []byte, site int) []byte { return appendJSONID(dst, ids, site) }))
	}
	t.layer.Geometry = &Geometry{Layer: "route", Graph: g, Lines: true, Append: func(dst []earshot.Point, _ []Values, _ int) []earshot.Point {
		if hops == 0 { // a line needs two points
			return appendSites(dst, g, route[0], route[0])
		}
		return appendSites(dst, g, route...)
	}}
	return t
}
