package earshot_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
)

func TestSpannersWithFaultsServeEveryUse(t *testing.T) {
	for i, c := range brute.Cases(50, 6) {
		g, sites, faults := graphOf(t, c), c.Euclidean(), 1+i%2
		h := spannerOf(t, g, 1.5, earshot.WithFaults(faults))
		edges := listsOf(t, h)
		if !slices.EqualFunc(edges, brute.TolerantSpanner(sites, 1.5, faults), slices.Equal) {
			t.Errorf("%s: the edges are not the rule's", c.Name)
		}
		if _, err := g.Verify(t.Context(), h.Edges(), 1.5, earshot.WithFaults(faults)); err != nil {
			t.Errorf("%s: %v", c.Name, err)
		}
		distances, err := h.Distances(t.Context(), 3)
		if err != nil {
			t.Fatal(err)
		}
		tree, err := g.BFS(t.Context(), []int{3}, earshot.WithSpanner(h), earshot.WithBFSMethod(earshot.BFSSpanner))
		if err != nil {
			t.Fatal(err)
		}
		hops := brute.Hops(brute.Links(sites), 3)
		for p, want := range brute.Distances(sites, edges, 3) {
			if got := distances.To(p); got != want && !(math.Abs(got/want-1) < 1e-12) || tree.Hops(p) != int(hops[p]) {
				t.Fatalf("%s: site %d is at %g and %d hops, want %g and %d", c.Name, p, got, tree.Hops(p), want, hops[p])
			}
			if parent := distances.Parent(p); parent >= 0 && !slices.Contains(edges[parent], int32(p)) {
				t.Fatalf("%s: the path takes %d→%d, which is no edge", c.Name, parent, p)
			}
		}
	}
}

func TestFaultsAndGreedyAreRefused(t *testing.T) {
	g := graphOf(t, brute.Generated("globe", 20, 5))
	_, tooMany := g.Spanner(t.Context(), 2, earshot.WithFaults(earshot.MaxFaults+1))
	_, negative := g.Spanner(t.Context(), 2, earshot.WithFaults(-1))
	_, method := g.Spanner(t.Context(), 2, earshot.WithFaults(1), earshot.WithMethod(earshot.Greedy))
	_, walk := g.BFS(t.Context(), []int{0}, earshot.WithSpanner(spannerOf(t, g, 2, earshot.WithMethod(earshot.Greedy))))
	for want, err := range map[string]error{"is 17: choose from 0 to 16": tooMany, "is -1": negative, "use method shadow": method, "greedy paths may leave": walk} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
