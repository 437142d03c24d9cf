package export

import (
	"io"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/gen"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// rowNumbers are the ids of that many sites without an id column.
type rowNumbers int

func (n rowNumbers) Len() int                         { return int(n) }
func (rowNumbers) Numbered() bool                     { return true }
func (rowNumbers) Append(dst []byte, site int) []byte { return decimal.AppendUint(dst, uint64(site)) }

func generate(t testing.TB, kind string, n int, degree float64) *earshot.Graph {
	generated, err := gen.Sites(kind, n, degree, 1)
	must(t, err)
	return graphOf(t, generated, gen.Geographic(kind))
}

func graphOf(t testing.TB, generated []geom.Site, geographic bool) *earshot.Graph {
	sites := make([]earshot.Site, len(generated))
	for i, s := range generated {
		sites[i] = earshot.Site(s)
	}
	build := earshot.New
	if geographic {
		build = earshot.NewGeographic
	}
	g, err := build(sites)
	must(t, err)
	return g
}

// BenchmarkWriteEdges formats the spanner of a million sites.
func BenchmarkWriteEdges(b *testing.B) {
	g := generate(b, "uniform", 1_000_000, 1000)
	spanner, err := g.Spanner(b.Context(), 2)
	must(b, err)
	for _, format := range formats {
		b.Run(format.Name, func(b *testing.B) {
			for b.Loop() {
				must(b, format.Write(b.Context(), io.Discard, SpannerTable(spanner, rowNumbers(g.Len())), Options{}))
			}
		})
	}
}
