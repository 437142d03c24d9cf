package leastrange

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// rangeAt returns the range that a site has at a value.
func rangeAt(sites []geom.Site, goal Goal, site int32, value float64) float64 {
	switch {
	case slices.Contains(goal.Keep, site):
		return sites[site].Range
	case goal.Common:
		return min(value, 1e101)
	}
	return min(geom.Product(sites[site].Range, value), 1e101)
}

// at returns a case with the ranges that it has at a value.
func at(c brute.Case, goal Goal, value float64) brute.Case {
	sites := c.Sites
	c.Sites = slices.Clone(sites)
	for p := range sites {
		c.Sites[p].Range = rangeAt(sites, goal, int32(p), value)
	}
	return c
}

// meets lists every link at a value, and tests the goal.
func meets(c brute.Case, goal Goal, value float64) bool {
	links := at(c, goal, value).Links()
	if len(goal.Sources) == 0 {
		_, sizes := brute.StrongComponents(links)
		return int(slices.Max(sizes)) >= goal.Need
	}
	if goal.Reverse {
		links = links.Reverse()
	}
	have := 0
	for p, hops := range brute.Hops(c.Passing(links, goal.Sources...), goal.Sources...) {
		if hops >= 0 && (goal.Targets == nil || slices.Contains(goal.Targets, int32(p))) {
			have++
		}
	}
	return have >= goal.Need
}

func randomGoal(random *rand.Rand, n int) Goal {
	some := func() (sites []int32) {
		for _, site := range random.Perm(n)[:1+random.IntN(min(n, 3))] {
			sites = append(sites, int32(site))
		}
		return sites
	}
	goal := Goal{Need: n, Common: random.IntN(3) == 0}
	if random.IntN(2) == 0 {
		goal.Sources, goal.Reverse = some(), random.IntN(2) == 0
		if random.IntN(3) == 0 {
			goal.Targets = some()
			goal.Need = len(goal.Targets)
		}
	}
	if random.IntN(2) == 0 {
		goal.Need = 1 + random.IntN(goal.Need)
	}
	if random.IntN(4) == 0 {
		goal.Keep = some()
	}
	return goal
}

// check holds an answer to its definition, and returns it.
func check(t *testing.T, c brute.Case, goal Goal) Answer {
	t.Helper()
	sites := c.Euclidean()
	a, err := Find(t.Context(), c.Network(), goal, parallel.Job{})
	linked := func(value float64) bool {
		return c.Rule.Links(sites[a.Source].Point(), sites[a.Target].Point(), rangeAt(sites, goal, a.Source, value), rangeAt(sites, goal, a.Target, value))
	}
	var right bool
	switch {
	case err != nil:
	case a.Value == 0:
		right = meets(c, goal, 0) && a.Source == None && a.Target == None
	case math.IsInf(a.Value, 1):
		right = !meets(c, goal, endless) && rangeAt(sites, goal, a.Source, endless) == rangeAt(sites, goal, a.Source, 0)
	default:
		right = meets(c, goal, a.Value) && !meets(c, goal, justBelow(a.Value)) && linked(a.Value) && !linked(justBelow(a.Value))
	}
	if !right {
		t.Fatalf("%s, %+v: wrong answer %+v, %v", c.Name, goal, a, err)
	}
	return a
}

func TestValueMeetsTheGoalAndTheOneBelowDoesNot(t *testing.T) {
	for seed, n := range []int{1, 2, 3, 7, 20, 45, 130} {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		for _, c := range brute.Cases(n, uint64(seed)) {
			for _, rule := range brute.Rules {
				check(t, c.Under(rule, 0), randomGoal(random, n))
				goal := randomGoal(random, n)
				if len(goal.Sources) > 0 {
					check(t, c.Under(rule, []float64{0.3, 0.8}[random.IntN(2)]), goal)
				} else if n < 100 {
					check(t, c.Under(rule, 0), goal)
				}
			}
		}
	}
}

func TestAgainstTryingEachCandidate(t *testing.T) {
	const n = 6
	random := rand.New(rand.NewPCG(2, 2))
	for _, c := range brute.Cases(n, 9) {
		sites, goal := c.Euclidean(), randomGoal(random, n)
		want := math.Inf(1)
		for p := range int32(n) {
			for q := range n {
				candidate := math.Float64frombits(uint64(sort.Search(int(math.Float64bits(endless)), func(bits int) bool {
					return geom.Linked(sites[p].Point(), sites[q].Point(), rangeAt(sites, goal, p, math.Float64frombits(uint64(bits))))
				})))
				if candidate < want && meets(c, goal, candidate) {
					want = candidate
				}
			}
		}
		if got := check(t, c, goal).Value; got != want {
			t.Errorf("%s, %+v: got %v, want %v", c.Name, goal, got, want)
		}
	}
}

// The mast's leaf spends its budget long before it has met the whole crowd.
func TestMastAndCrowd(t *testing.T) {
	for _, reverse := range []bool{false, true} {
		// The source and the mast are 2 apart, and only the mast links with the crowd.
		c := brute.Case{Sites: []geom.Site{{X: -1002, Range: 1}, {X: -1000, Range: 1e4}}}
		if reverse {
			c.Sites[1].Range = 1
		}
		for i := range 20_000 {
			site := geom.Site{X: float64(i%200) / 1000, Y: float64(i/200) / 1000}
			if reverse {
				site.Range = 500.25
			}
			c.Sites = append(c.Sites, site)
		}
		a, err := Find(t.Context(), c.Network(), Goal{Sources: []int32{0}, Need: len(c.Sites), Reverse: reverse}, parallel.Job{})
		if err != nil || a.Value != 2 {
			t.Errorf("reverse %v: got %+v, %v", reverse, a, err)
		}
	}
}

func TestDeepTree(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, kind := range []string{"pareto", "cities"} {
		c := brute.Generated(kind, 4200, 4)
		net := c.Network()
		for range 2 {
			goal := randomGoal(random, len(c.Sites))
			goal.Sources, goal.Need = []int32{7}, min(goal.Need, len(c.Sites)*9/10)
			a, err := Find(t.Context(), net, goal, parallel.Job{})
			if err != nil || !meets(c, goal, a.Value) || a.Value > 0 && meets(c, goal, justBelow(a.Value)) {
				t.Errorf("%s, %+v: wrong answer %+v, %v", kind, goal, a, err)
			}
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	job := parallel.Job{Progress: func(done, _ int) {
		if done > 1 {
			cancel()
		}
	}}
	if _, err := Find(ctx, brute.Generated("uniform", 2000, 4).Network(), Goal{Need: 2000}, job); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
