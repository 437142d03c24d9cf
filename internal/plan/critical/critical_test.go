package critical

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

func expect(t *testing.T, name string, want []int32) func([]int32, error) {
	return func(got []int32, err error) {
		t.Helper()
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("%s: got %v, %v\nwant %v", name, got, err, want)
		}
	}
}

// cutOff removes each site in turn, and counts the others that are then beyond the hop limit.
func cutOff(c brute.Case, links brute.Lists, q Query) []int32 {
	if q.Reverse {
		links = links.Reverse()
	}
	links = c.Passing(links, q.Sources...)
	within := func(hops int32) bool { return hops >= 0 && int(hops) <= q.MaxHops }
	before, counts := brute.Hops(links, q.Sources...), make([]int32, len(links))
	for failed := range links {
		rest := slices.Clone(links)
		rest[failed] = nil
		for site, hops := range brute.Hops(rest, q.Sources...) {
			if site != failed && within(before[site]) && !within(hops) {
				counts[failed]++
			}
		}
	}
	return counts
}

func expectFrom(t *testing.T, c brute.Case, random *rand.Rand, limits ...int) {
	t.Helper()
	net, links := c.Network(), c.Links()
	sources := make([]int32, 1+random.IntN(3))
	for i := range sources {
		sources[i] = random.Int32N(int32(net.Len()))
	}
	for _, limit := range limits {
		for _, reverse := range []bool{false, true} {
			q := Query{Sources: sources, Reverse: reverse, MaxHops: limit}
			expect(t, fmt.Sprintf("%s, %+v", c.Name, q), cutOff(c, links, q))(From(t.Context(), net, q))
		}
	}
}

func TestAgainstRemovingEachSite(t *testing.T) {
	for seed, n := range []int{1, 2, 3, 6, 12, 25, 70} {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		for _, c := range brute.Cases(n, uint64(seed)) {
			for _, rule := range brute.Rules {
				c := c.Under(rule, 0)
				expect(t, c.Name+" within", brute.SplitOff(c.Links()))(Within(t.Context(), c.Network(), parallel.Job{}))
				expectFrom(t, c, random, math.MaxInt, random.IntN(6))
				expectFrom(t, c.Under(rule, []float64{0.2, 0.5, 0.9}[random.IntN(3)]), random, math.MaxInt, random.IntN(6))
			}
		}
	}
}

// Near the threshold of connection, paths are long and failures force long detours.
func TestDetours(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, kind := range []string{"uniform", "pareto"} {
		for rule, degree := range []float64{network.OneWay: 8, network.TwoWay: 14, network.Overlap: 2.5} {
			for _, clients := range []float64{0, 0.3} {
				expectFrom(t, brute.Generated(kind, 400, degree).Under(network.Rule(rule), clients), random, 4, 9, 20, math.MaxInt)
			}
		}
	}
}

func graphOf(lists brute.Lists) *digraph.Graph {
	g := &digraph.Graph{Start: []int64{0}}
	for _, targets := range lists {
		g.Target = append(g.Target, targets...)
		g.Start = append(g.Start, int64(len(g.Target)))
	}
	return g
}

// Sparse graphs without geometry have the tangled loops that sites seldom make.
func TestAnyDirectedGraph(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		n := 2 + random.Int32N(18)
		lists := make(brute.Lists, n)
		for range n + random.Int32N(2*n) {
			if p, q := random.Int32N(n), random.Int32N(n); p != q {
				lists[p] = append(lists[p], q)
			}
		}
		g, roots := graphOf(lists), []int32{random.Int32N(n), random.Int32N(n)}
		expect(t, "dominated", brute.CutOff(lists, roots...))(dominated(t.Context(), g, g.Reverse(), roots))
		expect(t, "split off", brute.SplitOff(lists))(splitOff(t.Context(), g, 1))
	}
}

func TestLongChainAndCycle(t *testing.T) {
	const n = 100_000
	chain, cycle := brute.Case{Sites: make([]geom.Site, n)}, make(brute.Lists, n)
	beyond, shorter := make([]int32, n), make([]int32, n)
	for i := range int32(n) {
		chain.Sites[i], cycle[i] = geom.Site{X: float64(i), Range: 1}, []int32{(i + 1) % n}
		beyond[i], shorter[i] = n-1-i, min(i, n-1-i)
	}
	net := chain.Network()
	expect(t, "chain from its end", beyond)(From(t.Context(), net, Query{Sources: []int32{0}, MaxHops: math.MaxInt}))
	expect(t, "chain", shorter)(Within(t.Context(), net, parallel.Job{}))
	expect(t, "cycle", slices.Repeat([]int32{n - 2}, n))(splitOff(t.Context(), graphOf(cycle), 0))

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := graphOf(cycle)
	if _, err := dominated(ctx, g, g.Reverse(), []int32{0}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
	if tree := newDominance(ctx, newFlow(ctx, g, g.Reverse(), []int32{0})); tree[n-1].place != top {
		t.Error("the search went on after cancelling")
	}
}
