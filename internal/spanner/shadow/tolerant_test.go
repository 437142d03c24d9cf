package shadow

import (
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func tolerantEdges(t *testing.T, c brute.Case, stretch float64, faults int) brute.Lists {
	t.Helper()
	g, err := BuildTolerant(t.Context(), c.Network(), stretch, faults, parallel.Job{})
	if err != nil {
		t.Fatal(err)
	}
	return listsOf(g)
}

func listsOf(g *digraph.Graph) brute.Lists {
	edges := make(brute.Lists, g.Len())
	for p := range edges {
		edges[p] = g.From(int32(p))
	}
	return edges
}

func TestTolerantSpannerIsTheRule(t *testing.T) {
	for seed, n := range []int{0, 1, 2, 9, 70, 330} {
		for i, c := range brute.Cases(n, uint64(seed)) {
			t.Run(c.Name, func(t *testing.T) {
				t.Parallel()
				for k, faults := range []int{0, 1, 2, MaxFaults} {
					if n > 200 && faults != 1+i%2 {
						continue
					}
					stretch := stretches[(i+k+seed)%len(stretches)]
					got, want := tolerantEdges(t, c, stretch, faults), brute.TolerantSpanner(c.Euclidean(), stretch, faults)
					for p := range want {
						if !slices.Equal(got[p], want[p]) {
							t.Fatalf("t=%g, %d faults: site %d has edges to %v, want %v", stretch, faults, p, got[p], want[p])
						}
					}
				}
			})
		}
	}
}

func TestEverySetOfFailuresLeavesASpanner(t *testing.T) {
	for faults, n := range map[int]int{1: 26, 2: 13} {
		for i, c := range brute.Cases(n, 5) {
			t.Run(c.Name, func(t *testing.T) {
				t.Parallel()
				stretch := []float64{1.1, 1.5, 2, math.Inf(1)}[(i+faults)%4]
				var fail func(sites []geom.Site, edges brute.Lists, failed []int32, below int32)
				fail = func(sites []geom.Site, edges brute.Lists, failed []int32, below int32) {
					if got := brute.Stretch(sites, edges); got > stretch*(1+1e-8) || math.IsInf(got, 1) {
						t.Fatalf("t=%g: without the sites %v the stretch is %g", stretch, failed, got)
					}
					for p := int32(0); p < below && len(failed) < faults; p++ {
						fail(slices.Delete(slices.Clone(sites), int(p), int(p)+1), without(edges, p), append(failed, p), p)
					}
				}
				fail(c.Euclidean(), tolerantEdges(t, c, stretch, faults), nil, int32(n))
			})
		}
	}
}

// without removes a site, and renumbers those after it.
func without(edges brute.Lists, site int32) brute.Lists {
	rest := make(brute.Lists, len(edges))
	for p, targets := range edges {
		for _, q := range targets {
			if q != site {
				rest[p] = append(rest[p], q-int32(oneIf(q > site)))
			}
		}
	}
	return slices.Delete(rest, int(site), int(site)+1)
}

func TestFaultsHaveALimit(t *testing.T) {
	for _, faults := range []int{-1, MaxFaults + 1} {
		if _, err := BuildTolerant(t.Context(), brute.Generated("uniform", 9, 3).Network(), 2, faults, parallel.Job{}); err == nil {
			t.Errorf("%d faults were accepted", faults)
		}
	}
}
