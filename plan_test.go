package earshot_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/sitefile"
)

func TestWhatIfIsTheEditedList(t *testing.T) {
	const n = 30
	random := rand.New(rand.NewPCG(1, 4))
	for _, c := range brute.Cases(n, 4) {
		g, sites := graphOf(t, c), sitesOf(c)
		s := earshot.Scenario{With: sites[:random.IntN(3)]}
		for range random.IntN(n) {
			s.Without = append(s.Without, random.IntN(n))
		}
		v, err := g.WhatIf(s)
		if err != nil {
			t.Fatal(err)
		}
		var want []earshot.Site
		for p, site := range sites {
			now := -1
			if !slices.Contains(s.Without, p) {
				now, want = len(want), append(want, site)
			}
			if v.New(p) != now || now >= 0 && v.Old(now) != p {
				t.Fatalf("%s without %v: site %d is now %d, want %d", c.Name, s.Without, p, v.New(p), now)
			}
		}
		if kept := len(want); v.Kept() != kept || v.Old(kept) != -1 || v.Old(-1) != -1 || v.New(n) != -1 || v.New(-1) != -1 {
			t.Fatalf("%s: sites that do not exist have numbers", c.Name)
		}
		want = append(want, s.With...)
		got := make([]earshot.Site, v.Graph().Len())
		for p := range got {
			got[p] = v.Graph().Site(p)
		}
		if !slices.Equal(got, want) || v.Graph().Geographic() != c.Geographic {
			t.Fatalf("%s: got %v, want %v", c.Name, got, want)
		}
	}
}

func TestWhatIfChangesRangesAndRefusesBadOnes(t *testing.T) {
	g, _ := earshot.New([]earshot.Site{{Range: 7}, {X: 1, Range: 1e99}})
	v, err := g.WhatIf(earshot.Scenario{FixedRange: new(1000.0), With: []earshot.Site{{Range: 3}}, RangeScale: 1.1})
	if err != nil || v.Graph().Site(1).Range != 1100 || v.Graph().Site(2).Range != 3.3 {
		t.Errorf("got %v, %v", v, err)
	}
	for _, s := range []earshot.Scenario{{Without: []int{2}}, {RangeScale: -1}, {RangeScale: math.NaN()}, {FixedRange: new(-1.0)}} {
		if _, err := g.WhatIf(s); err == nil {
			t.Errorf("%+v is accepted", s)
		}
	}
	for site, s := range map[int]earshot.Scenario{1: {Without: []int{0}, RangeScale: 100}, 2: {With: []earshot.Site{{X: math.NaN()}}}} {
		_, err := g.WhatIf(s)
		if e, ok := errors.AsType[*earshot.SiteError](err); !ok || e.Site != site {
			t.Errorf("%+v: got %v, want an error for site %d", s, err, site)
		}
	}
}

// An index from arm64 has positions that differ from a fresh conversion in the last bit.
func TestWhatIfKeepsThePositionsOfAnIndex(t *testing.T) {
	index, err := earshot.OpenIndex("testdata/version1-ties-arm64.earshot")
	if err != nil {
		t.Fatal(err)
	}
	defer index.Close()
	g, err := index.Graph()
	if err != nil {
		t.Fatal(err)
	}
	v, err := g.WhatIf(earshot.Scenario{RangeScale: 2})
	if err != nil {
		t.Fatal(err)
	}
	for p := range g.Len() {
		if got, want := v.Graph().Distance(0, p), g.Distance(0, p); got != want {
			t.Fatalf("site %d is %v away, and was %v", p, got, want)
		}
	}
}

func TestLeastRangeGoals(t *testing.T) {
	sites := make([]earshot.Site, 100) // each gap is one more than the last
	for i := range sites {
		sites[i] = earshot.Site{X: float64(i * (i + 1) / 2), Range: 2}
	}
	sites[99].Range = 0
	g, _ := earshot.New(sites)
	for want, goal := range map[earshot.LeastRange]earshot.RangeGoal{
		{Value: 3, Source: 5, Target: 6, Length: 6}:       {From: []int{0}, Share: 0.07}, // 0.07 × 100 is above 7 in floats
		{Value: 9, Source: 9, Target: 8, Length: 9}:       {From: []int{0}, To: []int{9, 9, 2}, Reverse: true, Common: true},
		{Value: 49.5, Source: 98, Target: 99, Length: 99}: {From: []int{0}},
		{Source: -1, Target: -1}:                          {Share: 0.01},
	} {
		if got, err := g.LeastRange(t.Context(), goal); err != nil || got != want {
			t.Errorf("%+v: got %+v, %v, want %+v", goal, got, err, want)
		}
	}
	_, err := g.LeastRange(t.Context(), earshot.RangeGoal{})
	if e, ok := errors.AsType[*earshot.NoRangeError](err); !ok || e.Site != 99 {
		t.Errorf("got %v, want site 99 as the cause", err)
	}
	for _, goal := range []earshot.RangeGoal{{Share: 2}, {Share: math.NaN()}, {To: []int{1}}, {Reverse: true}, {From: []int{100}}, {Keep: []int{-1}}} {
		if _, err := g.LeastRange(t.Context(), goal); err == nil {
			t.Errorf("%+v is accepted", goal)
		}
	}
	far, _ := earshot.New([]earshot.Site{{Range: 1e-50}, {X: 1, Range: 1e60}})
	if got, err := far.LeastRange(t.Context(), earshot.RangeGoal{}); err == nil {
		t.Errorf("got %v, which no scenario takes", got)
	}
}

