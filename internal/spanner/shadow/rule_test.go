package shadow

import (
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/network"
)

var stretches = []float64{1.01, 1.1, 1.25, 1.5, 2, 5, math.Inf(1)}

func edgesOf(t *testing.T, net *network.Network, stretch float64) brute.Lists {
	t.Helper()
	edges, err := Build(t.Context(), net, stretch, parallel.Job{})
	if err != nil {
		t.Fatal(err)
	}
	return brute.Edges(net, edges)
}

func TestSpannerIsTheRule(t *testing.T) {
	for seed, n := range []int{0, 1, 2, 7, 33, 130, 420} {
		for i, c := range brute.Cases(n, uint64(seed)) {
			t.Run(c.Name, func(t *testing.T) {
				t.Parallel()
				net, sites := c.Network(), c.Euclidean()
				for k, stretch := range stretches {
					if n > 200 && (i+k)%3 != 0 {
						continue
					}
					got, want := edgesOf(t, net, stretch), brute.ShadowSpanner(sites, stretch)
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

func TestListSearchIsTheRule(t *testing.T) {
	if !usePackets() {
		t.Skip("the other tests have run it")
	}
	withoutPackets(t)
	t.Run("whole", TestSpannerIsTheRule)
	t.Run("sampled", TestRuleHoldsAtSampledTargets)
	t.Run("with faults", TestTolerantSpannerIsTheRule)
}

func TestSpannerKeepsItsBounds(t *testing.T) {
	for _, c := range brute.Cases(90, 11) {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			net, sites := c.Network(), c.Euclidean()
			_, next := brute.Stacks(sites)
			for _, stretch := range stretches {
				edges := edgesOf(t, net, stretch)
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
