package earshot_test

import (
	"slices"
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
