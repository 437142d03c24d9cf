package earshot_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/sitefile"
)

func TestBFSOnCellTowers(t *testing.T) {
	dir := os.Getenv("EARSHOT_DATA")
	if dir == "" || testing.Short() {
		t.Skip("set EARSHOT_DATA to the folder of real data")
	}
	for file, want := range map[string][3]int{ // reached, depth, sum of hops
		"opencellid-peru-716.csv.gz":        {5_766, 20, 27_378},
		"opencellid-netherlands-204.csv.gz": {42_652, 23, 300_711},
		"opencellid-usa-313-2025.csv":       {4, 2, 4},
	} {
		read, err := sitefile.ReadFile(t.Context(), filepath.Join(dir, "real", file), sitefile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		g, err := earshot.NewGeographic(read.Sites)
		if err != nil {
			t.Fatal(err)
		}
		for _, method := range []earshot.BFSMethod{earshot.BFSAuto, earshot.BFSTree, earshot.BFSSpanner} {
			tree, sum := search(t, g, []int{0}, earshot.WithBFSMethod(method)), 0
			for p := range g.Len() {
				sum += max(tree.Hops(p), 0)
			}
			if got := [3]int{tree.Len(), tree.Depth(), sum}; got != want {
				t.Errorf("%s, method %d: got %v, want %v", file, method, got, want)
			}
		}
	}
}

func TestLinkRulesOnCellTowers(t *testing.T) {
	dir := os.Getenv("EARSHOT_DATA")
	if dir == "" || testing.Short() {
		t.Skip("set EARSHOT_DATA to the folder of real data")
	}
	const netherlands, usa = "opencellid-netherlands-204.csv.gz", "opencellid-usa-313-2025.csv"
	for _, c := range []struct {
		file         string
		link         earshot.LinkRule
		gsm, reverse bool // only GSM cells relay
		from         int
		whole        [3]int // links, components, the largest; zero with clients
		found        [2]int // reached, sum of hops
	}{
		{netherlands, earshot.TwoWay, false, false, 0, [3]int{1_733_552, 952, 40_355}, [2]int{40_355, 458_531}},
		{netherlands, earshot.Overlap, false, false, 0, [3]int{10_861_482, 9, 43_834}, [2]int{43_834, 157_235}},
		{netherlands, earshot.OneWay, true, false, 0, [3]int{}, [2]int{39_866, 489_365}},
		{netherlands, earshot.OneWay, true, true, 0, [3]int{}, [2]int{29_714, 354_781}},
		{netherlands, earshot.TwoWay, true, false, 0, [3]int{}, [2]int{28_773, 519_371}},
		{usa, earshot.TwoWay, false, false, 18, [3]int{26_828, 1_689, 466}, [2]int{457, 2_978}},
		{usa, earshot.Overlap, false, false, 18, [3]int{121_340, 264, 4_185}, [2]int{4_185, 73_826}},
	} {
		read, err := sitefile.ReadFile(t.Context(), filepath.Join(dir, "real", c.file), sitefile.Options{Columns: []string{"radio"}})
		if err != nil {
			t.Fatal(err)
		}
		cells := brute.Case{Geographic: true, Rule: brute.Rules[c.link]}
		for p, site := range read.Sites {
			cells.Sites = append(cells.Sites, geom.Site(site))
			cells.Relay = append(cells.Relay, !c.gsm || string(read.Columns.Append(nil, 0, p)) == "GSM")
		}
		g := graphOf(t, cells)
		var opts []earshot.BFSOption
		if c.reverse {
			opts = append(opts, earshot.WithReverse())
		}
		tree, sum := search(t, g, []int{c.from}, opts...), 0
		for hops, count := range tree.Levels() {
			sum += hops * count
		}
		if got := [2]int{tree.Len(), sum}; got != c.found {
			t.Errorf("%+v: the search gives %v", c, got)
		}
		if c.gsm {
			continue
		}
		stats, _ := g.Stats(t.Context())
		components, _ := g.Components(t.Context())
		if got := [3]int{int(stats.Links), components.Len(), components.Size(0)}; got != c.whole {
			t.Errorf("%+v: the counts are %v", c, got)
		}
	}
}
