package earshot_test

import (
	"errors"
	"iter"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func sorted(sites iter.Seq[int]) (list []int32) {
	for p := range sites {
		list = append(list, int32(p))
	}
	slices.Sort(list)
	return list
}

func TestLinksMatchBruteForce(t *testing.T) {
	for _, c := range brute.Cases(150, 3) {
		g, links := graphOf(t, c), brute.Links(c.Euclidean())
		into := links.Reverse()
		for p, s := range c.Sites {
			if got := sorted(g.LinksFrom(p)); !slices.Equal(got, links[p]) {
				t.Fatalf("%s: site %d links to %v, want %v", c.Name, p, got, links[p])
			}
			if got := sorted(g.LinksTo(p)); !slices.Equal(got, into[p]) {
				t.Fatalf("%s: %v link to site %d, want %v", c.Name, got, p, into[p])
			}
			want := slices.Sorted(slices.Values(append(into[p], int32(p))))
			if got := sorted(g.Covering(earshot.Point{X: s.X, Y: s.Y, Z: s.Z})); !slices.Equal(got, want) {
				t.Fatalf("%s: site %d is covered by %v, want %v", c.Name, p, got, want)
			}
			if g.Site(p) != earshot.Site(s) || g.Linked(p, 7) != slices.Contains(links[p], 7) {
				t.Fatalf("%s: Site or Linked is wrong for site %d", c.Name, p)
			}
		}
		if g.HasHeights() != slices.ContainsFunc(c.Sites, func(s geom.Site) bool { return s.Z != 0 }) {
			t.Errorf("%s: HasHeights is %v", c.Name, g.HasHeights())
		}
		leaders, _ := brute.Stacks(c.Euclidean())
		positions := len(slices.Compact(slices.Sorted(slices.Values(leaders))))
		if stats, err := g.Stats(t.Context()); err != nil || stats.Links != int64(links.Count()) || stats.Positions != positions {
			t.Errorf("%s: got %+v, %v; want %d links, %d positions", c.Name, stats, err, links.Count(), positions)
		}
	}
}

func TestBadSitesAreNamed(t *testing.T) {
	for _, c := range []struct {
		site       earshot.Site
		geographic bool
		want       string
	}{
		{earshot.Site{X: math.NaN()}, false, "x NaN is not a number"},
		{earshot.Site{Y: math.Inf(-1)}, false, "y -Inf is infinite"},
		{earshot.Site{Z: 1e101}, false, "z 1e+101 is larger"},
		{earshot.Site{Range: 1e-101}, false, "range 1e-101 is smaller"},
		{earshot.Site{Range: -1}, true, "range -1 is negative"},
		{earshot.Site{X: 361}, true, "longitude 361 is outside"},
		{earshot.Site{X: 30, Y: 120}, true, "may be swapped"},
	} {
		sites := make([]earshot.Site, 20_000)
		sites[9000], sites[19_000] = c.site, c.site
		_, err := earshot.New(sites)
		if c.geographic {
			_, err = earshot.NewGeographic(sites)
		}
		if bad, ok := errors.AsType[*earshot.SiteError](err); !ok || bad.Site != 9000 || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want site 9000 and %q", c.site, err, c.want)
		}
	}
}

func TestUnknownSitesAndPoints(t *testing.T) {
	g, nowhere := graphOf(t, brute.Generated("globe", 5, 9)), earshot.Point{Y: 91}
	for _, p := range []int{-1, 5, math.MaxInt} {
		if g.Linked(p, 0) || g.Linked(0, p) || !math.IsNaN(g.Distance(0, p)) || !math.IsNaN(g.Site(p).X) || sorted(g.LinksFrom(p)) != nil {
			t.Errorf("site %d seems to exist", p)
		}
	}
	if g.CheckPoint(nowhere) == nil || sorted(g.Covering(nowhere)) != nil {
		t.Error("latitude 91 seems to exist")
	}
}
