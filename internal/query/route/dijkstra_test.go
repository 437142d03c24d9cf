package route

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/query/bfs"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-11*min(a, b) }

// fewestHops returns a path from one site to another, or nil.
func fewestHops(t testing.TB, net *network.Network, from, to int32) (path []int32) {
	found, err := bfs.Run(t.Context(), net, bfs.Query{Sources: []int32{from}, MaxHops: -1, Until: to})
	if err != nil {
		t.Fatal(err)
	}
	for p := to; found.Hops[to] >= 0 && p != none; p = found.Parent[p] {
		path = append(path, p)
	}
	slices.Reverse(path)
	return path
}

func TestDijkstraMatchesBruteForce(t *testing.T) {
	cases := slices.Concat(brute.Cases(3, 1), brute.Cases(300, 2))
	for _, b := range bends {
		cases = append(cases, b.sites(800))
	}
	for _, c := range brute.Cases(140, 3) {
		cases = append(cases, c.Under(network.TwoWay, 0), c.Under(network.Overlap, 0))
	}
	for _, b := range bends {
		cases = append(cases, b.sites(400).Under(network.TwoWay, 0), b.sites(300).Under(network.Overlap, 0))
	}
	for _, c := range cases {
		net, sites, links := c.Network(), c.Euclidean(), c.Links()
		for _, from := range []int32{0, int32(len(sites) - 1)} {
			want := brute.Distances(sites, links, from)
			// Without a goal or a bound it finds every distance.
			all := newProblem(net, []int32{from})
			all.goal, all.bound, all.world = none, math.MaxFloat64, *net.Tree.Bounds()
			newDijkstra(all).run(t.Context())
			for p, position := range net.Position {
				if !near(all.dist[position], want[p]) {
					t.Fatalf("%s: %d to %d is %v, want %v", c.Name, from, p, all.dist[position], want[p])
				}
			}
			for to := int32(1); int(to) < len(sites); to += 150 {
				known := fewestHops(t, net, from, to)
				path, err := shortest(t.Context(), net, known, 0, 0)
				if err != nil {
					t.Fatal(err)
				}
				length := 0.0
				for i := 1; i < len(path); i++ {
					if length += geom.Distance(net.Point(path[i-1]), net.Point(path[i])); !net.Linked(path[i-1], path[i]) {
						t.Fatalf("%s: %v has a bad step to %d", c.Name, path, path[i])
					}
				}
				if known != nil && (path[0] != from || path[len(path)-1] != to || !near(length, want[to])) {
					t.Fatalf("%s: %d to %d: %v has length %v, want %v", c.Name, from, to, path, length, want[to])
				}
			}
		}
	}
}

func TestShortestHonoursTheRules(t *testing.T) {
	for i, plain := range brute.Cases(80, 5) {
		for j, rule := range slices.Repeat(brute.Rules, 2) {
			c := plain.Under(rule, []float64{0, 0.4}[j%2])
			net, sites, from := c.Network(), c.Euclidean(), int32(i%80)
			links := c.Passing(c.Links(), from)
			want := brute.Distances(sites, links, from)
			for to := int32(j % 3); int(to) < len(sites); to += 3 {
				path, err := Shortest(t.Context(), net, fewestHops(t, net, from, to), 1)
				if err != nil || (path == nil) != math.IsInf(want[to], 1) {
					t.Fatalf("%s: %d to %d gives %v and %v, want the length %v", c.Name, from, to, path, err, want[to])
				}
				length := 0.0
				for k := 1; k < len(path); k++ {
					if !slices.Contains(links[path[k-1]], path[k]) {
						t.Fatalf("%s: %v has a bad step to %d", c.Name, path, path[k])
					}
					length += geom.Distance(net.Point(path[k-1]), net.Point(path[k]))
				}
				// A path may round to less than the link beside it, by the error of geom.Distance.
				if path != nil && (path[0] != from || path[len(path)-1] != to || math.Abs(length-want[to]) > 2e-9*want[to]) {
					t.Fatalf("%s: %d to %d: %v has length %v, want %v", c.Name, from, to, path, length, want[to])
				}
			}
		}
	}
}

func TestDijkstraCanBeCancelled(t *testing.T) {
	net := bends[0].sites(500).Network()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	problem := newProblem(net, fewestHops(t, net, 0, 1))
	if newDijkstra(problem).run(ctx); problem.parent[problem.goal] != none {
		t.Error("the search went on to the goal")
	}
	if _, err := Shortest(ctx, net, fewestHops(t, net, 0, 1), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

// Following every link would take four times the steps for each site.
func TestDijkstraStepsHardlyGrowWithDensity(t *testing.T) {
	steps := func(b bend, n int) float64 {
		net := b.sites(n).Network()
		known := fewestHops(t, net, 0, 1)
		if known == nil {
			t.Fatalf("%s has no path", b.name)
		}
		w := newDijkstra(newProblem(net, known))
		w.run(t.Context())
		return float64(w.steps+w.sources.steps) / float64(n)
	}
	for _, b := range bends {
		if few, many := steps(b, 3000), steps(b, 12000); many > 2.6*few || many > 800 {
			t.Errorf("%s: %.0f steps a site become %.0f for four times the sites", b.name, few, many)
		}
	}
}

func TestAStarKeepsStraightRoutesAndGivesUpBentOnes(t *testing.T) {
	for kind, want := range map[string]bool{"uniform": true, "coast": false} {
		net := brute.Generated(kind, 20000, 500).Network()
		s := newAStar(newProblem(net, fewestHops(t, net, 0, 1)))
		if got := s.run(t.Context(), stepsPerPosition*int64(net.Len()), stepsPerSettled); got != want {
			t.Errorf("%s: finished: %t, after %d steps", kind, got, s.steps)
		}
	}
}
