package render

import (
	"fmt"
	"io"
	"math"
	"testing"

	"github.com/earshot-graph/earshot/internal/gen"
)

// BenchmarkTile draws the tile around a site, coloured by hops, among a million sites.
func BenchmarkTile(b *testing.B) {
	for _, input := range []struct {
		kind   string
		degree float64
	}{{"uniform", 10}, {"uniform", 1000}, {"uniform", 1e6}, {"pareto", 1000}, {"cities", 1000}, {"globe", 1000}} {
		b.Run(fmt.Sprintf("%s-%.0f", input.kind, input.degree), func(b *testing.B) {
			sites, err := gen.Sites(input.kind, 1e6, input.degree, 1)
			must(b, err)
			g := graphOf(b, sites, gen.Geographic(input.kind))
			scene := NewScene(g, nil, 0)
			edges, err := scene.Spanner(b.Context(), 1.5)
			must(b, err)
			tree, err := g.BFS(b.Context(), []int{0})
			must(b, err)
			style := Style{Overlay: byHops(tree, 0, math.MaxInt), Sites: true, Ranges: true, Edges: edges}
			for _, zoom := range []int64{0, 1, 2, 3, 4, 5, 6, 8, 11} {
				b.Run(fmt.Sprint("zoom", zoom), func(b *testing.B) {
					for b.Loop() {
						must(b, scene.WriteTile(b.Context(), io.Discard, scene.tileAround(0, zoom), style))
					}
				})
			}
		})
	}
}
