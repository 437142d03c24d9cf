package choose

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A twin lists the demand that each site reaches.
type twin struct {
	reaches [][]int
	weights []float64
}

func newTwin(c brute.Case, q Query) twin {
	sites, links := c.Euclidean(), c.Links()
	if q.Reverse {
		links = links.Reverse()
	}
	tw := twin{make([][]int, len(sites)), slices.Repeat([]float64{1}, len(sites))}
	if q.Demand != nil {
		if tw.weights = q.Weights; q.Weights == nil {
			tw.weights = slices.Repeat([]float64{1}, len(q.Demand))
		}
	}
	covered := make([][]int, len(sites))
	for p, site := range sites {
		for i, point := range q.Demand {
			if geom.Linked(site.Point(), point, site.Range) {
				covered[p] = append(covered[p], i)
			}
		}
	}
	for p := range sites {
		for r, hops := range brute.Hops(c.Passing(links, int32(p)), int32(p)) {
			if hops < 0 || int(hops) > q.Hops {
				continue
			}
			if q.Demand == nil {
				tw.reaches[p] = append(tw.reaches[p], r)
			}
			if int(hops) < q.Hops && (r == p || c.Relays(int32(r))) {
				tw.reaches[p] = append(tw.reaches[p], covered[r]...)
			}
		}
	}
	return tw
}

// reached returns the weight that some sites reach.
func (tw twin) reached(sites []int32) (weight float64) {
	seen := make([]bool, len(tw.weights))
	for _, p := range sites {
		for _, e := range tw.reaches[p] {
			seen[e] = true
		}
	}
	for e, w := range tw.weights {
		if seen[e] {
			weight += w
		}
	}
	return weight
}

// best tries every subset, and returns the fewest sites or the most weight.
func (tw twin) best(q Query) (best float64) {
	n := len(tw.reaches)
	all := tw.reached(digraph.Vertices(n))
	if q.Count == All {
		best = math.Inf(1)
	}
	for subset := range uint(1) << n {
		sites := slices.DeleteFunc(digraph.Vertices(n), func(p int32) bool { return subset>>p&1 == 0 })
		weight, count := tw.reached(append(sites, q.Keep...)), bits.OnesCount(subset)
		if q.Count == All && weight == all {
			best = min(best, float64(count+len(q.Keep)))
		} else if count <= q.Count {
			best = max(best, weight)
		}
	}
	return best
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-12*max(a, b, 1) }

// check fails unless r is feasible and its figures are true.
func (tw twin) check(t *testing.T, q Query, r *Result) {
	t.Helper()
	demand, reachable := 0.0, tw.reached(digraph.Vertices(len(tw.reaches)))
	for _, w := range tw.weights {
		demand += w
	}
	kept := len(q.Keep)
	if !slices.Equal(r.Sites[:kept], q.Keep) || q.Count != All && len(r.Sites) > kept+q.Count {
		t.Fatalf("%+v: chose %v", q, r.Sites)
	}
	if got := tw.reached(r.Sites); !near(r.Reached, got) || q.Count == All && got != reachable || !near(r.Demand, demand) || !near(r.Unreachable+reachable, demand) {
		t.Fatalf("%+v: got %+v, but it reaches %g of %g, and all sites reach %g", q, r, got, demand, reachable)
	}
	for i, added := range r.Added {
		if !near(tw.reached(r.Sites[:i])+added, tw.reached(r.Sites[:i+1])) || i >= kept && added == 0 {
			t.Fatalf("%+v: %v add %v, which is wrong at %d", q, r.Sites, r.Added, i)
		}
	}
}

func randomQuery(random *rand.Rand, sites []geom.Site) Query {
	n := len(sites)
	q := Query{Hops: []int{1, 1, 2, 3, n + 1, math.MaxInt}[random.IntN(6)], Count: []int{All, All, 0, 1, 2, 3, n / 8}[random.IntN(7)], Effort: 0.002}
	for _, p := range random.Perm(n)[:min(n, max(random.IntN(5)-2, 0))] {
		q.Keep = append(q.Keep, int32(p))
	}
	if q.Reverse = random.IntN(4) == 0; q.Reverse || random.IntN(2) == 0 {
		return q
	}
	q.Demand = []geom.Point{}
	weight := []func() float64{nil, func() float64 { return float64(random.IntN(30)) / 10 }, random.ExpFloat64}[random.IntN(3)]
	for range 2 * n { // on sites, which gives ties, and beside them
		a, b := sites[random.IntN(n)].Point(), sites[random.IntN(n)].Point()
		q.Demand = append(q.Demand, []geom.Point{a, {X: a.X, Y: b.Y, Z: a.Z}}[random.IntN(2)])
		if weight != nil {
			q.Weights = append(q.Weights, weight())
		}
	}
	return q
}

// The small budgets force sampling, with and without the sizes of the sets.
var budgets = []int64{listBudget, 12, 1}

