package gen_test

import (
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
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
	for kind, want := range map[string]float64{"grid": 3480, "oneway": 899, "nearmiss-out": 450 * 449} {
		if got := meanLinks(t, kind, 900, 0); got != want/900 {
			t.Errorf("%s: %g links, want %g", kind, 900*got, want)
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
			for _, s := range a {
				if geom.CheckNumber(s.X) != nil || geom.CheckNumber(s.Y) != nil || geom.CheckRange(s.Range) != nil {
					t.Fatalf("%s: bad site %v", kind, s)
				}
			}
		}
	}
}
