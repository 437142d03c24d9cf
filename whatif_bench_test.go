package earshot_test

import (
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
)

// BenchmarkWhatIf sets a scenario against building the graph and its spanner.
func BenchmarkWhatIf(b *testing.B) {
	c := brute.Generated("uniform", 100_000, 1000)
	g := graphOf(b, c)
	b.Run("build", func(b *testing.B) {
		for b.Loop() {
			spannerOf(b, graphOf(b, c), 2)
		}
	})
	for name, scale := range map[string]float64{"edited": 1, "scaled": 1.25} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := g.WhatIf(earshot.Scenario{Without: []int{7}, With: []earshot.Site{{Range: 1}}, RangeScale: scale}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
