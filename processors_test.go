package earshot_test

import (
	"bytes"
	"os"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/sitefile"
)

// The first release made the indexes named version1-ties from version1-ties.csv, on each
// processor. Its sites have heights, stacks, poles and longitudes over 180, and many lie
// within nanometres of the rim of a range. None of these files may ever change.
func tiedSites(t *testing.T) (*sitefile.Result, *earshot.Graph) {
	t.Helper()
	text, err := os.ReadFile("testdata/version1-ties.csv")
	if err != nil {
		t.Fatal(err)
	}
	file, err := sitefile.Read(t.Context(), bytes.NewReader(text), "version1-ties.csv", sitefile.Options{Z: "height"})
	if err != nil {
		t.Fatal(err)
	}
	g, err := earshot.NewGeographic(file.Sites)
	if err != nil {
		t.Fatal(err)
	}
	return file, g
}

func TestEveryProcessorWritesTheIndexOfAmd64(t *testing.T) {
	file, g := tiedSites(t)
	if !g.Linked(0, 1) {
		t.Error("the near tie between the first two sites has flipped")
	}
	var got bytes.Buffer
	if err := oracleOf(t, g).WriteIndex(t.Context(), &got, file.IDs); err != nil {
		t.Fatal(err)
	}
	if want, err := os.ReadFile("testdata/version1-ties-amd64.earshot"); err != nil || !bytes.Equal(got.Bytes(), want) {
		t.Errorf("the index differs from the released one (%v)", err)
	}
}

func TestVersion1OpensFromEveryProcessor(t *testing.T) {
	file, _ := tiedSites(t)
	for name, linked := range map[string]bool{"version1-ties-amd64.earshot": true, "version1-ties-arm64.earshot": false} {
		t.Run(name, func(t *testing.T) {
			index := openFixture(t, name)
			g, _ := consistentGraph(t, index)
			for p, want := range file.Sites {
				if found, _ := index.Find(file.IDs.Append(nil, p)); found != p || g.Site(p) != want {
					t.Errorf("site %d has changed", p)
				}
			}
			if g.Linked(0, 1) != linked {
				t.Error("the near tie does not fall as it did for the writer")
			}
			var saved bytes.Buffer
			if err := oracleOf(t, g).WriteIndex(t.Context(), &saved, index.IDs()); err != nil {
				t.Fatal(err)
			}
			again, err := earshot.ReadIndex(&saved)
			if err != nil {
				t.Fatal(err)
			}
			consistentGraph(t, again)
		})
	}
	if g, links := consistentGraph(t, openFixture(t, "version1-valley-arm64.earshot")); g.Len() != 15 || links.Count() != 33 {
		t.Errorf("the valley has %d sites and %d links, want 15 and 33", g.Len(), links.Count())
	}
}

// consistentGraph checks that an index's links, its oracle and its answers about the
// points at which its sites stand all agree.
func consistentGraph(t *testing.T, index *earshot.Index) (*earshot.Graph, brute.Lists) {
	t.Helper()
	g, err := index.Graph()
	if err != nil {
		t.Fatal(err)
	}
	links := make(brute.Lists, g.Len())
	for p := range links {
		for q := range g.LinksFrom(p) {
			links[p] = append(links[p], int32(q))
		}
	}
	o := oracleOf(t, g)
	for p := range links {
		reached := []int32{int32(p)}
		for i := 0; i < len(reached); i++ {
			for _, q := range links[reached[i]] {
				if !slices.Contains(reached, q) {
					reached = append(reached, q)
				}
			}
		}
		for q := range links {
			s, want := g.Site(q), slices.Contains(reached, int32(q))
			at := earshot.Point{X: s.X, Y: s.Y, Z: s.Z}
			if index.Reaches(p, q) != want || o.ReachesPoint(p, at) != want {
				t.Fatalf("the oracle and the links disagree about sites %d and %d", p, q)
			}
			if slices.Contains(slices.Collect(g.Covering(at)), p) != (p == q || g.Linked(p, q)) || g.DistanceTo(p, at) != g.Distance(p, q) {
				t.Fatalf("seen from site %d, site %d is not where its numbers say", p, q)
			}
		}
	}
	return g, links
}
