package earshot_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

func placementOf(t *testing.T, g *earshot.Graph, goal earshot.PlacementGoal, opts ...earshot.Option) *earshot.Placement {
	t.Helper()
	p, err := g.Place(t.Context(), goal, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// coveredWith returns the demand of a goal that is covered once some sites are added.
func coveredWith(t *testing.T, g *earshot.Graph, goal earshot.PlacementGoal, added []earshot.Site) (weight float64) {
	t.Helper()
	v, err := g.WhatIf(earshot.Scenario{With: added}, earshot.WithThreads(1))
	if err != nil {
		t.Fatal(err)
	}
	after, limit := v.Graph(), math.MaxInt
	if goal.Senders.MaxHops != nil {
		limit = *goal.Senders.MaxHops
	}
	hops := make([]int, after.Len())
	if goal.Senders.From != nil {
		hops = plainHops(after, goal.Senders.From)
	}
	for site := 0; goal.Demand == nil && site < g.Len(); site++ {
		if hops[site] >= 0 && hops[site] <= limit {
			weight++
		}
	}
	for i, point := range goal.Demand {
		for site := range after.Covering(point) {
			if hops[site] < 0 || hops[site] >= limit || hops[site] > 0 && !after.Relays(site) {
				continue
			}
			if goal.Weights == nil {
				weight++
			} else {
				weight += goal.Weights[i]
			}
			break
		}
	}
	return weight
}

// plainHops is a search that tests every pair.
func plainHops(g *earshot.Graph, sources []int) []int {
	hops, queue := slices.Repeat([]int{-1}, g.Len()), slices.Clone(sources)
	for _, source := range sources {
		hops[source] = 0
	}
	for i := 0; i < len(queue); i++ {
		for p, q := queue[i], 0; q < g.Len(); q++ {
			if hops[q] < 0 && (hops[p] == 0 || g.Relays(p)) && g.Linked(p, q) {
				hops[q], queue = hops[p]+1, append(queue, q)
			}
		}
	}
	return hops
}

// checkFigures compares a placement with the scenarios that add its sites one by one.
func checkFigures(t *testing.T, g *earshot.Graph, goal earshot.PlacementGoal, p *earshot.Placement) {
	t.Helper()
	var sites []earshot.Site
	covered := coveredWith(t, g, goal, nil)
	if covered != p.Before {
		t.Errorf("before is %v, want %v", p.Before, covered)
	}
	for i, s := range p.Sites {
		if sites = append(sites, s.Site); i >= 4 {
			continue
		}
		more := coveredWith(t, g, goal, sites)
		if math.Abs(more-covered-s.Added) > 1e-9*p.Demand {
			t.Errorf("site %d adds %v, want %v", i, s.Added, more-covered)
		}
		covered = more
	}
	if after := coveredWith(t, g, goal, sites); after != p.After {
		t.Errorf("after is %v, want %v", p.After, after)
	}
	if len(sites) > 0 && p.Sites[len(sites)-1].Added == 0 || goal.Count != nil && len(sites) > *goal.Count {
		t.Errorf("there are needless sites in %+v", p.Sites)
	}
	if goal.Count == nil && goal.Candidates == nil && goal.Senders.From == nil && p.After != p.Demand {
		t.Errorf("only %v of %v are covered", p.After, p.Demand)
	}
}

// bestOfSubsets returns the most that is covered with up to 0, 1, 2 and so on of some sites.
func bestOfSubsets(t *testing.T, g *earshot.Graph, goal earshot.PlacementGoal, sites []earshot.Site, most int) []float64 {
	best := make([]float64, most+1)
	var try func(chosen, rest []earshot.Site)
	try = func(chosen, rest []earshot.Site) {
		covered := coveredWith(t, g, goal, chosen)
		for count := len(chosen); count <= most; count++ {
			best[count] = max(best[count], covered)
		}
		for i := 0; i < len(rest) && len(chosen) < most; i++ {
			try(append(chosen, rest[i]), rest[i+1:])
		}
	}
	try(nil, sites)
	return best
}

// checkBound compares a placement with the best for each count.
func checkBound(t *testing.T, goal earshot.PlacementGoal, p *earshot.Placement, best []float64) {
	t.Helper()
	all := best[len(best)-1]
	fewest := slices.Index(best, all)
	switch {
	case goal.Count == nil && p.After != all:
		t.Errorf("%v are covered, where %v can be", p.After, all)
	case p.Bound == nil:
		if p.Optimal {
			t.Error("an optimal placement has no bound")
		}
	case goal.Count == nil && (*p.Bound > float64(fewest) || p.Optimal && len(p.Sites) != fewest):
		t.Errorf("%d sites suffice, but got %+v with the bound %v", fewest, p, *p.Bound)
	case goal.Count != nil && (*p.Bound < best[*goal.Count] || p.Optimal && p.After != *p.Bound):
		t.Errorf("%v can be covered, but got %+v with the bound %v", best[*goal.Count], p, *p.Bound)
	}
}

func TestPlaceAgreesWithWhatIf(t *testing.T) {
	random, placed, bounded := rand.New(rand.NewPCG(1, 1)), 0, 0
	for _, c := range brute.Cases(30, 5) {
		for _, rule := range []network.Rule{network.OneWay, network.TwoWay, network.Overlap} {
			all := sitesOf(c)
			random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
			if len(all) < 20 {
				continue
			}
			part := c
			part.Sites = c.Sites[:8]
			g := graphOf(t, part.Under(rule, 0.3*float64(random.IntN(2))))
			for variant := range 6 {
				goal := earshot.PlacementGoal{Range: all[variant].Range, Effort: 0.002}
				if goal.Range == 0 || variant%2 == 0 {
					goal.Range, goal.Candidates = 0, all[:5]
				}
				for i := 0; variant < 4 && i < 15; i++ {
					site := all[len(all)-1-i]
					goal.Demand = append(goal.Demand, earshot.Point{X: site.X, Y: site.Y, Z: site.Z})
					goal.Weights = append(goal.Weights, float64(random.IntN(9))/float64(1+2*int(rule)))
				}
				if variant >= 2 {
					goal.Senders.From = []int{random.IntN(8)}
					if random.IntN(2) == 0 {
						goal.Senders.MaxHops = new(random.IntN(5))
					}
				}
				if random.IntN(3) > 0 {
					goal.Count = new(1 + random.IntN(3))
				}
				t.Run(fmt.Sprint(c.Name, rule, variant), func(t *testing.T) {
					p, err := g.Place(t.Context(), goal)
					if errors.Is(err, earshot.ErrTooFar) {
						return
					} else if err != nil {
						t.Fatal(err)
					}
					checkFigures(t, g, goal, p)
					placed += min(len(p.Sites), 1)
					if goal.Candidates != nil {
						checkBound(t, goal, p, bestOfSubsets(t, g, goal, goal.Candidates, len(goal.Candidates)))
					}
					if p.Bound != nil && len(p.Sites) > 0 {
						bounded++
					}
				})
			}
		}
	}
	if placed < 100 || bounded < 50 {
		t.Errorf("only %d goals got sites, and %d of those a bound", placed, bounded)
	}
}

// setsOfDisks returns the sets of points that a disk on one of them, or with two on its rim, covers.
// The points must have small whole coordinates, so that a near miss is a tie.
func setsOfDisks(points []earshot.Point, reach float64) (sets []uint) {
	for _, p := range points {
		for _, q := range points {
			x, y := p.X, p.Y
			if d := math.Hypot(q.X-p.X, q.Y-p.Y); d > 0 && d <= 2*reach {
				across := math.Sqrt(reach*reach-d*d/4) / d
				x, y = (p.X+q.X)/2-across*(q.Y-p.Y), (p.Y+q.Y)/2+across*(q.X-p.X)
			}
			set := uint(0)
			for i, r := range points {
				if math.Hypot(r.X-x, r.Y-y) <= reach+1e-9 {
					set |= 1 << i
				}
			}
			sets = append(sets, set)
		}
	}
	return sets
}

func TestPlaceAnywhereMeetsBruteForce(t *testing.T) {
	const n = 12
	empty, err := earshot.New(nil)
	if err != nil {
		t.Fatal(err)
	}
	optimal := 0
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 1))
		goal := earshot.PlacementGoal{Range: []float64{1, 2, 2.5}[seed%3], Effort: 0.1}
		for range n {
			goal.Demand = append(goal.Demand, earshot.Point{X: float64(random.IntN(10)), Y: float64(random.IntN(10))})
			goal.Weights = append(goal.Weights, float64(1+random.IntN(9)))
		}
		sets, fewest := setsOfDisks(goal.Demand, goal.Range), slices.Repeat([]int{n + 1}, 1<<n)
		best := make([]float64, n+1)
		fewest[0] = 0
		for union, count := range fewest {
			if count > n {
				continue
			}
			for _, set := range sets {
				fewest[uint(union)|set] = min(fewest[uint(union)|set], count+1)
			}
			weight := 0.0
			for rest := uint(union); rest != 0; rest &= rest - 1 {
				weight += goal.Weights[bits.TrailingZeros(rest)]
			}
			for more := count; more <= n; more++ {
				best[more] = max(best[more], weight)
			}
		}
		for i := range goal.Demand { // far from the origin, where coordinates have few digits to spare
			goal.Demand[i].X += float64(seed%2) * 1e7
		}
		for _, goal.Count = range []*int{nil, new(1), new(3)} {
			p := placementOf(t, empty, goal)
			checkFigures(t, empty, goal, p)
			checkBound(t, goal, p, best)
			if p.Bound == nil || goal.Count != nil && p.After != best[*goal.Count] {
				t.Errorf("seed %d: got %+v, where the best are %v", seed, p, best)
			}
			if p.Optimal {
				optimal++
			}
		}
	}
	if optimal < 150 {
		t.Errorf("only %d of 180 placements are proven optimal", optimal)
	}
}

