package gridcover

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/gen"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// probes returns points at sites, on their rims, among them and far outside.
func probes(sites []geom.Site, count int) []geom.Point {
	r := rand.New(rand.NewPCG(1, 2))
	points := []geom.Point{{}, {X: 1e100, Y: -1e100}, {X: -1e-100, Y: 1e9}}
	for range min(count, len(sites)) {
		a, b := sites[r.IntN(len(sites))], sites[r.IntN(len(sites))]
		points = append(points, a.Point(), geom.Point{X: a.X, Y: b.Y}, geom.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2},
			geom.Point{X: a.X - a.Range, Y: a.Y}, geom.Point{X: a.X + a.Range*3/5, Y: a.Y + a.Range*4/5})
	}
	return slices.DeleteFunc(points, func(p geom.Point) bool { return geom.CheckNumber(p.X) != nil || geom.CheckNumber(p.Y) != nil })
}

// checkLemma checks Lemma 4.4 at each point, and returns the largest set's size.
func checkLemma(t *testing.T, sites []geom.Site, points []geom.Point) (largest int) {
	net := network.FromSites(sites, false, 0)
	c, err := New(t.Context(), net, parallel.Job{})
	if err != nil {
		t.Fatal(err)
	}
	for _, at := range points {
		at.Z = net.Tree.Bounds().Min.Z
		set := c.Append([]int32{-1}, at)[1:]
		for i, q := range set {
			if !geom.Linked(net.Tree.At(q), at, net.Tree.Range[q]) || slices.Contains(set[:i], q) {
				t.Fatalf("position %d does not cover %v, or comes twice", q, at)
			}
		}
		for _, p := range sites {
			reaches := func(q int32) bool { return geom.Linked(p.Point(), net.Tree.At(q), p.Range) }
			if geom.Linked(p.Point(), at, p.Range) && !slices.ContainsFunc(set, reaches) {
				t.Fatalf("%v covers %v, but links to none of %v", p, at, set)
			}
		}
		largest = max(largest, len(set))
	}
	return largest
}

func TestCoverSets(t *testing.T) {
	for _, n := range []int{1, 7, 600} {
		for _, c := range brute.Cases(n, 3) {
			if network.FromSites(c.Sites, c.Geographic, 0).Planar() {
				t.Run(c.Name, func(t *testing.T) {
					t.Parallel()
					checkLemma(t, c.Sites, probes(c.Sites, 40))
				})
			}
		}
	}
	if checkLemma(t, nil, probes(nil, 0)) != 0 {
		t.Error("no sites cover a point")
	}
}

// barely returns sites that only just cover the origin, at distances from 1 to
// 2^octaves, so that a site links to few others.
func barely(r *rand.Rand, n int, octaves float64) []geom.Site {
	sites := make([]geom.Site, n)
	for i := range sites {
		d := math.Exp2(octaves * r.Float64())
		sin, cos := math.Sincos(2 * math.Pi * r.Float64())
		sites[i] = geom.Site{X: d * cos, Y: d * sin, Range: d * (1 + 1e-12)}
	}
	return sites
}

func TestSitesThatBarelyCover(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 3000 {
		checkLemma(t, barely(r, 4, 6), []geom.Point{{}})
	}
	const most = (2*outer + 1) * (2*outer + 1)
	if size := checkLemma(t, barely(r, 20000, 60), []geom.Point{{}}); size > most {
		t.Errorf("the set has %d sites, more than %d", size, most)
	}
}

// Of two sites in one cone and one ring, the nearer may be out of reach of the other.
func TestPairsInOneCone(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for range 5000 {
		at, angle := geom.Point{X: r.Float64(), Y: r.Float64()}, 2*math.Pi*r.Float64()
		sites := []geom.Site{{X: 99, Range: 1}}
		for _, d := range []float64{8 + 4*r.Float64(), 16 + 8*r.Float64()} {
			sin, cos := math.Sincos(angle + 0.6*r.Float64())
			sites = append(sites, geom.Site{X: at.X + d*cos, Y: at.Y + d*sin, Range: d * (1 + 1e-12)})
		}
		checkLemma(t, sites, []geom.Point{at})
	}
}

func TestColumnsAreAsWritten(t *testing.T) {
	for _, v := range []float64{0, 0.3, -0.3, 0.5, -0.75, 1e23, -1e100, 1e-100, math.Nextafter(1, 0)} {
		for base := -335; base < 335; base++ {
			exact, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
			exact.Mul(exact, new(big.Rat).SetFloat64(math.Ldexp(1, -base)))
			var got, want big.Int
			if (grid{base: base}).column(&got, v); got.Cmp(want.Div(exact.Num(), exact.Denom())) != 0 {
				t.Fatalf("%g is in column %v of width 2^%d, want %v", v, &got, base, &want)
			}
		}
	}
}

// A stack's leader would link to the other site, but its lesser member does not.
func TestShortRangeInAStack(t *testing.T) {
	sites := []geom.Site{{X: 9, Y: 9, Range: 100}, {X: 2, Y: 1, Range: 100}, {X: 2, Y: 1, Range: 1}}
	checkLemma(t, sites, []geom.Point{{X: 1, Y: 1}})
}

// The constants must satisfy the inequality that their comment derives.
func TestConesAreNarrowEnough(t *testing.T) {
	angle := 2*math.Pi/cones + 2*math.Asin(math.Sqrt2/(near+1))
	if ratio := math.Sqrt2 * (near + 1) / near; ratio >= 2*math.Cos(angle) {
		t.Errorf("a site %g times as far away, at an angle of %g, may be out of range", ratio, angle)
	}
}

func TestErrors(t *testing.T) {
	sites := []geom.Site{{Range: 1}, {X: 1, Z: 1}}
	if _, err := New(t.Context(), network.FromSites(sites, false, 0), parallel.Job{}); !errors.Is(err, errNotPlanar) {
		t.Errorf("sites in space gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	job := parallel.Job{Progress: func(int, int) { cancel() }}
	if _, err := New(ctx, network.FromSites(sites[:1], false, 0), job); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled build gave %v", err)
	}
}

func BenchmarkCover(b *testing.B) {
	for _, kind := range gen.Kinds() {
		if gen.Geographic(kind) {
			continue
		}
		b.Run(kind, func(b *testing.B) {
			sites, err := gen.Sites(kind, 100000, 100, 1)
			if err != nil {
				b.Fatal(err)
			}
			net := network.FromSites(sites, false, 0)
			var c *Cover
			for b.Loop() {
				if c, err = New(b.Context(), net, parallel.Job{}); err != nil {
					b.Skip(err)
				}
			}
			var set []int32
			points, total, start := probes(sites, 100), 0, time.Now()
			for _, at := range points {
				set = c.Append(set[:0], at)
				total += len(set)
			}
			b.ReportMetric(float64(time.Since(start))/float64(len(points)), "ns/query")
			b.ReportMetric(float64(total)/float64(len(points)), "sites/set")
		})
	}
}
