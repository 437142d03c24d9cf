package gonumview_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/testgraph"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/gonumview"
	"github.com/earshot-graph/earshot/internal/gen"
)

func spannerOf(t *testing.T, kind string, n int) *earshot.Spanner {
	t.Helper()
	made, err := gen.Sites(kind, n, 4, 1)
	if err != nil {
		t.Fatal(err)
	}
	var sites []earshot.Site
	for _, s := range made {
		sites = append(sites, earshot.Site(s))
	}
	g, err := earshot.New(sites)
	if err != nil {
		t.Fatal(err)
	}
	h, err := g.Spanner(t.Context(), 1.5)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

// builder stands in a spanner for each of the suite's graphs whose IDs are 0 to n-1.
func builder(t *testing.T, kind string) testgraph.Builder {
	return func(given []graph.Node, _ []testgraph.WeightedLine, _, _ float64) (_ graph.Graph, nodes []graph.Node, edges []testgraph.Edge, self, absent float64, ok bool) {
		for i, node := range given {
			if node.ID() < 0 || node.ID() >= int64(len(given)) {
				return nil, nil, nil, 0, 0, false
			}
			nodes = append(nodes, simple.Node(i))
		}
		h := spannerOf(t, kind, len(nodes))
		for e := range h.Edges() {
			edges = append(edges, simple.WeightedEdge{F: simple.Node(e.Source), T: simple.Node(e.Target), W: e.Length})
		}
		return gonumview.New(h), nodes, edges, 0, math.Inf(1), true
	}
}

func TestConformance(t *testing.T) {
	for _, kind := range []string{"uniform", "stacked", "oneway"} {
		b := builder(t, kind)
		testgraph.NodeExistence(t, b)
		testgraph.EdgeExistence(t, b, true)
		testgraph.ReturnAllNodes(t, b, true)
		testgraph.ReturnAdjacentNodes(t, b, true, true)
		testgraph.Weight(t, b)
	}
}

func TestGonumAgrees(t *testing.T) {
	for _, kind := range []string{"uniform", "stacked", "pareto"} {
		h := spannerOf(t, kind, 2000)
		view := gonumview.New(h)
		components, err := h.Graph().Components(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, group := range topo.TarjanSCC(view) {
			first := components.Of(int(group[0].ID()))
			for _, node := range group {
				if components.Of(int(node.ID())) != first || components.Size(first) != len(group) {
					t.Fatalf("%s: gonum puts site %d in another component", kind, node.ID())
				}
			}
		}
		for e := range h.Edges() {
			if w, ok := view.Weight(int64(e.Source), int64(e.Target)); !ok || w != e.Length {
				t.Fatalf("%s: the edge %v weighs %g", kind, e, w)
			}
		}
	}
}
