package earshot_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
)

func oracleOf(t testing.TB, g *earshot.Graph) *earshot.Oracle {
	t.Helper()
	o, err := g.Oracle(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// hopsOf returns the hops between all pairs of sites, -1 where there is no path.
func hopsOf(c brute.Case) [][]int32 {
	links := brute.Links(c.Euclidean())
	hops := make([][]int32, len(links))
	for s := range hops {
		hops[s] = brute.Hops(links, int32(s))
	}
	return hops
}

func reachCases() []brute.Case {
	return slices.Concat(brute.Cases(0, 1), brute.Cases(1, 1), brute.Cases(9, 2), brute.Cases(40, 3), brute.Cases(130, 4))
}

func TestOracleMatchesClosure(t *testing.T) {
	for _, c := range reachCases() {
		o := oracleOf(t, graphOf(t, c))
		for s, row := range hopsOf(c) {
			pairs := [][2]int{{s, -1}}
			for target := range row {
				pairs = append(pairs, [2]int{s, target})
			}
			answers := o.AppendReaches([]bool{true}, pairs)
			if len(answers) != 1+len(pairs) || !answers[0] || answers[1] {
				t.Fatalf("%s: AppendReaches gives %v", c.Name, answers)
			}
			for target, hops := range row {
				if want := hops >= 0; o.Reaches(s, target) != want || answers[2+target] != want {
					t.Fatalf("%s: Reaches(%d, %d) is wrong: the hops are %d", c.Name, s, target, hops)
				}
			}
		}
		if n := len(c.Sites); o.Reaches(-1, 0) || o.Reaches(0, n) || o.Reaches(n, n) {
			t.Fatalf("%s: a site that does not exist is reached", c.Name)
		}
	}
}

func TestOracleMatchesClosureAtPoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range slices.Concat(brute.Cases(1, 1), brute.Cases(40, 5)) {
		g, hops := graphOf(t, c), hopsOf(c)
		o := oracleOf(t, g)
		points := []earshot.Point{{X: 1e100, Y: -1e100}, {X: -170, Y: -80}, {X: math.NaN()}}
		for _, s := range c.Sites {
			other := c.Sites[rng.IntN(len(c.Sites))]
			points = append(points, earshot.Point(s.Point()), earshot.Point{X: s.X, Y: other.Y, Z: s.Z},
				earshot.Point{X: s.X + s.Range, Y: s.Y, Z: s.Z}, earshot.Point{X: s.X - 3*s.Range/5, Y: s.Y + 4*s.Range/5, Z: s.Z})
		}
		for _, point := range points {
			covering := slices.Collect(g.Covering(point))
			for s := range c.Sites {
				want := slices.ContainsFunc(covering, func(p int) bool { return hops[s][p] >= 0 })
				if o.ReachesPoint(s, point) != want {
					t.Fatalf("%s: ReachesPoint(%d, %v) should be %t", c.Name, s, point, want)
				}
			}
		}
	}
}

func TestComponentsMatchClosure(t *testing.T) {
	for _, c := range reachCases() {
		got, err := graphOf(t, c).Components(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		hops := hopsOf(c)
		var groups [][]int
		for s := range hops {
			i := slices.IndexFunc(groups, func(group []int) bool { return hops[s][group[0]] >= 0 && hops[group[0]][s] >= 0 })
			if i < 0 {
				i, groups = len(groups), append(groups, nil)
			}
			groups[i] = append(groups[i], s)
		}
		slices.SortStableFunc(groups, func(a, b []int) int { return len(b) - len(a) })
		if got.Len() != len(groups) || got.Of(-1) != -1 || got.Of(len(hops)) != -1 || got.Size(len(groups)) != 0 {
			t.Fatalf("%s: %d components, want %d and nothing beyond them", c.Name, got.Len(), len(groups))
		}
		for i, group := range groups {
			if got.Size(i) != len(group) || slices.ContainsFunc(group, func(s int) bool { return got.Of(s) != i }) {
				t.Fatalf("%s: component %d should be %v", c.Name, i, group)
			}
		}
	}
}
