package gen_test

import (
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/gen"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

func meanLinks(t *testing.T, kind string, n int, degree float64) float64 {
	t.Helper()
	sites, err := gen.Sites(kind, n, degree, 1)
	if err != nil {
		t.Fatal(err)
	}
	links, err := network.FromSites(sites, gen.Geographic(kind), 0).CountLinks(t.Context(), parallel.Job{})
	if err != nil {
		t.Fatal(err)
	}
	return float64(links) / float64(n)
}

func TestRandomFamiliesMeetTheirDegree(t *testing.T) {
	for _, kind := range []string{"uniform", "pareto", "cities", "globe"} {
		for _, degree := range []float64{0, 5, 200, 4999} {
			if got := meanLinks(t, kind, 5000, degree); math.Abs(got-degree) > 0.06*degree {
				t.Errorf("%s: %g links a site, want %g", kind, got, degree)
			}
		}
	}
}

func TestPatternsHaveTheirLinks(t *testing.T) {
	for kind, want := range map[string]float64{"grid": 3480, "oneway": 899, "lattice": 2 * 30 * 29, "nearmiss-out": 450 * 449} {
		if got := meanLinks(t, kind, 900, 0); got != want/900 {
			t.Errorf("%s: %g links, want %g", kind, 900*got, want)
		}
	}
}

func TestSpreadNearMissesMissNarrowly(t *testing.T) {
	const n = 600
	for _, kind := range []string{"nearmiss-road", "nearmiss-ring", "nearmiss-shell"} {
		sites := brute.Generated(kind, n, 0).Sites
		links := brute.Links(sites)
		for p, hops := range brute.Hops(links, 0) {
			if (hops >= 0) != (p < n/2) {
				t.Fatalf("%s: site 0 reaches site %d in %d hops", kind, p, hops)
			}
		}
		for p := n / 2; p < n; p++ {
			if len(links[p]) > 0 && links[p][0] < n/2 {
				t.Fatalf("%s: site %d links to %d", kind, p, links[p][0])
			}
			if !slices.ContainsFunc(sites[:n/2], func(q geom.Site) bool { return geom.Linked(sites[p].Point(), q.Point(), 1.02*sites[p].Range) }) {
				t.Fatalf("%s: site %d misses by far", kind, p)
			}
		}
	}
}

func TestSitesAreValidAndSeeded(t *testing.T) {
	for _, kind := range gen.Kinds() {
		for _, n := range []int{0, 1, 2, 500} {
			a, _ := gen.Sites(kind, n, 8, 3)
			b, _ := gen.Sites(kind, n, 8, 3)
			if len(a) != n || !slices.Equal(a, b) {
				t.Errorf("%s: two runs for %d sites differ", kind, n)
			}
			if raised := slices.ContainsFunc(a, func(s geom.Site) bool { return s.Z != 0 }); n > 2 && raised != gen.HasHeights(kind) {
				t.Errorf("%s: has heights: %t, but says otherwise", kind, raised)
			}
			for _, s := range a {
				if geom.CheckNumber(s.X) != nil || geom.CheckNumber(s.Y) != nil || geom.CheckNumber(s.Z) != nil || geom.CheckRange(s.Range) != nil {
					t.Fatalf("%s: bad site %v", kind, s)
				}
			}
		}
	}
}
