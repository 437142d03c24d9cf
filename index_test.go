package earshot_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

type listedIDs struct {
	list     []string
	numbered bool
}

func (ids listedIDs) Len() int                           { return len(ids.list) }
func (ids listedIDs) Numbered() bool                     { return ids.numbered }
func (ids listedIDs) Append(dst []byte, site int) []byte { return append(dst, ids.list[site]...) }

// idsOfKind returns, by turns, the sites' numbers, numbers with gaps, and text.
func idsOfKind(kind, n int) listedIDs {
	ids := listedIDs{numbered: kind%3 < 2}
	for site := range n {
		ids.list = append(ids.list, []string{strconv.Itoa(site), strconv.Itoa(site + site/3), "mast ü" + strconv.Itoa(site)}[kind%3])
	}
	return ids
}

// checkIndex compares everything in an index with the brute force on its sites.
func checkIndex(t *testing.T, index *earshot.Index, c brute.Case, ids listedIDs) {
	t.Helper()
	g, err := index.Graph()
	if err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}
	if g.Len() != len(c.Sites) || g.Geographic() != c.Geographic || index.IDs().Numbered() != ids.numbered {
		t.Fatalf("%s: the index holds another kind of graph", c.Name)
	}
	o, hops := oracleOf(t, g), hopsOf(c)
	for s, id := range ids.list {
		if found, ok := index.Find([]byte(id)); !ok || found != s || string(index.IDs().Append(nil, s)) != id || g.Site(s) != earshot.Site(c.Sites[s]) {
			t.Fatalf("%s: site %d, %q, has changed", c.Name, s, id)
		}
		for _, other := range []string{"", "0" + id, id + " ", strconv.Itoa(s), strconv.Itoa(g.Len())} {
			if _, ok := index.Find([]byte(other)); ok != slices.Contains(ids.list, other) {
				t.Fatalf("%s: Find(%q) is %t", c.Name, other, ok)
			}
		}
		for target := range hops {
			there, back := hops[s][target] >= 0, hops[target][s] >= 0
			if index.Reaches(s, target) != there || o.Reaches(s, target) != there || (o.Components().Of(s) == o.Components().Of(target)) != (there && back) {
				t.Fatalf("%s: wrong about sites %d and %d", c.Name, s, target)
			}
		}
	}
	if !slices.EqualFunc(listsOf(t, spannerOf(t, g, 2)), brute.ShadowSpanner(c.Euclidean(), 2), slices.Equal) {
		t.Fatalf("%s: the spanner is wrong", c.Name)
	}
}

func TestIndexKeepsEverything(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sites.earshot")
	for i, c := range slices.Concat(brute.Cases(0, 1), brute.Cases(1, 1), brute.Cases(70, 6)) {
		ids := idsOfKind(i, len(c.Sites))
		if err := oracleOf(t, graphOf(t, c)).SaveIndex(t.Context(), path, ids); err != nil {
			t.Fatal(err)
		}
		index, err := earshot.OpenIndex(path)
		if err != nil {
			t.Fatalf("%s: %v", c.Name, err)
		}
		checkIndex(t, index, c, ids)
		if err := index.Close(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestIndexIsTheSameOnAnyThreadsAndStreams(t *testing.T) {
	c := brute.Generated("pareto", 30_000, 5) // several blocks of checksums
	var files [2]bytes.Buffer
	for i, threads := range []earshot.Option{earshot.WithThreads(1), earshot.WithThreads(8)} {
		o, err := graphOf(t, c, threads).Oracle(t.Context(), threads)
		if err == nil {
			err = o.WriteIndex(t.Context(), &files[i], nil)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(files[0].Bytes(), files[1].Bytes()) {
		t.Error("the files differ")
	}
	if _, err := earshot.ReadIndex(&files[0]); err != nil {
		t.Error(err)
	}
	files[1].Bytes()[files[1].Len()*3/4]++
	if _, err := earshot.ReadIndex(&files[1]); err == nil {
		t.Error("a change in a later block went unseen")
	}
}

func TestBadIDsLeaveTheOldIndex(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sites.earshot")
	if err := os.WriteFile(path, []byte("old"), 0o666); err != nil {
		t.Fatal(err)
	}
	o := oracleOf(t, graphOf(t, brute.Generated("oneway", 2, 1)))
	for want, ids := range map[string]listedIDs{
		"1 ids for 2 sites": {list: []string{"a"}},
		"the same id":       {list: []string{"a", "a"}},
		"rising numbers":    {list: []string{"5", "4"}, numbered: true},
	} {
		err := o.SaveIndex(t.Context(), path, ids)
		if text, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), want) || string(text) != "old" {
			t.Errorf("the error is %v, want %q; the file holds %.9q", err, want, text)
		}
	}
}

// version1 returns what the files in testdata were saved from. Between them they use
// every section. Neither they nor this function may ever change.
func version1(geographic bool) (brute.Case, listedIDs) {
	c := brute.Case{Name: "version1-plane.earshot", Geographic: geographic}
	add := func(x, y, z, reach int) {
		s := geom.Site{X: float64(x), Y: float64(y), Range: float64(reach)}
		if geographic {
			s = geom.Site{X: float64(4900+x) / 1000, Y: float64(52300+y) / 1000, Z: float64(z), Range: float64(90 * reach)}
		}
		c.Sites = append(c.Sites, s)
	}
	state := uint32(30)
	upTo := func(n uint32) int { state = state*1664525 + 1013904223; return int(state >> 16 % n) }
	for range 100 {
		add(upTo(60), upTo(60), 10*upTo(2), upTo(13))
	}
	if geographic {
		c.Name = "version1-earth.earshot"
		return c, idsOfKind(2, len(c.Sites))
	}
	return c, idsOfKind(1, len(c.Sites))
}

func openFixture(t *testing.T, name string) *earshot.Index {
	t.Helper()
	index, err := earshot.OpenIndex(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { index.Close() })
	return index
}

func TestVersion1OpensForEver(t *testing.T) {
	for _, geographic := range []bool{false, true} {
		c, ids := version1(geographic)
		checkIndex(t, openFixture(t, c.Name), c, ids)
	}
}

// The search for one of these ids runs off the end of the hash table. The first release
// wrote this same file on both processors.
func TestVersion1WithAnIDTableThatWraps(t *testing.T) {
	c := brute.Case{Name: "version1-wraps.earshot"}
	var ids listedIDs
	for i := range 6 {
		c.Sites, ids.list = append(c.Sites, geom.Site{X: float64(i), Range: 1}), append(ids.list, "m3-"+strconv.Itoa(i))
	}
	checkIndex(t, openFixture(t, c.Name), c, ids)
}
