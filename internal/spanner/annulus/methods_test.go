package annulus

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/yao"
)

// A method is one of the paper's constructions. Yao is the ideal that the others
// approximate, and has the same guarantees.
type method struct {
	name  string
	build func(context.Context, *network.Network, float64, parallel.Job) (*digraph.Graph, error)
}

var methods = []method{{"yao", yao.Build}, {"spread", Spread}, {"ratio", Ratio}, {"general", General}}

func (m method) edges(t *testing.T, net *network.Network, stretch float64) brute.Lists {
	t.Helper()
	edges, err := m.build(t.Context(), net, stretch, parallel.Job{})
	if err != nil {
		t.Fatal(err)
	}
	return brute.Edges(net, edges)
}

// checkStretch measures the paths for the links that leave every step-th site.
func checkStretch(t *testing.T, sites []geom.Site, edges brute.Lists, stretch float64, step int) {
	t.Helper()
	for p := 0; p < len(sites); p += step {
		from := sites[p]
		for q, path := range brute.Distances(sites, edges, int32(p)) {
			to := sites[q].Point()
			if path > 0 && geom.Linked(from.Point(), to, from.Range) {
				if got := path / geom.Distance(from.Point(), to); got > stretch*(1+1e-8) || math.IsInf(got, 1) {
					t.Fatalf("t=%g: link %d→%d has a stretch of %g", stretch, p, q, got)
				}
			}
		}
	}
}

// checkDropped checks that edges are distinct links, and that every step-th position
// has, for each dropped link p→q, an edge r→q as in Lemma 3.7. That makes |pr| < |pq|,
// as Lemma 4.1 needs. It returns the share of those links that were dropped.
func checkDropped(t *testing.T, sites []geom.Site, edges brute.Lists, stretch float64, step int) float64 {
	t.Helper()
	leader, _ := brute.Stacks(sites)
	links, dropped := 0, 0
	for q, kept := range edges.Reverse() {
		at := sites[q].Point()
		for i, r := range kept {
			if int(r) == q || i > 0 && r == kept[i-1] || !geom.Linked(sites[r].Point(), at, sites[r].Range) {
				t.Fatalf("t=%g: edge %d→%d is repeated or no link", stretch, r, q)
			}
		}
		if int(leader[q]) != q || q%step != 0 {
			continue
		}
		kept = slices.DeleteFunc(kept, func(r int32) bool { return sites[r].Point() == at })
		for p, from := range sites {
			if p == q || int(leader[p]) != p || !geom.Linked(from.Point(), at, from.Range) {
				continue
			}
			if links++; slices.Contains(kept, int32(p)) {
				continue
			}
			dropped++
			if !slices.ContainsFunc(kept, func(r int32) bool {
				return geom.Shadows(sites[r].Point(), from.Point(), at, stretch) && geom.CompareDistances(from.Point(), sites[r].Point(), at) < 0
			}) {
				t.Fatalf("t=%g: link %d→%d is dropped, and no edge stands in for it", stretch, p, q)
			}
		}
	}
	return float64(dropped) / float64(links)
}

func TestMethodsOnAwkwardInput(t *testing.T) {
	for seed, n := range []int{0, 1, 2, 9, 120} {
		for i, c := range brute.Cases(n, uint64(seed)) {
			if !c.Planar() && !strings.HasPrefix(c.Name, "raised plane") {
				continue
			}
			t.Run(c.Name, func(t *testing.T) {
				t.Parallel()
				net := c.Network()
				for k, m := range methods {
					stretch := []float64{1.3, 2, 5, math.Inf(1)}[(i+k+seed)%4]
					edges := m.edges(t, net, stretch)
					t.Log(m.name)
					checkDropped(t, c.Sites, edges, stretch, 1)
					checkStretch(t, c.Sites, edges, stretch, 1)
				}
			})
		}
	}
}

// With the paper's constants only a large, dense input loses many links.
func TestMethodsDropMostLinks(t *testing.T) {
	dense := brute.Generated("uniform", 2000, 2000)
	listeners := brute.Case{Name: "listeners", Sites: slices.Clone(dense.Sites)} // no link is short for Ratio
	for i := range 5 {
		listeners.Sites[i].Range = 0
	}
	floats := brute.Case{Name: "neighbouring floats"}
	for i := range uint64(1600) {
		x, y := math.Float64frombits(math.Float64bits(0.3)+i%40), math.Float64frombits(math.Float64bits(-0.4)+i/40)
		floats.Sites = append(floats.Sites, geom.Site{X: x, Y: y, Range: float64(i%37) * 2e-15})
	}
	cities := brute.Generated("cities", 2000, 1800)
	cities.Sites[0].Range = 0.005 // Ratio then meets both short links and long ones
	for _, c := range []brute.Case{dense, listeners, floats, cities} {
		for _, m := range methods {
			t.Run(c.Name+"/"+m.name, func(t *testing.T) {
				t.Parallel()
				net := c.Network()
				edges := m.edges(t, net, 2)
				if share := checkDropped(t, c.Sites, edges, 2, 199); share <= 0.8 {
					t.Errorf("only %.0f%% of the links are dropped", 100*share)
				}
				checkStretch(t, c.Sites, edges, 2, 500)
			})
		}
	}
}
