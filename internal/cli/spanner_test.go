package cli

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/export"
	"github.com/earshot-graph/earshot/sitefile"
)

// BenchmarkWriteEdges formats the spanner of a million sites as CSV.
func BenchmarkWriteEdges(b *testing.B) {
	path := filepath.Join(b.TempDir(), "sites.csv")
	run(b, "gen", "uniform", "-n", "1000000", "--degree", "1000", "-o", path)
	file, err := sitefile.ReadFile(b.Context(), path, sitefile.Options{})
	must(b, err)
	g, err := earshot.New(file.Sites)
	must(b, err)
	spanner, err := g.Spanner(b.Context(), 2)
	must(b, err)
	write, err := export.ChooseFormat("csv", os.DevNull)
	must(b, err)
	for b.Loop() {
		must(b, write(b.Context(), io.Discard, export.SpannerTable(spanner, file.IDs), export.Options{}))
	}
}
