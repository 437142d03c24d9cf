package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/ask"
)

func TestPlaceInSeattle(t *testing.T) {
	dir := os.Getenv("EARSHOT_DATA")
	if dir == "" || testing.Short() {
		t.Skip("set EARSHOT_DATA to the folder of real data")
	}
	input := []string{filepath.Join(dir, "real/seattle-fire-stations.zip"), "--id", "STNID", "--fixed-range", "1500m",
		"--demand", filepath.Join(dir, "real/seattle-blocks.zip"), "--weight", "POP10", "--summary", "-"}
	added := filepath.Join(t.TempDir(), "new.csv")
	var placed ask.PlaceSummary
	var covered ask.CoverageSummary
	must(t, json.Unmarshal(run(t, slices.Concat([]string{"place", "--new-range", "1500m", "--count", "3", "-o", added}, input)...), &placed))
	must(t, json.Unmarshal(run(t, slices.Concat([]string{"coverage", "--with-file", added, "-o", os.DevNull}, input)...), &covered))
	if placed.Before != 518_827 || placed.After < placed.Before+30_250 || placed.After != covered.Covered {
		t.Errorf("got %+v and %+v", placed, covered)
	}
}

func TestPlaceInAMesh(t *testing.T) {
	input := []string{"../../examples/mesh.csv", "--id", "name", "--from", "Rep-2", "--max-hops", "3",
		"--link-rule", "two-way", "--relays", "role=ROUTER", "--relays", "role=REPEATER"}
	added := filepath.Join(t.TempDir(), "new.csv")
	var placed ask.PlaceSummary
	must(t, json.Unmarshal(run(t, slices.Concat([]string{"place", "--new-range", "9km", "--count", "2", "-o", added, "--summary", "-"}, input)...), &placed))
	rows := strings.Count(string(run(t, slices.Concat([]string{"bfs", "--with-file", added}, input)...)), "\n") - 1
	if placed.Before != 75 || placed.After < 93 || float64(rows-placed.Placed) != placed.After {
		t.Errorf("got %+v, and bfs reaches %d", placed, rows)
	}
}
