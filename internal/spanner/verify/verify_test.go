package verify

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/greedy"
)

func read(t testing.TB, net *network.Network, lists brute.Lists) *Edges {
	t.Helper()
	edges, notLink, err := ReadEdges(t.Context(), net, func(yield func(Pair) bool) {
		for p, targets := range lists {
			for _, q := range targets {
				if !yield(Pair{int32(p), q}) {
					return
				}
			}
		}
	})
	if err != nil || notLink != nil {
		t.Fatal(err, notLink)
	}
	return edges
}

func check(t testing.TB, edges *Edges, claim Claim, threads int) Result {
	t.Helper()
	r, err := edges.Check(t.Context(), claim, parallel.Job{Threads: threads})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func greedyEdges(t testing.TB, net *network.Network, stretch float64) brute.Lists {
	t.Helper()
	edges, err := greedy.Build(t.Context(), net, stretch, parallel.Job{})
	if err != nil {
		t.Fatal(err)
	}
	return brute.Edges(net, edges)
}

// thinned returns lists without up to count edges.
func thinned(rng *rand.Rand, lists brute.Lists, count int) brute.Lists {
	lists = slices.Clone(lists)
	for range count {
		if p := rng.IntN(len(lists)); len(lists[p]) > 0 {
			i := rng.IntN(len(lists[p]))
			lists[p] = slices.Delete(slices.Clone(lists[p]), i, i+1)
		}
	}
	return lists
}

// without returns the sites and edges that are left after failures, and each site's new number.
func without(sites []geom.Site, lists brute.Lists, failed []int32) (left []geom.Site, edges brute.Lists, number []int32) {
	number = make([]int32, len(sites))
	for p, s := range sites {
		if number[p] = -1; !slices.Contains(failed, int32(p)) {
			number[p], left = int32(len(left)), append(left, s)
		}
	}
	edges = make(brute.Lists, len(left))
	for p, targets := range lists {
		for _, q := range targets {
			if number[p] >= 0 && number[q] >= 0 {
				edges[number[p]] = append(edges[number[p]], number[q])
			}
		}
	}
	return left, edges, number
}

// worstStretch tries every way to add up to faults later sites to those that have failed.
func worstStretch(rule network.Rule, sites []geom.Site, lists brute.Lists, faults int, failed ...int32) float64 {
	left, edges, _ := without(sites, lists, failed)
	worst := brute.Case{Sites: left, Rule: rule}.Stretch(edges)
	for p := int32(len(sites)) - 1; faults > 0 && p >= 0 && !slices.Contains(failed, p); p-- {
		worst = max(worst, worstStretch(rule, sites, lists, faults-1, append(failed, p)...))
	}
	return worst
}

// agree holds both checks to brute force: at the true stretch, a hair below it, and at infinity.
// It returns the true stretch.
func agree(t *testing.T, c brute.Case, lists brute.Lists, faults int) float64 {
	t.Helper()
	sites, net := c.Euclidean(), c.Network()
	edges, want, links := read(t, net, lists), worstStretch(c.Rule, sites, lists, faults), int64(c.Links().Count())
	for _, stretch := range []float64{min(want, 1e250), max(want*(1-2*tolerance), 1), math.Inf(1)} {
		var blamed *Pair
		for _, everyLink := range []bool{false, true} {
			claim := Claim{Stretch: stretch, Faults: faults, EveryLink: everyLink}
			r := check(t, edges, claim, 2)
			if fails := want > stretch*(1+tolerance) || math.IsInf(want, 1); fails != (r.TooLong != nil) {
				t.Fatalf("%s, %+v: got %+v, but the stretch is %v", c.Name, claim, r, want)
			}
			if r.TooLong == nil {
				if math.Abs(r.Stretch/want-1) > tie || r.Links != links || r.Stretch > 1 && !net.Linked(r.Worst.Source, r.Worst.Target) {
					t.Fatalf("%s, %+v: got %+v, want stretch %v and %d links", c.Name, claim, r, want, links)
				}
				continue
			}
			if blamed != nil && !c.Rule.Symmetric() && *blamed != *r.TooLong {
				t.Fatalf("%s: shadows blamed %v, and Dijkstra %v", c.Name, *blamed, *r.TooLong)
			}
			blamed = r.TooLong
			left, rest, number := without(sites, lists, r.Failed)
			p, q := number[r.TooLong.Source], number[r.TooLong.Target]
			path, direct := brute.Distances(left, rest, p)[q], geom.Distance(left[p].Point(), left[q].Point())
			if len(r.Failed) > faults || !net.Linked(r.TooLong.Source, r.TooLong.Target) || path <= min(stretch, 1e250)*direct && !math.IsInf(path, 1) {
				t.Fatalf("%s, %+v: blamed %v without %v, which has a path of %g", c.Name, claim, *r.TooLong, r.Failed, path)
			}
		}
	}
	return want
}

func TestMatchesBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	broken := 0
	for i, c := range brute.Cases(75, 4) {
		sites, stretch := c.Euclidean(), []float64{1.05, 1.5, 3, math.Inf(1)}[i%4]
		all, sparse := brute.Links(sites), greedyEdges(t, c.Network(), stretch)
		twice := brute.ShadowSpanner(sites, stretch)
		for p := range twice {
			twice[p] = slices.Repeat(twice[p], 2)
		}
		for _, lists := range []brute.Lists{all, thinned(rng, all, 2), sparse, thinned(rng, sparse, 1), twice} {
			if agree(t, c, lists, 0) > stretch {
				broken++
			}
		}
	}
	if broken < 15 {
		t.Errorf("only %d lists were no spanners", broken)
	}
}

func TestFaultsMatchBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for faults, n := range map[int]int{1: 36, 2: 14, 3: 9} {
		for i, c := range brute.Cases(n, uint64(faults)) {
			sites, stretch := c.Euclidean(), []float64{1.3, 2, math.Inf(1)}[i%3]
			sturdy := brute.TolerantSpanner(sites, stretch, faults)
			if got := agree(t, c, sturdy, faults); got > stretch*(1+tolerance) || math.IsInf(got, 1) {
				t.Errorf("%s: the stretch after %d failures is %g, want at most %g", c.Name, faults, got, stretch)
			}
			agree(t, c, thinned(rng, sturdy, 1+i%3), faults)
		}
	}
}

// Thinning takes one direction of an edge, so both passes have something to find.
func TestSymmetricRulesMatchBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for faults, n := range []int{50, 16, 9} {
		for i, plain := range brute.Cases(n, 22) {
			for _, rule := range brute.Rules[1:] {
				c, stretch := plain.Under(rule, 0), []float64{1.2, 2, math.Inf(1)}[i%3]
				sturdy := c.Spanner(stretch, faults)
				agree(t, c, sturdy, faults)
				agree(t, c, thinned(rng, sturdy, 1+i%2), faults)
			}
		}
	}
}

// Sites 1 and 2 lie between the ends of the link 0–3, but reach only the nearer end.
func TestAShortRangeCastsNoShadow(t *testing.T) {
	for rule, long := range map[network.Rule]float64{network.TwoWay: 10, network.Overlap: 5} {
		c := brute.Case{Rule: rule, Sites: []geom.Site{{Range: long}, {X: 1, Range: 1}, {X: 9, Range: 1}, {X: 10, Range: long}}}
		if got := agree(t, c, brute.Lists{{1}, {0}, {3}, {2}}, 0); !math.IsInf(got, 1) {
			t.Errorf("rule %d: the stretch is %g, though 0–3 has no path", rule, got)
		}
	}
}

