package earshot_test

import (
	"bytes"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func TestEachRuleLinksAsBruteForceDoes(t *testing.T) {
	for _, plain := range brute.Cases(70, 22) {
		for _, rule := range brute.Rules {
			c := plain.Under(rule, 0)
			g, links := graphOf(t, c), c.Links()
			for p, into := range links.Reverse() {
				if !slices.Equal(sorted(g.LinksFrom(p)), links[p]) || !slices.Equal(sorted(g.LinksTo(p)), into) {
					t.Fatalf("%s: site %d links to %v and from %v, want %v and %v", c.Name, p, sorted(g.LinksFrom(p)), sorted(g.LinksTo(p)), links[p], into)
				}
				if g.Linked(p, 7) != slices.Contains(links[p], 7) {
					t.Fatalf("%s: Linked(%d, 7) is wrong", c.Name, p)
				}
			}
		}
	}
}

func TestOverlapSumsTheRangesAsWritten(t *testing.T) {
	// In floats, 0.1 + 0.7 falls short of 0.8, and 0.1 + 0.2 exceeds 0.3.
	c := brute.Case{Rule: brute.Rules[earshot.Overlap], Sites: []geom.Site{{Range: 0.1}, {X: 0.8, Range: 0.7}, {Y: 0.30000000000000004, Range: 0.2}}}
	if g := graphOf(t, c); !g.Linked(0, 1) || g.Linked(0, 2) {
		t.Errorf("site 0 links to %v, want only 1", sorted(g.LinksFrom(0)))
	}
}

func TestWhatIfKeepsTheRules(t *testing.T) {
	c := brute.Case{Rule: brute.Rules[earshot.TwoWay], Sites: []geom.Site{{}, {X: 1}, {X: 2}}, Relay: []bool{true, true, false}}
	v, err := graphOf(t, c).WhatIf(earshot.Scenario{Without: []int{0}, With: []earshot.Site{{X: 3}}})
	if err != nil {
		t.Fatal(err)
	}
	if got := v.Graph().Rules(); got.Link != earshot.TwoWay || !slices.Equal(got.Relays, []bool{true, false, true}) {
		t.Errorf("the variant's rules are %+v", got)
	}
}

// eachRule runs a test on every awkward case, under each rule with and without clients.
func eachRule(t *testing.T, n int, test func(t *testing.T, c brute.Case, g *earshot.Graph, links brute.Lists)) {
	for i, plain := range brute.Cases(n, 23) {
		for _, rule := range brute.Rules {
			for _, clients := range []float64{0, []float64{0.3, 0.8, 0.5, 1}[i%4]} {
				c := plain.Under(rule, clients)
				t.Run(c.Name, func(t *testing.T) { test(t, c, graphOf(t, c), c.Links()) })
			}
		}
	}
}

func TestSearchesHonourTheRules(t *testing.T) {
	eachRule(t, 90, func(t *testing.T, c brute.Case, g *earshot.Graph, links brute.Lists) {
		for i, sources := range [][]int32{{0}, {5, 60}, {1}, {7, 8, 9}} {
			along, opts := links, []earshot.BFSOption{earshot.WithBFSMethod(earshot.BFSMethod(i % 3))}
			if i >= 2 {
				along, opts = links.Reverse(), append(opts, earshot.WithReverse())
			}
			passing := c.Passing(along, sources...)
			var from []int
			for _, source := range sources {
				from = append(from, int(source))
			}
			tree, err := g.BFS(t.Context(), from, opts...)
			if err != nil {
				t.Fatal(err)
			}
			for p, want := range brute.Hops(passing, sources...) {
				if tree.Hops(p) != int(want) {
					t.Fatalf("search %d: site %d has %d hops, want %d", i, p, tree.Hops(p), want)
				}
				if parent := tree.Parent(p); want > 0 && (tree.Hops(parent) != int(want)-1 || !slices.Contains(passing[parent], int32(p))) {
					t.Fatalf("search %d: site %d has the parent %d", i, p, parent)
				}
			}
		}
	})
}

func TestListsOfLinksHonourTheRules(t *testing.T) {
	eachRule(t, 70, func(t *testing.T, c brute.Case, g *earshot.Graph, links brute.Lists) {
		if g.HasClients() {
			return // they change no link
		}
		for _, to := range [][]int{nil, {3, 4, 50}, {}} {
			list, err := g.Links(t.Context(), nil, to)
			if err != nil {
				t.Fatal(err)
			}
			got := make(brute.Lists, g.Len())
			for e := range list.Edges() {
				got[e.Source] = append(got[e.Source], int32(e.Target))
			}
			for p := range links {
				want := slices.DeleteFunc(slices.Clone(links[p]), func(q int32) bool { return to != nil && !slices.Contains(to, int(q)) })
				if !slices.Equal(got[p], want) {
					t.Fatalf("to %v: site %d links to %v, want %v", to, p, got[p], want)
				}
			}
		}
		var visited atomic.Int64
		err := g.VisitLinks(t.Context(), func(_ int, targets []int) { visited.Add(int64(len(targets))) })
		if stats, _ := g.Stats(t.Context()); err != nil || stats.Links != int64(links.Count()) || visited.Load() != stats.Links {
			t.Errorf("counted %d links and visited %d, want %d: %v", stats.Links, visited.Load(), links.Count(), err)
		}
	})
}

func TestOracleAndIndexHonourTheRules(t *testing.T) {
	eachRule(t, 50, func(t *testing.T, c brute.Case, g *earshot.Graph, links brute.Lists) {
		oracle, err := g.Oracle(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var file bytes.Buffer
		if err := oracle.WriteIndex(t.Context(), &file, nil); err != nil {
			t.Fatal(err)
		}
		if version, plain := file.Bytes()[8], g.LinkRule() == earshot.OneWay && !g.HasClients(); (version == 1) != plain || (version == 3) == plain {
			t.Errorf("the index has version %d", version)
		}
		index, err := earshot.ReadIndex(&file)
		if err != nil {
			t.Fatal(err)
		}
		opened, err := index.Graph()
		if err != nil || !reflect.DeepEqual(opened.Rules(), g.Rules()) {
			t.Fatalf("the index has lost its rules: %v", err)
		}
		cover, _ := opened.Cover(t.Context())
		covered := brute.Links(c.Euclidean()).Reverse() // by others, whatever the rule
		for s := int32(0); s < 50; s += 7 {
			hops := brute.Hops(c.Passing(links, s), s)
			tree, _ := g.BFS(t.Context(), []int{int(s)})
			for q, site := range c.Sites {
				if want := hops[q] >= 0; oracle.Reaches(int(s), q) != want || index.Reaches(int(s), q) != want || oracle.AppendReaches(nil, [][2]int{{int(s), q}})[0] != want {
					t.Fatalf("whether %d reaches %d is not %v", s, q, want)
				}
				want := slices.ContainsFunc(append(covered[q], int32(q)), func(p int32) bool { return p == s || hops[p] >= 0 && c.Relays(p) })
				point := earshot.Point{X: site.X, Y: site.Y, Z: site.Z}
				if oracle.ReachesPoint(int(s), point) != want || cover.ReachesPoint(index, int(s), point) != want || (g.PathToPoint(tree, point) != nil) != want {
					t.Fatalf("whether %d reaches the place of %d is not %v", s, q, want)
				}
			}
		}
		names, components := c.Components(links), oracle.Components()
		for p := range names {
			for q := range p {
				if (components.Of(p) == components.Of(q)) != (names[p] == names[q]) {
					t.Fatalf("sites %d and %d are in the components %d and %d", p, q, components.Of(p), components.Of(q))
				}
			}
		}
	})
}

func TestCoverSetsStandForTheOthersUnderEachRule(t *testing.T) {
	eachRule(t, 40, func(t *testing.T, c brute.Case, g *earshot.Graph, links brute.Lists) {
		cover, err := g.Cover(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for q, others := range brute.Links(c.Euclidean()).Reverse() {
			covering := append(others, int32(q))
			set := cover.Set(earshot.Point{X: c.Sites[q].X, Y: c.Sites[q].Y, Z: c.Sites[q].Z})
			if slices.ContainsFunc(set, func(p int) bool { return !slices.Contains(covering, int32(p)) }) {
				t.Fatalf("the set at site %d is %v, but only %v cover it", q, set, covering)
			}
			for _, p := range covering {
				standsFor := func(r int) bool { return r == int(p) || g.Relays(r) && slices.Contains(links[p], int32(r)) }
				if !slices.ContainsFunc(set, standsFor) {
					t.Fatalf("the set at site %d is %v, and %d links to no relay of it", q, set, p)
				}
			}
		}
	})
}

func TestSpannersAreCheckedAndWalkedUnderEachRule(t *testing.T) {
	eachRule(t, 40, func(t *testing.T, c brute.Case, g *earshot.Graph, links brute.Lists) {
		if g.HasClients() {
			return // they are refused
		}
		h, err := g.Spanner(t.Context(), 1.5, earshot.WithMethod(earshot.Greedy))
		if err != nil {
			t.Fatal(err)
		}
		if v, err := g.Verify(t.Context(), h.Edges(), 1.5); err != nil || v.Links != int64(links.Count()) {
			t.Fatalf("checked %d links of %d: %v", v.Links, links.Count(), err)
		}
		edges := make(brute.Lists, g.Len())
		for e := range h.Edges() {
			edges[e.Source] = append(edges[e.Source], int32(e.Target))
		}
		found, err := h.Distances(t.Context(), 3)
		if err != nil {
			t.Fatal(err)
		}
		for p, want := range brute.Distances(c.Euclidean(), edges, 3) {
			if got := found.To(p); got < want*(1-1e-9) || got > want*(1+1e-9) {
				t.Fatalf("site %d is at %g, want %g", p, got, want)
			}
			if parent := found.Parent(p); parent >= 0 && !slices.Contains(edges[parent], int32(p)) {
				t.Fatalf("site %d has no edge from its parent %d", p, parent)
			}
		}
	})
}

func TestNotLinkErrorNamesWhatFallsShort(t *testing.T) {
	sites, edge := []geom.Site{{Range: 3}, {X: 5, Range: 1}}, []earshot.Edge{{Target: 1}}
	for rule, want := range []string{"the range 3", "the shorter range 1", "the sum of the ranges 4"} {
		_, err := graphOf(t, brute.Case{Rule: brute.Rules[rule], Sites: sites}).Verify(t.Context(), slices.Values(edge), 2)
		if err == nil || err.Error() != "edge 0→1 is not a link: the distance is 5 and "+want {
			t.Errorf("the error is %v, want it to end with %q", err, want)
		}
	}
}
