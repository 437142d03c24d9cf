package bfs

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// nearMisses returns gen's spread near misses and variations on them. The first half of
// the sites are the ones that are missed.
func nearMisses(n int) (cases []brute.Case) {
	rng := rand.New(rand.NewPCG(3, 3))
	vary := func(kind, how string, change func(i int, s *geom.Site)) {
		c := brute.Generated(kind, n, 0)
		for i := range c.Sites {
			change(i, &c.Sites[i])
		}
		c.Name, c.Geographic = kind+how, how == " on the Earth"
		cases = append(cases, c)
	}
	for _, kind := range []string{"nearmiss", "nearmiss-out", "nearmiss-road", "nearmiss-ring", "nearmiss-shell"} {
		vary(kind, "", func(int, *geom.Site) {})
	}
	for _, kind := range []string{"nearmiss-road", "nearmiss-ring", "nearmiss-shell"} {
		vary(kind, " with long hops", func(i int, s *geom.Site) {
			if i < n/2 {
				s.Range = 0.3
			}
		})
		vary(kind, " under a mast", func(i int, s *geom.Site) {
			if i == n-2 {
				s.X, s.Range = 9, 20
			}
		})
		vary(kind, " with a few hits", func(i int, s *geom.Site) {
			if i >= n/2 && rng.IntN(n) < 6 {
				s.Range *= 1.001
			}
		})
	}
	vary("nearmiss-ring", " on the Earth", func(i int, s *geom.Site) {
		// Round the pole, the nearest point of a circle of latitude is on the same meridian.
		s.X, s.Y, s.Range = math.Atan2(s.Y, s.X)*180/math.Pi, 90-math.Hypot(s.X, s.Y), s.Range*1.2e5
		if i >= n/2 {
			s.Range = (1 - 1e-9) * geom.Distance(geom.FromGeographic(s.Point()), geom.FromGeographic(geom.Point{X: s.X, Y: 89}))
		}
	})
	vary("nearmiss-road", " with waves", func(i int, s *geom.Site) {
		// Each site stands on a normal of y = sin(x), nearer than any centre of curvature.
		x, away := 20*float64(i%(n/2))/float64(n/2), 0.0
		if s.Range *= 30; i >= n/2 {
			away = 0.05 + 0.9*rng.Float64()
			s.Range = (1 - 1e-9) * away
		}
		norm := math.Hypot(1, math.Cos(x))
		s.X, s.Y = x-away*math.Cos(x)/norm, math.Sin(x)+away/norm
	})
	return cases
}

func TestCuresForNearMissesKeepTheHops(t *testing.T) {
	for _, c := range slices.Concat(brute.Cases(2, 1), brute.Cases(260, 4), nearMisses(700)) {
		net, links := c.Network(), brute.Links(c.Euclidean())
		last, into := int32(net.Len()-1), links.Reverse()
		for _, budgetPerSite := range []int64{-1, 3} {
			for _, sources := range [][]int32{{0}, {last, last / 2}} {
				checkSearchWithBudget(t, c.Name, net, Query{Sources: sources}, links, budgetPerSite)
				checkSearchWithBudget(t, c.Name+" with samples", net, Query{Sources: sources, Method: Tree}, links, budgetPerSite)
				checkSearchWithBudget(t, c.Name+" in reverse", net, Query{Sources: sources, Reverse: true}, into, budgetPerSite)
			}
		}
	}
}

func TestCuresForNearMissesHonourTheRules(t *testing.T) {
	for i, plain := range slices.Concat(brute.Cases(120, 5), nearMisses(300)) {
		for j, rule := range brute.Rules {
			c := plain.Under(rule, []float64{0.4, 0}[(i*j)%2])
			net, links, sources := c.Network(), c.Links(), []int32{0, int32(len(c.Sites) - 1)}
			for _, budgetPerSite := range []int64{-1, 3} {
				checkSearchWithBudget(t, c.Name, net, Query{Sources: sources}, c.Passing(links, sources...), budgetPerSite)
				checkSearchWithBudget(t, c.Name+" in reverse", net, Query{Sources: sources, Reverse: true}, c.Passing(links.Reverse(), sources...), budgetPerSite)
			}
		}
	}
}

func TestNearMissesTakeFewSteps(t *testing.T) {
	const n = 12000
	for _, c := range append(nearMisses(n), brute.Generated("nodata", n, 0)) {
		net := c.Network()
		for _, source := range []int32{0, n - 1} {
			for _, reverse := range []bool{false, true} {
				s, err := run(t.Context(), net, Query{Sources: []int32{source}, MaxHops: -1, Until: None, Reverse: reverse}, 50)
				if err != nil {
					t.Fatal(err)
				}
				if s.steps > 300*n {
					t.Errorf("%s, from %d, reverse %t: %d steps a site", c.Name, source, reverse, s.steps/n)
				}
			}
		}
	}
}

func TestSamplesSaveStepsInADenseVolume(t *testing.T) {
	net := brute.Generated("tower", 50000, 0).Network()
	steps := func(budgetPerSite int64) int64 {
		s, err := run(t.Context(), net, Query{Sources: []int32{0}, MaxHops: -1, Until: None, Method: Tree}, budgetPerSite)
		if err != nil {
			t.Fatal(err)
		}
		return s.steps
	}
	if with, without := steps(stepsPerSite), steps(1<<30); 3*with > 2*without {
		t.Errorf("%d steps with samples, and %d without", with, without)
	}
}
