package export

import (
	"math"
	"sync"

	"github.com/earshot-graph/earshot"
)

var edgeColumns = []Column{{"source", Site}, {"target", Site}, {"length", Real}}

// SpannerTable has a row source,target,length for each edge.
func SpannerTable(spanner *earshot.Spanner, ids IDs) Table {
	scratch := sync.Pool{New: func() any { return new([]earshot.Edge) }}
	return Table{
		Columns: edgeColumns,
		IDs:     ids,
		Items:   spanner.Graph().Len(),
		Fill: func(c []Values, first, end int) {
			edges := scratch.Get().(*[]earshot.Edge)
			defer scratch.Put(edges)
			*edges = spanner.AppendEdges((*edges)[:0], first, end)
			sources, targets, lengths := c[0].Ints, c[1].Ints, c[2].Reals
			for _, e := range *edges {
				sources, targets, lengths = append(sources, e.Source), append(targets, e.Target), append(lengths, e.Length)
			}
			c[0].Ints, c[1].Ints, c[2].Reals = sources, targets, lengths
		},
		shape: Edges, graph: spanner.Graph(), edges: spanner.Len(),
	}
}

// HopTable has a row id,hops,parent for each site of g that the search reached.
// After a reverse search, links lead from a site to its parent.
func HopTable(g *earshot.Graph, tree *earshot.Tree, reverse bool, ids IDs) Table {
	return Table{
		Columns: []Column{{"id", Site}, {"hops", Count}, {"parent", Site}},
		IDs:     ids,
		Items:   g.Len(),
		Fill: func(c []Values, first, end int) {
			for p := first; p < end; p++ {
				if hops := tree.Hops(p); hops >= 0 {
					c[0].Ints, c[1].Ints, c[2].Ints = append(c[0].Ints, p), append(c[1].Ints, hops), append(c[2].Ints, tree.Parent(p))
				}
			}
		},
		shape: Tree, graph: g, reverse: reverse,
	}
}

// DistanceTable has a row id,distance,parent for each site of g that was reached.
func DistanceTable(g *earshot.Graph, distances *earshot.Distances, ids IDs) Table {
	return Table{
		Columns: []Column{{"id", Site}, {"distance", Real}, {"parent", Site}},
		IDs:     ids,
		Items:   g.Len(),
		Fill: func(c []Values, first, end int) {
			for p := first; p < end; p++ {
				if d := distances.To(p); !math.IsInf(d, 1) {
					c[0].Ints, c[1].Reals, c[2].Ints = append(c[0].Ints, p), append(c[1].Reals, d), append(c[2].Ints, distances.Parent(p))
				}
			}
		},
		shape: Tree, graph: g,
	}
}

// RouteTable has a row id,distance for each site along a route, which must not be empty.
func RouteTable(g *earshot.Graph, route []int, ids IDs) Table {
	along := Along(g, route)
	return Table{
		Columns: []Column{{"id", Site}, {"distance", Real}},
		IDs:     ids,
		Items:   len(route),
		Fill: func(c []Values, first, end int) {
			c[0].Ints, c[1].Reals = append(c[0].Ints, route[first:end]...), append(c[1].Reals, along[first:end]...)
		},
		shape: Route, graph: g,
	}
}

// Along returns the distance along a route from its start to each of its sites.
func Along(g *earshot.Graph, route []int) []float64 {
	along := make([]float64, len(route))
	for i := 1; i < len(route); i++ {
		along[i] = along[i-1] + g.Distance(route[i-1], route[i])
	}
	return along
}

// ComponentTable has a row id,component for each site of g.
func ComponentTable(g *earshot.Graph, componentOf func(site int) int, ids IDs) Table {
	return Table{
		Columns: []Column{{"id", Site}, {"component", Count}},
		IDs:     ids,
		Items:   g.Len(),
		Fill: func(c []Values, first, end int) {
			for p := first; p < end; p++ {
				c[0].Ints, c[1].Ints = append(c[0].Ints, p), append(c[1].Ints, componentOf(p))
			}
		},
		shape: Points, graph: g,
	}
}

// CoverTable has a row id,distance for each of some sites of g, measured to a point.
func CoverTable(g *earshot.Graph, sites []int, point earshot.Point, ids IDs) Table {
	return Table{
		Columns: []Column{{"id", Site}, {"distance", Real}},
		IDs:     ids,
		Items:   len(sites),
		Fill: func(c []Values, first, end int) {
			for _, p := range sites[first:end] {
				c[0].Ints, c[1].Reals = append(c[0].Ints, p), append(c[1].Reals, g.DistanceTo(p, point))
			}
		},
		shape: Points, graph: g,
	}
}