func scattered(random *rand.Rand, n int, side, least, most float64) []earshot.Site {
	sites := make([]earshot.Site, n)
	for i := range sites {
		sites[i] = earshot.Site{X: side * random.Float64(), Y: side * random.Float64(), Range: least + (most-least)*random.Float64()}
	}
	return sites
}

func TestPlaceFindsTheBestRelaysAmongThirty(t *testing.T) {
	helped := 0
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 2))
		g, err := earshot.New(scattered(random, 30, 100, 8, 16))
		if err != nil {
			t.Fatal(err)
		}
		goal := earshot.PlacementGoal{Senders: earshot.Senders{From: []int{0, 1}}, Candidates: scattered(random, 30, 100, 15, 25), Count: new(2 + int(seed%4/3))}
		p := placementOf(t, g, goal)
		if best := bestOfSubsets(t, g, goal, goal.Candidates, *goal.Count); p.After != best[*goal.Count] || !p.Optimal {
			t.Errorf("seed %d: got %+v, where the best are %v", seed, p, best)
		}
		if len(p.Sites) > 1 {
			helped++
		}
	}
	if helped < 4 {
		t.Errorf("only %d inputs needed several relays", helped)
	}
}

func TestPlaceCountsTheReachOfADenseNetwork(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for _, rule := range []network.Rule{network.OneWay, network.TwoWay, network.Overlap} {
		var c brute.Case
		for i, site := range scattered(random, 500, 100, 2, 12) {
			if i%10 == 9 { // a stack
				site.X, site.Y = c.Sites[i-1].X, c.Sites[i-1].Y
			}
			c.Sites = append(c.Sites, geom.Site(site))
		}
		g := graphOf(t, c.Under(rule, 0.2))
		var points []earshot.Point
		for _, site := range scattered(random, 500, 120, 0, 0) {
			points = append(points, earshot.Point{X: site.X, Y: site.Y})
		}
		goal := earshot.PlacementGoal{Senders: earshot.Senders{From: []int{0, 1}}, Candidates: scattered(random, 10, 100, 20, 30), Count: new(1)}
		for _, goal.Demand = range [][]earshot.Point{nil, points} {
			for _, goal.Senders.MaxHops = range []*int{nil, new(4)} {
				checkFigures(t, g, goal, placementOf(t, g, goal))
			}
		}
	}
}

