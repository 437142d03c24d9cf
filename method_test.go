package earshot_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

var paperMethods = []earshot.Method{earshot.Yao, earshot.Spread, earshot.Ratio, earshot.General}

func TestMethodsIgnoreThreads(t *testing.T) {
	c := brute.Generated("cities", 3000, 30)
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
	plane := graphOf(t, brute.Generated("uniform", 10, 3))
	refuses := func(g *earshot.Graph, m earshot.Method, stretch float64, want string) {
		t.Helper()
		if _, err := g.Spanner(t.Context(), stretch, earshot.WithMethod(m)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want an error with %q", m, err, want)
		}
	}
	for _, m := range paperMethods {
		refuses(graphOf(t, brute.Generated("globe", 10, 3)), m, 2, "on the Earth: use method shadow")
		refuses(graphOf(t, brute.Case{Sites: []geom.Site{{}, {Z: 1}}}), m, 2, "differ in z: use method shadow")
		refuses(plane, m, 1.0001, "or use method shadow")
	}
	refuses(plane, -1, 2, "no Method(-1)")
	refuses(plane, earshot.Greedy+1, 2, "no Method(6)")
}

func TestMethodsStopWhenCancelled(t *testing.T) {
	g := graphOf(t, brute.Generated("uniform", 5000, 20))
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
