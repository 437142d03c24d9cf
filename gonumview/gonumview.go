// Package gonumview presents a spanner as a read-only gonum graph, so that gonum's
// algorithms can run on it. A node's ID is its site's number, and an edge's weight is
// its length.
package gonumview

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// New returns the view of a spanner, which is safe for concurrent use. It takes linear
// time, and 16 bytes a site and 8 an edge. Nodes are of type [simple.Node] and edges
// of type [simple.WeightedEdge]. The weight from a node to itself is 0, and +Inf where
// there is no edge.
func New(spanner *earshot.Spanner) graph.WeightedDirected {
	sites := spanner.Graph()
	forward := &digraph.Graph{Start: make([]int64, sites.Len()+1), Target: make([]int32, 0, spanner.Len())}
	for e := range spanner.Edges() {
		forward.Target = append(forward.Target, int32(e.Target))
		forward.Start[e.Source+1]++
	}
	for site := range sites.Len() {
		forward.Start[site+1] += forward.Start[site]
	}
	return &view{sites, forward, forward.Reverse()}
}

type view struct {
	sites             *earshot.Graph
	forward, backward *digraph.Graph // between sites, with rising targets
}

func (v *view) has(id int64) bool { return 0 <= id && id < int64(v.sites.Len()) }

func (v *view) Node(id int64) graph.Node {
	if !v.has(id) {
		return nil
	}
	return simple.Node(id)
}

func (v *view) Nodes() graph.Nodes {
	return nodes(v.sites.Len(), func(i int) graph.Node { return simple.Node(i) })
}

func (v *view) From(id int64) graph.Nodes { return v.neighbours(v.forward, id) }
func (v *view) To(id int64) graph.Nodes   { return v.neighbours(v.backward, id) }

func (v *view) neighbours(g *digraph.Graph, id int64) graph.Nodes {
	if !v.has(id) {
		return graph.Empty
	}
	targets := g.From(int32(id))
	return nodes(len(targets), func(i int) graph.Node { return simple.Node(targets[i]) })
}

func nodes(n int, at func(i int) graph.Node) graph.Nodes {
	if n == 0 {
		return graph.Empty
	}
	return iterator.NewImplicitNodes(0, n, at)
}

func (v *view) HasEdgeFromTo(from, to int64) bool {
	if !v.has(from) || !v.has(to) {
		return false
	}
	_, found := slices.BinarySearch(v.forward.From(int32(from)), int32(to))
	return found
}

func (v *view) HasEdgeBetween(a, b int64) bool { return v.HasEdgeFromTo(a, b) || v.HasEdgeFromTo(b, a) }

func (v *view) Edge(from, to int64) graph.Edge { return v.WeightedEdge(from, to) }

func (v *view) WeightedEdge(from, to int64) graph.WeightedEdge {
	if !v.HasEdgeFromTo(from, to) {
		return nil
	}
	return simple.WeightedEdge{F: simple.Node(from), T: simple.Node(to), W: v.sites.Distance(int(from), int(to))}
}

func (v *view) Weight(from, to int64) (weight float64, ok bool) {
	switch {
	case from == to:
		return 0, true
	case v.HasEdgeFromTo(from, to):
		return v.sites.Distance(int(from), int(to)), true
	}
	return math.Inf(1), false
}
