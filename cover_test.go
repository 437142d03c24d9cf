package earshot_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// closure is a caller's own oracle.
type closure [][]int32

func (c closure) Reaches(source, target int) bool { return c[source][target] >= 0 }

// freePoints returns points at sites, on the edges of ranges, between sites, off the
// surface and far away.
func freePoints(c brute.Case, rng *rand.Rand) []earshot.Point {
	points := []earshot.Point{{X: 1e100, Y: -1e100}, {X: -179, Y: -89}, {}}
	for range 12 {
		a, b := c.Sites[rng.IntN(len(c.Sites))], c.Sites[rng.IntN(len(c.Sites))]
		points = append(points,
			earshot.Point{X: a.X, Y: a.Y, Z: a.Z},
			earshot.Point{X: a.X + a.Range/9, Y: a.Y - a.Range/7, Z: a.Z},
			earshot.Point{X: a.X + a.Range, Y: a.Y, Z: a.Z},
			earshot.Point{X: a.X, Y: b.Y, Z: a.Z},
			earshot.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2, Z: a.Z},
			earshot.Point{X: a.X, Y: a.Y, Z: a.Z - a.Range/2})
	}
	return points
}

func TestCoverSetsAndPointReachability(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for _, c := range slices.Concat(brute.Cases(5, 7), brute.Cases(330, 7)) {
		g, sites := graphOf(t, c), c.Euclidean()
		links := brute.Links(sites)
		leader, _ := brute.Stacks(sites)
		reach := make(closure, min(len(sites), 20))
		for source := range reach {
			reach[source] = brute.Hops(links, int32(source))
		}
		methods := []earshot.CoverMethod{earshot.CoverShadow}
		if c.Planar() {
			methods = append(methods, earshot.CoverGrid)
		} else if _, err := g.Cover(t.Context(), earshot.WithCoverMethod(earshot.CoverGrid)); err == nil && c.Geographic {
			t.Errorf("%s: the grid method took sites on the Earth", c.Name)
		}
		for _, method := range methods {
			cover, err := g.Cover(t.Context(), earshot.WithCoverMethod(method))
			if err != nil {
				t.Fatal(err)
			}
			for _, point := range freePoints(c, rng) {
				at := geom.Point(point)
				if c.Geographic {
					at = geom.FromGeographic(at)
				}
				var covering []int32
				for p, s := range sites {
					if g.CheckPoint(point) == nil && geom.Linked(s.Point(), at, s.Range) {
						covering = append(covering, int32(p))
					}
				}
				set := sorted(slices.Values(cover.Set(point)))
				checkCoverSet(t, c.Name, g, set, covering)
				if method == earshot.CoverShadow {
					checkShadowSet(t, c, set, slices.DeleteFunc(slices.Clone(covering), func(p int32) bool { return leader[p] != p }), at)
				}
				for source, hops := range reach {
					want := slices.ContainsFunc(covering, func(p int32) bool { return hops[p] >= 0 })
					if cover.ReachesPoint(reach, source, point) != want {
						t.Fatalf("%s: site %d to %v: want %v", c.Name, source, point, want)
					}
				}
			}
		}
	}
}

// checkCoverSet checks Lemma 4.4.
func checkCoverSet(t *testing.T, name string, g *earshot.Graph, set, covering []int32) {
	t.Helper()
	for _, p := range covering {
		if !slices.ContainsFunc(set, func(q int32) bool { return p == q || g.Linked(int(p), int(q)) }) {
			t.Fatalf("%s: site %d covers the point but links to none of %v", name, p, set)
		}
	}
	if slices.ContainsFunc(set, func(q int32) bool { return !slices.Contains(covering, q) }) {
		t.Fatalf("%s: not all of %v cover the point", name, set)
	}
}

func checkShadowSet(t *testing.T, c brute.Case, set, leaders []int32, at geom.Point) {
	t.Helper()
	sites := c.Euclidean()
	want := brute.Unshadowed(sites, leaders, at, math.Inf(1))
	if len(want) > 0 && sites[want[0]].Point() == at {
		want = want[:1]
	}
	if slices.Sort(want); !slices.Equal(set, want) || c.Planar() && at.Z == 0 && len(set) > 6 {
		t.Fatalf("%s: the cover set of %v is %v, want %v", c.Name, at, set, want)
	}
}
