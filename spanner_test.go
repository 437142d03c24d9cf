package earshot_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func TestSpannerListsItsEdgesInOrder(t *testing.T) {
	for _, c := range brute.Cases(60, 3) {
		got, want := listsOf(t, spannerOf(t, graphOf(t, c), 1.5)), brute.ShadowSpanner(c.Euclidean(), 1.5)
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: got %v, want %v", c.Name, got, want)
		}
	}
}

func TestSymmetricSpannersListEachEdgeBothWays(t *testing.T) {
	for i, plain := range brute.Cases(40, 3) {
		c, faults := plain.Under(brute.Rules[1+i%2], 0), i/2%2
		h, want := spannerOf(t, graphOf(t, c), 1.5, earshot.WithFaults(faults)), c.Spanner(1.5, faults)
		if got := listsOf(t, h); !slices.EqualFunc(got, want, slices.Equal) || h.Len() != int64(want.Count()) {
			t.Errorf("%s: got %d edges, %v, want %v", c.Name, h.Len(), got, want)
		}
		found, err := h.Distances(t.Context(), 0)
		if err != nil {
			t.Fatal(err)
		}
		for p, shortest := range brute.Distances(c.Euclidean(), c.Links(), 0) {
			if d := found.To(p); d < shortest*(1-1e-9) || d > shortest*1.5*(1+1e-9) {
				t.Errorf("%s: site %d is at %g, and by all links at %g", c.Name, p, d, shortest)
			}
		}
	}
}

func TestSpannerIgnoresThreads(t *testing.T) {
	cases := []brute.Case{brute.Generated("pareto", 10_000, 50).Under(brute.Rules[earshot.Overlap], 0)}
	for _, kind := range []string{"cities", "globe", "grid", "stacked"} {
		cases = append(cases, brute.Generated(kind, 40_000, 50))
	}
	for _, c := range cases {
		edges := func(threads int) []earshot.Edge {
			g := graphOf(t, c, earshot.WithThreads(threads))
			return slices.Collect(spannerOf(t, g, 1.5, earshot.WithThreads(threads)).Edges())
		}
		if !slices.Equal(edges(1), edges(8)) {
			t.Errorf("%s: the edges differ between 1 thread and 8", c.Name)
		}
	}
}

func TestSpannerEdgeAccess(t *testing.T) {
	c := brute.Generated("stacked", 400, 40)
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
	g := graphOf(t, brute.Generated("uniform", 10, 3))
	for _, stretch := range []float64{1, 0.5, -2, math.NaN(), math.Inf(-1)} {
		if _, err := g.Spanner(t.Context(), stretch); err == nil {
			t.Errorf("t=%g: no error", stretch)
		}
	}
}

func TestSpannerStopsWhenCancelled(t *testing.T) {
	g := graphOf(t, brute.Generated("uniform", 50_000, 100))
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
