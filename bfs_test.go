package earshot_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
)

// checkTree compares a search with the brute-force hops along links.
func checkTree(t *testing.T, name string, tree *earshot.Tree, links brute.Lists, sources []int, limit int) {
	t.Helper()
	var from []int32
	for _, p := range sources {
		from = append(from, int32(p))
	}
	reached, depth := 0, 0
	for p, hops := range brute.Hops(links, from...) {
		want, parent := int(hops), tree.Parent(p)
		if want > limit {
			want = -1
		}
		if tree.Hops(p) != want {
			t.Fatalf("%s from %v: site %d has %d hops, want %d", name, sources, p, tree.Hops(p), want)
		}
		if want <= 0 && parent != -1 || want > 0 && (tree.Hops(parent) != want-1 || !slices.Contains(links[parent], int32(p))) {
			t.Fatalf("%s from %v: site %d has the parent %d", name, sources, p, parent)
		}
		if want >= 0 {
			reached, depth = reached+1, max(depth, want)
		}
	}
	if tree.Len() != reached || tree.Depth() != depth {
		t.Fatalf("%s: %d sites to depth %d, want %d to %d", name, tree.Len(), tree.Depth(), reached, depth)
	}
}

func search(t *testing.T, g *earshot.Graph, sources []int, opts ...earshot.BFSOption) *earshot.Tree {
	t.Helper()
	tree, err := g.BFS(t.Context(), sources, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func TestBFSMatchesBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for _, n := range []int{1, 9, 300} {
		for _, c := range brute.Cases(n, 5) {
			g, links := graphOf(t, c), brute.Links(c.Euclidean())
			h := spannerOf(t, g, 1.5)
			for _, limit := range []int{0, 2, n, n, n} {
				sources := []int{rng.IntN(n), rng.IntN(n), rng.IntN(n)}[:1+rng.IntN(3)]
				hops := earshot.WithMaxHops(limit)
				walk := earshot.WithBFSMethod(earshot.BFSSpanner)
				checkTree(t, c.Name+" auto", search(t, g, sources, hops), links, sources, limit)
				checkTree(t, c.Name+" tree", search(t, g, sources, hops, earshot.WithBFSMethod(earshot.BFSTree)), links, sources, limit)
				checkTree(t, c.Name+" spanner", search(t, g, sources, hops, walk, earshot.WithSpanner(h)), links, sources, limit)
				checkTree(t, c.Name+" reverse", search(t, g, sources, hops, earshot.WithReverse()), links.Reverse(), sources, limit)
			}
			checkTree(t, c.Name+" skeleton", search(t, g, []int{0}, earshot.WithBFSMethod(earshot.BFSSpanner)), links, []int{0}, n)
		}
	}
}

func TestSearchesRejectBadArguments(t *testing.T) {
	c := brute.Generated("uniform", 10, 3)
	g, other := graphOf(t, c), spannerOf(t, graphOf(t, c), 2)
	for i, option := range []earshot.BFSOption{earshot.WithMaxHops(-1), earshot.WithBFSMethod(9), earshot.WithSpanner(other)} {
		if _, err := g.BFS(t.Context(), []int{0}, option); err == nil {
			t.Errorf("option %d: no error", i)
		}
	}
	_, bfs := g.BFS(t.Context(), []int{0, 10})
	_, route := g.RouteByDistance(t.Context(), 0, -1)
	_, distances := other.Distances(t.Context(), 10)
	if bfs == nil || route == nil || distances == nil {
		t.Errorf("an unknown site gave %v, %v and %v", bfs, route, distances)
	}
}