func TestAgainstEverySubset(t *testing.T) {
	random, listed, met := rand.New(rand.NewPCG(1, 1)), 0, 0
	for _, n := range []int{0, 1, 2, 6, 10} {
		for _, c := range brute.Cases(n, 3) {
			for i := range 6 {
				c := c.Under(brute.Rules[i/2], float64(i%2)/2)
				net, q := c.Network(), randomQuery(random, c.Euclidean())
				tw := newTwin(c, q)
				best := tw.best(q)
				for _, entries := range budgets {
					r, err := run(t.Context(), net, q, entries)
					if err != nil {
						t.Fatal(err)
					}
					tw.check(t, q, r)
					got, beaten := r.Reached, best > r.Bound
					if q.Count == All {
						got, beaten = float64(len(r.Sites)), best < r.Bound
					}
					if beaten && !near(best, r.Bound) || r.Optimal && (got != r.Bound || !near(got, best)) {
						t.Fatalf("%s, %+v: got %+v, but the best is %g", c.Name, q, r, best)
					}
					if entries == listBudget {
						if listed++; near(got, best) {
							met++
						}
					}
				}
			}
		}
	}
	if met < listed*99/100 {
		t.Errorf("only %d of %d answers are the best", met, listed)
	}
}

func TestLargerChoicesAreFeasibleOnAnyThreads(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, c := range brute.Cases(120, 4) {
		c := c.Under(brute.Rules[random.IntN(3)], float64(random.IntN(2))/2)
		net, sites := c.Network(), c.Euclidean()
		q := randomQuery(random, sites)
		tw := newTwin(c, q)
		for _, entries := range []int64{listBudget, 400} {
			q.Job = parallel.Job{Threads: 1}
			one, err := run(t.Context(), net, q, entries)
			if err != nil {
				t.Fatal(err)
			}
			tw.check(t, q, one)
			q.Job = parallel.Job{Threads: 5}
			if many, _ := run(t.Context(), net, q, entries); !reflect.DeepEqual(one, many) {
				t.Errorf("%s: one thread gives %+v, and five %+v", c.Name, one, many)
			}
		}
	}
}

// The domination numbers of square grids are known, and greedy choices miss them.
func TestSearchFindsKnownOptima(t *testing.T) {
	for side, want := range map[int]int{7: 12, 10: 24, 13: 40} {
		var grid brute.Case
		for i := range side * side {
			grid.Sites = append(grid.Sites, geom.Site{X: float64(i % side), Y: float64(i / side), Range: 1})
		}
		r, err := Run(t.Context(), grid.Network(), Query{Hops: 1, Count: All, Effort: 0.5})
		if err != nil || len(r.Sites) != want || r.Bound > float64(want) || r.Bound < 0.9*float64(want) {
			t.Errorf("side %d: %d sites with the bound %g, %v; want %d", side, len(r.Sites), r.Bound, err, want)
		}
		r, err = Run(t.Context(), grid.Network(), Query{Hops: 1, Count: want, Effort: 0.5})
		if err != nil || r.Reached != float64(side*side) || !r.Optimal {
			t.Errorf("side %d: %d sites reach %g, %v; want all", side, want, r.Reached, err)
		}
	}
}

func TestStopsWheneverCancelled(t *testing.T) {
	net := brute.Generated("uniform", 2000, 30).Network()
	for _, entries := range []int64{listBudget, 5000} {
		for _, count := range []int{All, 40} {
			for reports := range 5 {
				ctx, cancel := context.WithCancel(t.Context())
				_, err := run(ctx, net, Query{Hops: 1, Count: count, Effort: 1e6, Job: parallel.Job{Progress: func(int, int) {
					if reports--; reports < 0 {
						cancel()
					}
				}}}, entries)
				if cancel(); !errors.Is(err, context.Canceled) {
					t.Errorf("got %v, want cancellation", err)
				}
			}
		}
	}
}

// The greedy choice takes the middle site, which the best one leaves out.
func TestBoundSurvivesHeavyDemandOutOfReach(t *testing.T) {
	c := brute.Case{Sites: []geom.Site{{X: -2, Range: 1.5}, {Range: 1.5}, {X: 2, Range: 1.5}}}
	q := Query{
		Demand: []geom.Point{{X: -3}, {X: -1}, {X: 1}, {X: 3}, {X: 99}}, Weights: []float64{2, 3, 3, 2, 1e20},
		Hops: 1, Count: 2, Effort: 1e-9,
	}
	for _, entries := range budgets {
		if r, err := run(t.Context(), c.Network(), q, entries); err != nil || r.Bound != 10 {
			t.Errorf("got %+v, %v; but two sites reach 10", r, err)
		}
	}
}

func TestWalksTakeAboutLinearWorkOnDenseInput(t *testing.T) {
	for _, degree := range []float64{1000, 1e5} {
		net := brute.Generated("uniform", 8000, degree).Network()
		for _, reverse := range []bool{false, true} {
			m, err := newModel(t.Context(), net, Query{Hops: 3, Reverse: reverse})
			if err != nil {
				t.Fatal(err)
			}
			w := m.newWalker()
			w.reached(m.site[0], func(_, _ int32) {})
			w.reaching(0, func(int32) {})
			if each := w.steps() / int64(net.Len()); each > 200 {
				t.Errorf("degree %g, reverse %v: %d steps a site", degree, reverse, each)
			}
		}
	}
}

// Each round of sampling passes over all the sets, however little it lists.
func TestLittleEffortTakesFewRounds(t *testing.T) {
	rounds := 0
	q := Query{Hops: 1, Count: All, Effort: 1e-9, Job: parallel.Job{Progress: func(int, int) { rounds++ }}}
	if _, err := run(t.Context(), brute.Generated("uniform", 4000, 8).Network(), q, 5000); err != nil || rounds > 60 {
		t.Errorf("%d rounds, %v", rounds, err)
	}
}
