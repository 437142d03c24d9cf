package yao

import (
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

func TestConesAreTheFewestThatProveTheStretch(t *testing.T) {
	proven := func(k int) float64 { // Lemma 3.6, for an angle of 2π/k
		cos := math.Cos(2 * math.Pi / float64(k))
		return (1 + math.Sqrt(2-2*cos)) / (2*cos - 1)
	}
	for _, stretch := range []float64{MinStretch, 1.1, 1.5, 2, 5} {
		if k := ConesFor(stretch); proven(k) > stretch || proven(k-1) <= stretch {
			t.Errorf("t=%g: %d cones prove %g, and one fewer %g", stretch, k, proven(k), proven(k-1))
		}
	}
	if k := ConesFor(math.Inf(1)); k != 7 {
		t.Errorf("t=inf: %d cones, want 7, the fewest below 60°", k)
	}
}

// nearestByCone is the definition: it looks at every position, in input order.
func nearestByCone(net *network.Network, q int32, k int) (kept []int32) {
	tree, at := net.Tree, net.Tree.At(q)
	nearest := map[int]int32{}
	for _, leader := range slices.Sorted(slices.Values(tree.ID)) {
		p := net.Position[leader]
		if p == q || !geom.Linked(tree.At(p), at, tree.Range[p]) {
			continue
		}
		offset := geom.Offset(tree.At(p), at)
		cone := int(math.Mod(math.Atan2(offset.Y, offset.X)-firstBorder+4*math.Pi, 2*math.Pi) / (2 * math.Pi) * float64(k))
		if r, ok := nearest[cone]; !ok || geom.CompareDistances(at, tree.At(p), tree.At(r)) < 0 {
			nearest[cone] = p
		}
	}
	for _, p := range nearest {
		kept = append(kept, p)
	}
	slices.Sort(kept)
	return kept
}

func TestEdgesAreTheNearestOfEachCone(t *testing.T) {
	for i, c := range brute.Cases(1500, 3) {
		if !c.Planar() {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			net := network.FromSites(c.Sites, false, 0)
			stretch := []float64{1.1, 1.5, 2, math.Inf(1)}[i%4]
			g, err := Build(t.Context(), net, stretch, parallel.Job{})
			if err != nil {
				t.Fatal(err)
			}
			into := g.Reverse()
			for q := int32(0); int(q) < g.Len(); q += 23 {
				if want := nearestByCone(net, q, ConesFor(stretch)); !slices.Equal(into.From(q), want) {
					t.Fatalf("t=%g: position %d keeps %v, want %v", stretch, q, into.From(q), want)
				}
			}
		})
	}
}