func TestPlaceLeadsALineOfRelaysOverEmptyGround(t *testing.T) {
	for _, c := range []struct {
		name       string
		geographic bool
		sites      []earshot.Site
		reach      float64
		want       int
	}{
		{"ties", false, []earshot.Site{{Range: 5}, {X: 30, Range: 5}}, 5, 5},
		{"a source without range", false, []earshot.Site{{X: 0.123456789}, {X: 9}}, 5, 2},
		{"three groups", false, []earshot.Site{{Y: 5, Range: 5}, {X: -4, Y: -3, Range: 5}, {X: 4, Y: -3, Range: 5}}, 5.1, 1},
		{"the antimeridian", true, []earshot.Site{{X: 179.8, Range: 1e4}, {X: -179.8, Range: 1e4}}, 1e4, 4},
		{"a pole", true, []earshot.Site{{Y: 89.8, Range: 1e4}, {X: 180, Y: 89.8, Range: 1e4}}, 1e4, 4},
		{"heights", true, []earshot.Site{{Y: 45, Z: 2000, Range: 100}, {Y: 45.004, Z: 2100, Range: 100}}, 100, 4},
	} {
		build := earshot.New
		if c.geographic {
			build = earshot.NewGeographic
		}
		g, err := build(c.sites)
		if err != nil {
			t.Fatal(err)
		}
		goal := earshot.PlacementGoal{Senders: earshot.Senders{From: []int{0}}, Range: c.reach, Effort: 0.01}
		p := placementOf(t, g, goal)
		checkFigures(t, g, goal, p)
		if len(p.Sites) != c.want || p.After != p.Demand {
			t.Errorf("%s: got %+v, want %d sites", c.name, p, c.want)
		}
	}
}

