package earshot_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/earshot-graph/earshot"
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
