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

func TestSpannerIgnoresThreads(t *testing.T) {
	for _, kind := range []string{"cities", "globe", "grid", "stacked"} {
		c := brute.Generated(kind, 40_000, 50)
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
