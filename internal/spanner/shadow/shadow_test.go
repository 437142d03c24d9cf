package shadow

import (
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// The shared list and the horizon only matter on inputs too large for the whole
// brute-force spanner, so this test checks some targets of those.
func TestRuleHoldsAtSampledTargets(t *testing.T) {
	for i, c := range brute.Cases(3000, 2) {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			net, sites := network.FromSites(c.Sites, c.Geographic, 0), c.Euclidean()
			leaders := slices.Sorted(slices.Values(net.Tree.ID))
			stretch := []float64{1.2, 1.5, 2, math.Inf(1)}[i%4]
			g, err := Build(t.Context(), net, stretch, parallel.Job{})
			if err != nil {
				t.Fatal(err)
			}
			into := g.Reverse()
			for q := int32(0); int(q) < g.Len(); q += 47 {
				at := net.Tree.At(q)
				sources := slices.DeleteFunc(slices.Clone(leaders), func(p int32) bool {
					return sites[p].Point() == at || !geom.Linked(sites[p].Point(), at, sites[p].Range)
				})
				want := brute.Unshadowed(sites, sources, at, stretch)
				for k, p := range want {
					want[k] = net.Position[p]
				}
				if slices.Sort(want); !slices.Equal(into.From(q), want) {
					t.Fatalf("t=%g: position %d keeps %v, want %v", stretch, q, into.From(q), want)
				}
			}
		})
	}
}
