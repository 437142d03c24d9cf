package bfs

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/annulus"
	"github.com/earshot-graph/earshot/internal/spanner/shadow"
	"github.com/earshot-graph/earshot/internal/spanner/yao"
)

type builder func(context.Context, *network.Network, float64, parallel.Job) (*digraph.Graph, error)

func built(t *testing.T, build builder, net *network.Network, stretch float64) *digraph.Graph {
	t.Helper()
	edges, err := build(t.Context(), net, stretch, parallel.Job{})
	if err != nil {
		t.Fatal(err)
	}
	return edges
}

// checkSearch runs q to its end, and compares it with the brute-force hops along links.
func checkSearch(t *testing.T, name string, net *network.Network, q Query, links brute.Lists) {
	t.Helper()
	checkSearchWithBudget(t, name, net, q, links, stepsPerSite)
}

func checkSearchWithBudget(t *testing.T, name string, net *network.Network, q Query, links brute.Lists, budgetPerSite int64) {
	t.Helper()
	q.MaxHops, q.Until = -1, None
	found, err := run(t.Context(), net, q, budgetPerSite)
	if err != nil {
		t.Fatal(err)
	}
	reached, depth := 0, 0
	for p, want := range brute.Hops(links, q.Sources...) {
		if found.Hops[p] != want {
			t.Fatalf("%s: site %d has %d hops, want %d", name, p, found.Hops[p], want)
		}
		parent := found.Parent[p]
		if want <= 0 && parent != -1 || want > 0 && (found.Hops[parent] != want-1 || !slices.Contains(links[parent], int32(p))) {
			t.Fatalf("%s: site %d has the parent %d", name, p, parent)
		}
		if want >= 0 {
			reached, depth = reached+1, max(depth, int(want))
		}
	}
	if found.Reached != reached || found.Depth != depth {
		t.Fatalf("%s: %d sites to depth %d, want %d to %d", name, found.Reached, found.Depth, reached, depth)
	}
}

// Near misses with a few hits among them make the searches learn and change method,
// and would show a record that claims too much.
func TestNearMissesKeepTheirHits(t *testing.T) {
	const n = 4000
	for _, kind := range []string{"nearmiss", "nearmiss-out"} {
		c := brute.Generated(kind, n, 0)
		for i := range c.Sites {
			if s := &c.Sites[i]; s.Range > 0.5 && i%97 == 0 {
				s.Range = 1 - 0.9e-7
			} else if s.Range < 0.5 && i%2 == 0 {
				s.Range = map[string]float64{"nearmiss": 1e-8, "nearmiss-out": 0.005}[kind]
			}
		}
		net, links := c.Network(), brute.Links(c.Sites)
		into, spanner := links.Reverse(), built(t, shadow.Build, net, 2)
		var centre []int32
		for p := int32(n / 2); p < n; p++ {
			centre = append(centre, p)
		}
		for _, sources := range [][]int32{{0}, {n - 1}, centre} {
			checkSearch(t, kind, net, Query{Sources: sources}, links)
			checkSearchWithBudget(t, kind+" with a spanner", net, Query{Sources: sources, Spanner: spanner}, links, 1)
			checkSearch(t, kind+" reverse", net, Query{Sources: sources, Reverse: true}, into)
		}
		edges := brute.Edges(net, spanner).Reverse()
		for q, sources := range into {
			if len(sources) > 200 && q%50 != 0 {
				continue
			}
			want := brute.Unshadowed(c.Sites, sources, c.Sites[q].Point(), 2)
			if slices.Sort(want); !slices.Equal(edges[q], want) {
				t.Fatalf("%s: site %d keeps %v, want %v", kind, q, edges[q], want)
			}
		}
	}
}

func TestAlgorithm5WalksEveryConstruction(t *testing.T) {
	// Dense clumps along a band: the constructions drop most links, and a search
	// still takes many hops.
	rng := rand.New(rand.NewPCG(8, 8))
	band := brute.Case{Name: "band"}
	for i := range 1500 {
		s := geom.Site{X: float64(i%12) + rng.Float64()/100, Y: rng.Float64() / 100, Range: 0.99 + rng.Float64()/50}
		if i%100 == 99 {
			s.Range = 1e-6
		}
		band.Sites = append(band.Sites, s)
	}
	for _, c := range append(brute.Cases(80, 8), band) {
		if !c.Planar() {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			net, links := c.Network(), brute.Links(c.Sites)
			for method, build := range map[string]builder{"yao": yao.Build, "spread": annulus.Spread, "ratio": annulus.Ratio, "general": annulus.General} {
				h := built(t, build, net, 3)
				if c.Name == band.Name && len(h.Target) > links.Count()*3/4 {
					t.Errorf("%v keeps %d of %d links, too many to test the walk", method, len(h.Target), links.Count())
				}
				for _, sources := range [][]int32{{0}, {41, 77}} {
					checkSearch(t, method, net, Query{Sources: sources, Method: Spanner, Spanner: h}, links)
				}
			}
		})
	}
}