func TestPlaceCoversAcrossTheAntimeridian(t *testing.T) {
	g, err := earshot.NewGeographic(nil)
	if err != nil {
		t.Fatal(err)
	}
	p := placementOf(t, g, earshot.PlacementGoal{Demand: []earshot.Point{{X: 179.99, Y: 10}, {X: -179.992, Y: 10}}, Range: 1000})
	if want := (earshot.Site{X: 179.999, Y: 10, Range: 1000}); len(p.Sites) != 1 || p.Sites[0].Site != want {
		t.Errorf("got %+v, want %v", p.Sites, want)
	}
}

func TestPlaceFindsTheTownsInALargeDemand(t *testing.T) {
	const towns, people = 5, 1000
	random := rand.New(rand.NewPCG(4, 4))
	goal := earshot.PlacementGoal{Range: 1, Count: new(towns)}
	for _, site := range scattered(random, 65_000, 1000, 0, 0) {
		goal.Demand = append(goal.Demand, earshot.Point{X: site.X, Y: site.Y})
	}
	for i := range towns * people { // each is a ring, so no point of it is a good place
		sin, cos := math.Sincos(float64(i))
		goal.Demand = append(goal.Demand, earshot.Point{X: float64(100*(i%towns)) + 0.99*cos, Y: 0.99 * sin})
	}
	g, err := earshot.New(nil)
	if err != nil {
		t.Fatal(err)
	}
	p := placementOf(t, g, goal)
	if checkFigures(t, g, goal, p); p.After < towns*people {
		t.Errorf("got %+v", p)
	}
}

func TestPlaceCoversADenseDemandWithFewSites(t *testing.T) {
	goal := earshot.PlacementGoal{Range: 0.4, Effort: 0.1}
	for _, site := range scattered(rand.New(rand.NewPCG(5, 5)), 70_000, 1, 0, 0) {
		goal.Demand = append(goal.Demand, earshot.Point{X: site.X, Y: site.Y})
	}
	g, err := earshot.New(nil)
	if err != nil {
		t.Fatal(err)
	}
	p := placementOf(t, g, goal)
	if checkFigures(t, g, goal, p); len(p.Sites) > 5 { // one in each quarter is the fewest
		t.Errorf("got %+v", p)
	}
}

func TestPlaceIsTheSameOnAnyThreads(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	g, err := earshot.New(scattered(random, 40, 100, 3, 9))
	if err != nil {
		t.Fatal(err)
	}
	goal := earshot.PlacementGoal{Range: 9, Count: new(5), Effort: 0.05}
	for _, site := range scattered(random, 400, 100, 0, 0) {
		goal.Demand = append(goal.Demand, earshot.Point{X: site.X, Y: site.Y})
	}
	for _, goal.Senders.From = range [][]int{nil, {0}} {
		one, many := placementOf(t, g, goal, earshot.WithThreads(1)), placementOf(t, g, goal, earshot.WithThreads(5))
		if !reflect.DeepEqual(one, many) || len(one.Sites) != 5 {
			t.Errorf("got %+v and %+v", one, many)
		}
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := g.Place(ended, goal); !errors.Is(err, context.Canceled) {
			t.Errorf("after the context's end: got %v", err)
		}
	}
}

func TestPlaceRefusesBadGoals(t *testing.T) {
	g, err := earshot.New([]earshot.Site{{Range: 1}, {X: 1e6, Range: 1}})
	if err != nil {
		t.Fatal(err)
	}
	demand := []earshot.Point{{X: 5}}
	for want, goal := range map[string]earshot.PlacementGoal{
		"nothing to cover":     {Range: 1},
		"need a range":         {Demand: demand},
		"the new range is NaN": {Demand: demand, Range: math.NaN()},
		"candidate 1":          {Demand: demand, Candidates: []earshot.Site{{}, {Range: -1}}},
		"the count is -1":      {Demand: demand, Range: 1, Count: new(-1)},
		"2 weights":            {Demand: demand, Range: 1, Weights: []float64{1, 2}},
		"a hop limit needs":    {Demand: demand, Range: 1, Senders: earshot.Senders{MaxHops: new(1)}},
		"check the new range":  {Range: 1, Senders: earshot.Senders{From: []int{0}}},
		"give a small count":   {Range: 1, Senders: earshot.Senders{From: []int{0}}, Count: new(2_000_000)},
	} {
		if _, err := g.Place(t.Context(), goal); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
