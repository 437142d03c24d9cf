package earshot_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/geom"
)

var paperMethods = []earshot.Method{earshot.Yao, earshot.Spread, earshot.Ratio, earshot.General}

// checkDropped checks that edges are distinct links, and that every step-th position
// has, for each dropped link p→q, an edge r→q as in Lemma 3.7. That makes |pr| < |pq|,
// as Lemma 4.1 needs. It returns the share of those links that were dropped.
func checkDropped(t *testing.T, sites []geom.Site, edges brute.Lists, stretch float64, step int) float64 {
	t.Helper()
	leader, _ := brute.Stacks(sites)
	links, dropped := 0, 0
	for q, kept := range edges.Reverse() {
		at := sites[q].Point()
		for i, r := range kept {
			if int(r) == q || i > 0 && r == kept[i-1] || !geom.Linked(sites[r].Point(), at, sites[r].Range) {
				t.Fatalf("t=%g: edge %d→%d is repeated or no link", stretch, r, q)
			}
		}
		if int(leader[q]) != q || q%step != 0 {
			continue
		}
		kept = slices.DeleteFunc(kept, func(r int32) bool { return sites[r].Point() == at })
		for p, from := range sites {
			if p == q || int(leader[p]) != p || !geom.Linked(from.Point(), at, from.Range) {
				continue
			}
			if links++; slices.Contains(kept, int32(p)) {
				continue
			}
			dropped++
			if !slices.ContainsFunc(kept, func(r int32) bool {
				return geom.Shadows(sites[r].Point(), from.Point(), at, stretch) && geom.CompareDistances(from.Point(), sites[r].Point(), at) < 0
			}) {
				t.Fatalf("t=%g: link %d→%d is dropped, and no edge stands in for it", stretch, p, q)
			}
		}
	}
	return float64(dropped) / float64(links)
}

func TestMethodsOnAwkwardInput(t *testing.T) {
	for seed, n := range []int{0, 1, 2, 9, 120} {
		for i, c := range brute.Cases(n, uint64(seed)) {
			if !c.Planar() && !strings.HasPrefix(c.Name, "raised plane") {
				continue
			}
			t.Run(c.Name, func(t *testing.T) {
				t.Parallel()
				g := graphOf(t, c)
				for k, m := range paperMethods {
					stretch := []float64{1.3, 2, 5, math.Inf(1)}[(i+k+seed)%4]
					h := spannerOf(t, g, stretch, earshot.WithMethod(m))
					t.Log(m)
					checkDropped(t, c.Sites, listsOf(t, h), stretch, 1)
					if _, err := g.Verify(t.Context(), h.Edges(), stretch); err != nil {
						t.Errorf("t=%g: %v", stretch, err)
					}
				}
			})
		}
	}
}

// With the paper's constants only a large, dense input loses many links.
func TestMethodsDropMostLinks(t *testing.T) {
	dense := generated(t, "uniform", 2000, 2000)
	listeners := brute.Case{Name: "listeners", Sites: slices.Clone(dense.Sites)} // no link is short for Ratio
	for i := range 5 {
		listeners.Sites[i].Range = 0
	}
	floats := brute.Case{Name: "neighbouring floats"}
	for i := range uint64(1600) {
		x, y := math.Float64frombits(math.Float64bits(0.3)+i%40), math.Float64frombits(math.Float64bits(-0.4)+i/40)
		floats.Sites = append(floats.Sites, geom.Site{X: x, Y: y, Range: float64(i%37) * 2e-15})
	}
	cities := generated(t, "cities", 2000, 1800)
	cities.Sites[0].Range = 0.005 // Ratio then meets both short links and long ones
	for _, c := range []brute.Case{dense, listeners, floats, cities} {
		for _, m := range paperMethods {
			t.Run(c.Name+"/"+m.String(), func(t *testing.T) {
				t.Parallel()
				g := graphOf(t, c)
				h := spannerOf(t, g, 2, earshot.WithMethod(m))
				if share := checkDropped(t, c.Sites, listsOf(t, h), 2, 199); share <= 0.8 {
					t.Errorf("only %.0f%% of the links are dropped", 100*share)
				}
				if _, err := g.Verify(t.Context(), h.Edges(), 2, earshot.WithSample(4)); err != nil {
					t.Error(err)
				}
			})
		}
	}
}

func TestMethodsIgnoreThreads(t *testing.T) {
	c := generated(t, "cities", 3000, 30)
	for _, m := range paperMethods {
		edges := func(threads int) []earshot.Edge {
			g := graphOf(t, c, earshot.WithThreads(threads))
			return slices.Collect(spannerOf(t, g, 2, earshot.WithMethod(m), earshot.WithThreads(threads)).Edges())
		}
		if !slices.Equal(edges(1), edges(8)) {
			t.Errorf("%v: the edges differ between 1 thread and 8", m)
		}
	}
}

func TestMethodsRefuse(t *testing.T) {
	plane := graphOf(t, generated(t, "uniform", 10, 3))
	refuses := func(g *earshot.Graph, m earshot.Method, stretch float64, want string) {
		t.Helper()
		if _, err := g.Spanner(t.Context(), stretch, earshot.WithMethod(m)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want an error with %q", m, err, want)
		}
	}
	for _, m := range paperMethods {
		refuses(graphOf(t, generated(t, "globe", 10, 3)), m, 2, "on the Earth: use method shadow")
		refuses(graphOf(t, brute.Case{Sites: []geom.Site{{}, {Z: 1}}}), m, 2, "differ in z: use method shadow")
		refuses(plane, m, 1.0001, "or use method shadow")
	}
	refuses(plane, -1, 2, "no Method(-1)")
	refuses(plane, earshot.General+1, 2, "no Method(5)")
}

func TestMethodsStopWhenCancelled(t *testing.T) {
	g := graphOf(t, generated(t, "uniform", 5000, 20))
	for _, m := range paperMethods {
		ctx, cancel := context.WithCancel(t.Context())
		reports := 0
		_, err := g.Spanner(ctx, 2, earshot.WithMethod(m), earshot.WithThreads(2), earshot.WithProgress(func(_, _ int) {
			reports++
			cancel()
		}))
		cancel()
		if !errors.Is(err, context.Canceled) || reports > 2 {
			t.Errorf("%v: got %v after %d pieces of work, want cancellation within one piece a thread", m, err, reports)
		}
	}
}
