package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/ask"
)

func run(t testing.TB, args ...string) []byte {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.Command("earshot", args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("earshot %v: %v\n%s", args, err, &stderr)
	}
	return out
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// measure runs stats, spanner and verify on a file of sites.
func measure(t *testing.T, sites string, verifyFlags ...string) (stats ask.StatsSummary, edges int64) {
	t.Helper()
	var summary spannerSummary
	out := filepath.Join(t.TempDir(), "edges.csv")
	must(t, json.Unmarshal(run(t, "stats", sites, "--json"), &stats))
	must(t, json.Unmarshal(run(t, "spanner", sites, "-o", out, "--summary", "-"), &summary))
	run(t, append([]string{"verify", sites, out, "-t", "1.5"}, verifyFlags...)...)
	return stats, summary.Edges
}

func TestGeneratedCases(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		name                      string
		sites                     int
		row                       func(i int) string
		links, minEdges, maxEdges int64
		sample                    string
	}{
		{"decimal grid", 900, func(i int) string { return fmt.Sprintf("%.1f,%.1f,0.1", float64(i%30)/10, float64(i/30)/10) }, 3480, 3480, 3480, "900"},
		{"deep stacks", 200_000, func(i int) string { return fmt.Sprint(1+i/100_000, ",1,1") }, 200_000 * 199_999, 200_002, 200_002, "4"},
		{"one line", 100_000, func(i int) string { return fmt.Sprint(i, ",1,100000") }, 100_000 * 99_999, 199_998, 199_998, "4"},
		{"all in range", 50_000, func(int) string { return fmt.Sprint(rng.Float64(), ",", rng.Float64(), ",2") }, 2_499_950_000, 50_000, 18 * 50_000, "4"},
	} {
		t.Run(c.name, func(t *testing.T) {
			var text []byte
			for i := range c.sites {
				text = append(text, c.row(i)+"\n"...)
			}
			path := filepath.Join(t.TempDir(), "sites.csv")
			must(t, os.WriteFile(path, text, 0o666))
			if stats, edges := measure(t, path, "--sample", c.sample); stats.Links != c.links || edges < c.minEdges || edges > c.maxEdges {
				t.Errorf("%d links and %d edges, want %d and %d to %d", stats.Links, edges, c.links, c.minEdges, c.maxEdges)
			}
		})
	}
}

// The expected figures come from listing every link with SciPy.
func TestOpenCelliD(t *testing.T) {
	dir := os.Getenv("EARSHOT_DATA")
	if dir == "" {
		t.Skip("set EARSHOT_DATA to the folder of real data")
	}
	for _, c := range []struct {
		file         string
		sites        int
		links, edges int64
		verifyFlags  []string
	}{
		{"opencellid-peru-716.csv.gz", 181_876, 288_117_897, 969_741, []string{"--sample", "1000"}},
		{"opencellid-netherlands-204.csv.gz", 43_846, 4_146_218, 250_528, nil},
		{"opencellid-usa-313-2025.csv", 6_710, 47_596, 18_428, nil},
	} {
		t.Run(c.file, func(t *testing.T) {
			stats, edges := measure(t, filepath.Join(dir, "real", c.file), c.verifyFlags...)
			if stats.Sites != c.sites || stats.Links != c.links || math.Abs(float64(edges)/float64(c.edges)-1) > 0.01 {
				t.Errorf("%d sites, %d links and %d edges, want %+v", stats.Sites, stats.Links, edges, c)
			}
		})
	}
}