func TestOriginIsWhereThePathStarts(t *testing.T) {
	for _, c := range brute.Cases(60, 2) {
		g := graphOf(t, c)
		forward, reverse := search(t, g, []int{3, 17, 40}), search(t, g, []int{3, 17, 40}, earshot.WithReverse())
		for p := -1; p <= g.Len(); p++ {
			there, back := append(forward.Path(p), -1), append([]int{-1}, reverse.Path(p)...)
			if forward.Origin(p) != there[0] || reverse.Origin(p) != back[len(back)-1] {
				t.Fatalf("%s: site %d has the origins %d and %d, but the paths %v and %v", c.Name, p, forward.Origin(p), reverse.Origin(p), there, back)
			}
		}
	}
}

func TestPlanningOnCellTowers(t *testing.T) {
	dir := os.Getenv("EARSHOT_DATA")
	if dir == "" || testing.Short() {
		t.Skip("set EARSHOT_DATA to the folder of real data")
	}
	towers := func(file string) *earshot.Graph {
		read, err := sitefile.ReadFile(t.Context(), filepath.Join(dir, "real", file), sitefile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		g, err := earshot.NewGeographic(read.Sites)
		if err != nil {
			t.Fatal(err)
		}
		return g
	}
	// The figures are the rows that count, their sum, and the first of them.
	expect := func(want [4]int, counts func(site int) bool) func([]earshot.CriticalSite, error) {
		return func(sites []earshot.CriticalSite, err error) {
			t.Helper()
			sites = slices.DeleteFunc(sites, func(s earshot.CriticalSite) bool { return !counts(s.Site) })
			if err != nil || len(sites) == 0 {
				t.Fatal(sites, err)
			}
			got := [4]int{len(sites), 0, sites[0].Site, sites[0].CutOff}
			for _, s := range sites {
				got[1] += s.CutOff
			}
			if got != want {
				t.Errorf("got %v, want %v", got, want)
			}
		}
	}
	but := func(source int) func(int) bool { return func(site int) bool { return site != source } }
	ctx, netherlands, usa := t.Context(), towers("opencellid-netherlands-204.csv.gz"), towers("opencellid-usa-313-2025.csv")
	components, err := usa.Components(ctx)
	if err != nil {
		t.Fatal(err)
	}
	expect([4]int{27, 328, 4868, 75}, but(0))(netherlands.CriticalFrom(ctx, []int{0}))
	expect([4]int{623, 3467, 30129, 202}, but(0))(netherlands.CriticalTo(ctx, []int{0}))
	expect([4]int{23, 228, 5321, 38}, but(18))(usa.CriticalFrom(ctx, []int{18}))
	expect([4]int{219, 4313, 4987, 313}, but(18))(usa.CriticalTo(ctx, []int{18}))
	expect([4]int{146, 1029, 4987, 98}, func(site int) bool { return components.Of(site) == 0 })(usa.Critical(ctx))
	for rule, want := range map[earshot.LinkRule][4]int{earshot.OneWay: {5, 48, 1238, 25}, earshot.TwoWay: {7, 35, 3231, 17}, earshot.Overlap: {11, 691, 2357, 597}} {
		g, err := usa.WithRules(earshot.Rules{Link: rule})
		if err != nil {
			t.Fatal(err)
		}
		expect(want, but(18))(g.CriticalFor(ctx, earshot.CriticalGoal{From: []int{18}, MaxHops: new(3)}))
	}

	for want, goal := range map[string]earshot.RangeGoal{
		"3698586.74": {Common: true},
		"158.483446": {From: []int{18}},
		"1.85027661": {From: []int{18}, Share: 0.5},
	} {
		if got, err := usa.LeastRange(ctx, goal); err != nil || strconv.FormatFloat(got.Value, 'g', 9, 64) != want {
			t.Errorf("%+v: got %v, %v, want %s", goal, got.Value, err, want)
		}
	}
}
