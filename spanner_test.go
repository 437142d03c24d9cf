package earshot_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/geom"
)

var stretches = []float64{1.01, 1.1, 1.25, 1.5, 2, 5, math.Inf(1)}

func TestSpannerIsTheRule(t *testing.T) {
	for seed, n := range []int{0, 1, 2, 7, 33, 130, 420} {
		for i, c := range brute.Cases(n, uint64(seed)) {
			t.Run(c.Name, func(t *testing.T) {
				t.Parallel()
				g, sites := graphOf(t, c), c.Euclidean()
				for k, stretch := range stretches {
					if n > 200 && (i+k)%3 != 0 {
						continue
					}
					got, want := listsOf(t, spannerOf(t, g, stretch)), brute.ShadowSpanner(sites, stretch)
					for p := range want {
						if !slices.Equal(got[p], want[p]) {
							t.Fatalf("t=%g: site %d has edges to %v, want %v", stretch, p, got[p], want[p])
						}
					}
				}
			})
		}
	}
}

func TestSpannerKeepsItsBounds(t *testing.T) {
	for _, c := range brute.Cases(90, 11) {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			g, sites := graphOf(t, c), c.Euclidean()
			_, next := brute.Stacks(sites)
			for _, stretch := range stretches {
				edges := listsOf(t, spannerOf(t, g, stretch))
				if got := brute.Stretch(sites, edges); got > stretch*(1+1e-8) || math.IsInf(got, 1) {
					t.Errorf("t=%g: the stretch is %g", stretch, got)
				}
				// Kept sites are at least this angle apart as seen from their
				// target, so caps of half the angle around them are disjoint.
				angle := 2 * math.Asin((1-1/stretch)/2)
				bound := 2 / (1 - math.Cos(angle/2))
				if c.Planar() {
					bound = 2*math.Pi/angle + 1e-9
				}
				for q, sources := range edges.Reverse() {
					if int(next[q]) != q {
						sources = sources[1:]
					}
					if float64(len(sources)) > bound {
						t.Errorf("t=%g: site %d has %d incoming edges, above %g", stretch, q, len(sources), bound)
					}
				}
			}
		})
	}
}

func TestSpannerIgnoresThreads(t *testing.T) {
	for _, kind := range []string{"cities", "globe", "grid", "stacked"} {
		c := generated(t, kind, 40_000, 50)
		edges := func(threads int) []earshot.Edge {
			g := graphOf(t, c, earshot.WithThreads(threads))
			return slices.Collect(spannerOf(t, g, 1.5, earshot.WithThreads(threads)).Edges())
		}
		if !slices.Equal(edges(1), edges(8)) {
			t.Errorf("%s: the edges differ between 1 thread and 8", kind)
		}
	}
}

func TestSpannerEdgeAccess(t *testing.T) {
	c := generated(t, "stacked", 400, 40)
	g := graphOf(t, c)
	h := spannerOf(t, g, 1.5)
	all := slices.Collect(h.Edges())
	var bySource []earshot.Edge
	for p := -1; p <= g.Len(); p++ {
		bySource = slices.AppendSeq(bySource, h.EdgesFrom(p))
	}
	if !slices.Equal(bySource, all) {
		t.Error("EdgesFrom and Edges differ")
	}
	if !slices.Equal(h.AppendEdges(h.AppendEdges(nil, math.MinInt, 77), 77, math.MaxInt), all) {
		t.Error("AppendEdges and Edges differ")
	}
	for _, e := range all {
		if want := geom.Distance(c.Sites[e.Source].Point(), c.Sites[e.Target].Point()); e.Length != want {
			t.Fatalf("%v: want length %g", e, want)
		}
	}
}

func TestSpannerRejectsStretch(t *testing.T) {
	g := graphOf(t, generated(t, "uniform", 10, 3))
	for _, stretch := range []float64{1, 0.5, -2, math.NaN(), math.Inf(-1)} {
		if _, err := g.Spanner(t.Context(), stretch); err == nil {
			t.Errorf("t=%g: no error", stretch)
		}
	}
}

func TestSpannerStopsWhenCancelled(t *testing.T) {
	g := graphOf(t, generated(t, "uniform", 50_000, 100))
	ctx, cancel := context.WithCancel(t.Context())
	reports := 0
	_, err := g.Spanner(ctx, 2, earshot.WithThreads(2), earshot.WithProgress(func(_, _ int) {
		reports++
		cancel()
	}))
	if !errors.Is(err, context.Canceled) || reports > 2 {
		t.Errorf("got %v after %d pieces of work, want cancellation within one piece a thread", err, reports)
	}
}
