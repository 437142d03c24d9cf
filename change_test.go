package earshot_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
)

// outsideLargest lists the sites whose label is not the commonest among those of their group.
func outsideLargest(n int, group, label func(p int) int) (sites []int) {
	for p := range n {
		count := make([]int, 2*n+50)
		for q := range n {
			if group(q) == group(p) {
				count[label(q)]++
			}
		}
		if slices.Index(count, slices.Max(count)) != label(p) {
			sites = append(sites, p)
		}
	}
	return sites
}

func TestChangesAreThoseOfPlainCounting(t *testing.T) {
	const n = 30
	ok := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	random, gained, lost := rand.New(rand.NewPCG(1, 5)), 0, 0
	for _, c := range brute.Cases(n, 5) {
		g := graphOf(t, c)
		before, err := g.Components(t.Context())
		ok(err)
		compare := func(s earshot.Scenario) (*earshot.Variant, earshot.Change) {
			v, err := g.WhatIf(s)
			ok(err)
			after, err := v.Graph().Components(t.Context())
			ok(err)
			was := func(p int) int { return before.Of(v.Old(p)) }
			got := v.ComponentChange(before, after)
			if !slices.Equal(got.Lost, outsideLargest(v.Kept(), was, after.Of)) || !slices.Equal(got.Gained, outsideLargest(v.Kept(), after.Of, was)) {
				t.Fatalf("%s: %+v gives %+v", c.Name, s, got)
			}
			gained, lost = gained+len(got.Gained), lost+len(got.Lost)
			return v, got
		}
		critical, err := g.Critical(t.Context())
		ok(err)
		for _, site := range critical {
			if _, change := compare(earshot.Scenario{Without: []int{site.Site}}); len(change.Lost) != site.CutOff {
				t.Fatalf("%s: site %d cuts off %d, but its failure loses %v", c.Name, site.Site, site.CutOff, change.Lost)
			}
		}

		relay := g.Site(random.IntN(n))
		relay.Range = min(3*relay.Range, 1e100)
		v, _ := compare(earshot.Scenario{Without: []int{1 + random.IntN(n-1), 1 + random.IntN(n-1)}, With: []earshot.Site{relay}})
		was, err := g.BFS(t.Context(), []int{0})
		ok(err)
		is, err := v.Graph().BFS(t.Context(), []int{0})
		ok(err)
		change := v.ReachChange(was, is)
		for old := range n {
			p := v.New(old)
			a, b := p >= 0 && was.Hops(old) >= 0, is.Hops(p) >= 0
			if slices.Contains(change.Lost, p) != (a && !b) || slices.Contains(change.Gained, p) != (b && !a) {
				t.Fatalf("%s: site %d is wrong in %+v", c.Name, old, change)
			}
		}
	}
	if gained == 0 || lost == 0 {
		t.Errorf("the cases gain %d sites and lose %d", gained, lost)
	}
}
