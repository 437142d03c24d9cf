package earshot_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/geom"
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

// Near misses with a few hits among them make the searches learn and change method,
// and would show a record that claims too much.
func TestNearMissesKeepTheirHits(t *testing.T) {
	const n = 4000
	for _, kind := range []string{"nearmiss", "nearmiss-out"} {
		c := generated(t, kind, n, 0)
		for i := range c.Sites {
			if s := &c.Sites[i]; s.Range > 0.5 && i%97 == 0 {
				s.Range = 1 - 0.9e-7
			} else if s.Range < 0.5 && i%2 == 0 {
				s.Range = map[string]float64{"nearmiss": 1e-8, "nearmiss-out": 0.005}[kind]
			}
		}
		g, links := graphOf(t, c), brute.Links(c.Sites)
		into := links.Reverse()
		var centre []int
		for p := n / 2; p < n; p++ {
			centre = append(centre, p)
		}
		for _, sources := range [][]int{{0}, {n - 1}, centre} {
			checkTree(t, kind, search(t, g, sources), links, sources, n)
			checkTree(t, kind+" reverse", search(t, g, sources, earshot.WithReverse()), into, sources, n)
		}
		edges := listsOf(t, spannerOf(t, g, 2)).Reverse()
		for q, sources := range into {
			if len(sources) > 200 && q%50 != 0 {
				continue
			}
			want := brute.Unshadowed(c.Sites, sources, c.Sites[q].Point(), 2)
			if slices.Sort(want); !slices.Equal(edges[q], want) {
				t.Fatalf("%s: site %d keeps %v, want %v", kind, q, edges[q], want)
			}
		}
	}
}

func TestSearchesRejectBadArguments(t *testing.T) {
	c := generated(t, "uniform", 10, 3)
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

func TestAlgorithm5WalksEveryConstruction(t *testing.T) {
	// Dense clumps along a band: the constructions drop most links, and a search
	// still takes many hops.
	rng := rand.New(rand.NewPCG(8, 8))
	band := brute.Case{Name: "band"}
	for i := range 1500 {
		s := geom.Site{X: float64(i%12) + rng.Float64()/100, Y: rng.Float64() / 100, Range: 0.99 + rng.Float64()/50}
		if i%100 == 99 {
			s.Range = 1e-6
		}
		band.Sites = append(band.Sites, s)
	}
	for _, c := range append(brute.Cases(80, 8), band) {
		if !c.Planar() {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			g, links := graphOf(t, c), brute.Links(c.Sites)
			for _, method := range []earshot.Method{earshot.Yao, earshot.Spread, earshot.Ratio, earshot.General} {
				h := spannerOf(t, g, 3, earshot.WithMethod(method))
				if c.Name == band.Name && h.Len() > int64(links.Count())*3/4 {
					t.Errorf("%v keeps %d of %d links, too many to test the walk", method, h.Len(), links.Count())
				}
				for _, sources := range [][]int{{0}, {41, 77}} {
					tree := search(t, g, sources, earshot.WithBFSMethod(earshot.BFSSpanner), earshot.WithSpanner(h))
					checkTree(t, method.String(), tree, links, sources, g.Len())
				}
			}
		})
	}
}
