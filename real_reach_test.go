package earshot_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/sitefile"
)

func dataPath(t *testing.T, folder, file string) string {
	dir := os.Getenv("EARSHOT_DATA")
	if dir == "" || testing.Short() {
		t.Skip("set EARSHOT_DATA to the folder of real data")
	}
	return filepath.Join(dir, folder, file)
}

func TestComponentsOfCellTowers(t *testing.T) {
	for file, want := range map[string][2]int{ // components, and the sites in the largest
		"opencellid-peru-716.csv.gz":        {3_577, 133_730},
		"opencellid-netherlands-204.csv.gz": {863, 40_903},
		"opencellid-usa-313-2025.csv":       {1_594, 1_193},
	} {
		read, err := sitefile.ReadFile(t.Context(), dataPath(t, "real", file), sitefile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		g, err := earshot.NewGeographic(read.Sites)
		if err != nil {
			t.Fatal(err)
		}
		o := oracleOf(t, g)
		if got := [2]int{o.Components().Len(), o.Components().Size(0)}; got != want {
			t.Errorf("%s: got %v, want %v", file, got, want)
		}
		for source := 0; source < g.Len(); source += g.Len() / 5 {
			tree := search(t, g, []int{source})
			for p := range g.Len() {
				if o.Reaches(source, p) != (tree.Hops(p) >= 0) {
					t.Fatalf("%s: the oracle and the search differ from %d to %d", file, source, p)
				}
			}
		}
	}
}

func TestLargestReach(t *testing.T) {
	file, err := os.Open(dataPath(t, "answers", "largest-reach.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	cases := 0
	for lines := json.NewDecoder(file); lines.More(); cases++ {
		var line struct {
			Sites    [][3]float64
			Expected int
		}
		if err := lines.Decode(&line); err != nil {
			t.Fatal(err)
		}
		var c brute.Case
		for _, s := range line.Sites {
			c.Sites = append(c.Sites, geom.Site{X: s[0], Y: s[1], Range: s[2]})
		}
		o, reached := oracleOf(t, graphOf(t, c)), make([]int, len(c.Sites))
		for source := range reached {
			for target := range reached {
				if o.Reaches(source, target) {
					reached[source]++
				}
			}
		}
		if most := slices.Max(reached); most != line.Expected {
			t.Errorf("line %d: the largest reach is %d, want %d", cases+1, most, line.Expected)
		}
	}
	if cases != 123 {
		t.Errorf("read %d cases, want 123", cases)
	}
}
