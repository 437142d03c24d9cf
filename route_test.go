package earshot_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
)

// pathLength fails unless path leads from one site to the other along lists.
func pathLength(t *testing.T, g *earshot.Graph, lists brute.Lists, path []int, from, to int) (length float64) {
	t.Helper()
	if path == nil {
		return math.Inf(1)
	}
	if path[0] != from || path[len(path)-1] != to {
		t.Fatalf("%v does not lead from %d to %d", path, from, to)
	}
	for i, q := range path[1:] {
		if !slices.Contains(lists[path[i]], int32(q)) {
			t.Fatalf("%v has a bad step to %d", path, q)
		}
		length += g.Distance(path[i], q)
	}
	return length
}

func TestRoutesAndDistancesMatchDijkstra(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	near := func(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-8*min(a, b) }
	for _, c := range brute.Cases(250, 6) {
		t.Run(c.Name, func(t *testing.T) {
			g, sites := graphOf(t, c), c.Euclidean()
			h := spannerOf(t, g, 1.5)
			links, edges := brute.Links(sites), listsOf(t, h)
			for range 3 {
				from := rng.IntN(len(sites))
				hops, exact, through := brute.Hops(links, int32(from)), brute.Distances(sites, links, int32(from)), brute.Distances(sites, edges, int32(from))
				distances, err := h.Distances(t.Context(), from)
				if err != nil {
					t.Fatal(err)
				}
				for to := from % 5; to < len(sites); to += 5 {
					if got := pathLength(t, g, edges, distances.Path(to), from, to); !near(got, through[to]) || !near(got, distances.To(to)) {
						t.Fatalf("%d to %d through the spanner: %g and %g, want %g", from, to, got, distances.To(to), through[to])
					}
					fewest, _ := g.RouteByHops(t.Context(), from, to)
					if pathLength(t, g, links, fewest, from, to); len(fewest)-1 != int(hops[to]) {
						t.Fatalf("%d to %d: %v, want %d hops", from, to, fewest, hops[to])
					}
					shortest, _ := g.RouteByDistance(t.Context(), from, to)
					if got := pathLength(t, g, links, shortest, from, to); !near(got, exact[to]) {
						t.Fatalf("%d to %d: length %g, want %g", from, to, got, exact[to])
					}
				}
			}
		})
	}
}

func TestPathToPointEndsAtTheBestCoveringSite(t *testing.T) {
	for _, c := range brute.Cases(120, 8) {
		g, links := graphOf(t, c), brute.Links(c.Euclidean())
		tree, err := g.BFS(t.Context(), []int{0})
		if err != nil {
			t.Fatal(err)
		}
		hops, levels := brute.Hops(links, 0), make([]int, tree.Depth()+1)
		for q, site := range c.Sites {
			if hops[q] >= 0 {
				levels[hops[q]]++
			}
			best := -1
			for p := range c.Sites {
				if hops[p] < 0 || p != q && !slices.Contains(links[p], int32(q)) {
					continue
				}
				if best < 0 || hops[p] < hops[best] || hops[p] == hops[best] && g.Distance(p, q) < g.Distance(best, q) {
					best = p
				}
			}
			path := g.PathToPoint(tree, earshot.Point{X: site.X, Y: site.Y, Z: site.Z})
			if !slices.Equal(path, tree.Path(best)) {
				t.Fatalf("%s: the path to the place of %d is %v, want one to %d", c.Name, q, path, best)
			}
			if path != nil && g.Along(path)[len(path)-1] != pathLength(t, g, links, path, 0, best) {
				t.Fatalf("%s: the lengths along %v are %v", c.Name, path, g.Along(path))
			}
		}
		if !slices.Equal(tree.Levels(), levels) {
			t.Errorf("%s: the levels are %v, want %v", c.Name, tree.Levels(), levels)
		}
	}
}