// A few deep stacks with random edges have cuts of every kind, within stacks and between them.
func TestFaultsAmongStacks(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	passed := 0
	const trials = 900
	for trial := range trials {
		c := brute.Case{Name: "stacks", Rule: brute.Rules[trial/6%3], Sites: make([]geom.Site, 10)}
		for p := range c.Sites {
			c.Sites[p] = geom.Site{X: float64(rng.IntN(1 + trial%3)), Y: float64(rng.IntN(1 + trial%2)), Range: float64(rng.IntN(4))}
		}
		lists := thinned(rand.New(rand.NewPCG(7, uint64(trial))), c.Links(), []int{55, 4, 8, 6, 20, 2}[trial%6])
		if !math.IsInf(agree(t, c, lists, 1+rng.IntN(2)), 1) {
			passed++
		}
	}
	if passed < trials/5 || passed > trials*4/5 {
		t.Errorf("%d of %d passed: want many of each", passed, trials)
	}
}

// On larger inputs whole nodes are hidden, and there are several batches.
func TestShadowsMatchDijkstra(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	cases := brute.Cases(450, 1)
	for i, c := range brute.Cases(300, 2) {
		cases = append(cases, c.Under(brute.Rules[1+i%2], 0))
	}
	for _, c := range cases {
		net := c.Network()
		edges := read(t, net, thinned(rng, greedyEdges(t, net, 1.6), rng.IntN(3)))
		got, want := check(t, edges, Claim{Stretch: 50}, 1), check(t, edges, Claim{Stretch: 50, EveryLink: true}, 2)
		sameVerdict := reflect.DeepEqual(got.TooLong, want.TooLong) || c.Rule.Symmetric() && got.TooLong != nil && want.TooLong != nil
		if !sameVerdict || got.Links != want.Links || math.Abs(got.Stretch-want.Stretch) > tie*want.Stretch {
			t.Errorf("%s: got %+v, want %+v", c.Name, got, want)
		}
		if again := check(t, edges, Claim{Stretch: 50}, 7); !reflect.DeepEqual(again, got) {
			t.Errorf("%s: got %+v on 7 threads, and %+v on 1", c.Name, again, got)
		}
	}
}

// A shadow must never hide a link that has no path.
func TestFindsOneMissingEdge(t *testing.T) {
	for _, kind := range []string{"uniform", "pareto", "globe"} {
		c := brute.Generated(kind, 300, 60)
		net := c.Network()
		lists := greedyEdges(t, net, 1.5)
		for p := 0; p < len(lists); p += 12 {
			whole := lists[p]
			lists[p] = whole[min(1, len(whole)):]
			edges := read(t, net, lists)
			got, want := check(t, edges, Claim{Stretch: 99}, 2), check(t, edges, Claim{Stretch: 99, EveryLink: true}, 2)
			if lists[p] = whole; got.Stretch != want.Stretch || got.Worst != want.Worst {
				t.Errorf("%s without an edge from %d: got %+v, want %+v", kind, p, got, want)
			}
		}
	}
}

func TestSamples(t *testing.T) {
	net := brute.Generated("uniform", 2000, 30).Network()
	edges := read(t, net, greedyEdges(t, net, 2))
	if r := check(t, edges, Claim{Stretch: 2, Sample: 100}, 2); r.TooLong != nil || r.Links < 2000 || r.Links > 4000 {
		t.Errorf("got %+v, want about 3000 links", r)
	}
	for _, claim := range []Claim{{Stretch: 1.1, Sample: 100}, {Stretch: 2, Sample: 100, Faults: 1}} {
		if check(t, edges, claim, 2).TooLong == nil {
			t.Errorf("a plain 2-spanner passed %+v", claim)
		}
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	net := brute.Generated("uniform", 2000, 30).Network()
	edges := read(t, net, greedyEdges(t, net, 2))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	job := parallel.Job{Progress: func(_, _ int) { cancel() }}
	if _, err := edges.Check(ctx, Claim{Stretch: 2}, job); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
}

func BenchmarkCheck(b *testing.B) {
	net := brute.Generated("uniform", 250_000, 250_000).Network()
	edges := read(b, net, greedyEdges(b, net, 2))
	for b.Loop() {
		check(b, edges, Claim{Stretch: 2}, 0)
	}
}
