package power

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A family makes disk i of n.
type family struct {
	name string
	disk func(r *rand.Rand, i, n int) geom.Site
}

func onCircle(i, n int) geom.Site {
	sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
	return geom.Site{X: cos, Y: sin, Range: 1}
}

func onLattice(i, n int, step float64) geom.Site {
	side := int(math.Sqrt(float64(n)))
	return geom.Site{X: float64(i%side) * step, Y: float64(i/side) * step, Range: step}
}

var families = []family{
	{"uniform", func(r *rand.Rand, _, n int) geom.Site {
		return geom.Site{X: r.Float64(), Y: r.Float64(), Range: r.Float64() / math.Sqrt(float64(n))}
	}},
	{"hidden", func(r *rand.Rand, _, _ int) geom.Site {
		return geom.Site{X: r.Float64(), Y: r.Float64(), Range: r.Float64() / 4}
	}},
	{"circle", func(_ *rand.Rand, i, n int) geom.Site { return onCircle(i, n) }},
	{"wheel", func(r *rand.Rand, i, n int) geom.Site {
		if i%2 == 0 {
			return geom.Site{Range: r.Float64()}
		}
		return onCircle(i, n)
	}},
	{"lattice", func(_ *rand.Rand, i, n int) geom.Site { return onLattice(i, n, 1) }},
	{"noisy lattice", func(_ *rand.Rand, i, n int) geom.Site { return onLattice(i, n, 0.1) }},
	{"line", func(r *rand.Rand, i, _ int) geom.Site {
		return geom.Site{X: float64(3*i) / 10, Y: float64(4*i) / 10, Range: float64(r.IntN(4)) / 2}
	}},
	{"upright line", func(r *rand.Rand, _, n int) geom.Site {
		return geom.Site{X: math.Pi, Y: float64(r.IntN(n)), Range: r.Float64() * 3}
	}},
	{"cross", func(r *rand.Rand, i, _ int) geom.Site {
		return geom.Site{X: float64(i % 2 * i), Y: float64((1 - i%2) * i), Range: float64(r.IntN(3))}
	}},
	{"one centre", func(r *rand.Rand, _, _ int) geom.Site { return geom.Site{X: 1, Y: 2, Range: float64(r.IntN(9))} }},
	{"one lifted plane", func(r *rand.Rand, _, _ int) geom.Site {
		s := [][3]float64{{3, 4, 5}, {4, 3, 5}, {0, 1, 1}, {1, 0, 1}, {0, 0, 0}}[r.IntN(5)]
		k := float64(r.IntN(9) - 4)
		return geom.Site{X: k * s[0], Y: k * s[1] * float64(2*r.IntN(2)-1), Range: math.Abs(k) * s[2]}
	}},
	{"spread", func(r *rand.Rand, _, _ int) geom.Site {
		scale := math.Pow(10, 90*r.Float64())
		return geom.Site{X: scale * r.NormFloat64(), Y: scale * r.NormFloat64(), Range: scale * r.Float64() / 9}
	}},
}

func (f family) sites(n int) []geom.Site {
	r, sites := rand.New(rand.NewPCG(7, uint64(n))), make([]geom.Site, n)
	for i := range sites {
		sites[i] = f.disk(r, i, n)
	}
	return sites
}

func inputs(n int) []brute.Case {
	cases := slices.DeleteFunc(brute.Cases(n, 1), func(c brute.Case) bool { return c.Geographic })
	for _, f := range families {
		cases = append(cases, brute.Case{Name: f.name + "/n=" + strconv.Itoa(n), Sites: f.sites(n)})
	}
	return cases
}

// probes returns points at centres, on rims, between centres, far away, and at and
// next to the heights of the diagram's vertices.
func probes(d *Diagram, sites []geom.Site, count int) []geom.Point {
	r := rand.New(rand.NewPCG(3, 4))
	points := []geom.Point{{}, {X: 1e100, Y: -1e100}, {X: -1e-100, Y: 1e100}, {X: 1e-100, Y: 1e-100}}
	for range count {
		a, b := sites[r.IntN(len(sites))], sites[r.IntN(len(sites))]
		points = append(points, a.Point(), geom.Point{X: a.X, Y: b.Y}, geom.Point{X: a.X + a.Range, Y: a.Y},
			geom.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2}, geom.Point{X: 9*a.X - 8*b.X, Y: 9*a.Y - 8*b.Y})
		if d.index != nil && len(d.index.cuts) > 0 {
			c := d.index.cuts[r.IntN(len(d.index.cuts))].corner
			u, v, w := d.disks[c[0]], d.disks[c[1]], d.disks[c[2]]
			y := newIntegers([]disk{u, v, w}).threshold(0, 1, 2)
			x := -newIntegers([]disk{{u.y, -u.x, u.r}, {v.y, -v.x, v.r}, {w.y, -w.x, w.r}}).threshold(0, 1, 2)
			points = append(points, geom.Point{X: x, Y: y}, geom.Point{X: x, Y: math.Nextafter(y, math.Inf(-1))})
		}
	}
	return slices.DeleteFunc(points, func(p geom.Point) bool { return geom.CheckNumber(p.X) != nil || geom.CheckNumber(p.Y) != nil })
}

// written returns v·10¹²⁰, an integer for any number within geom's limits.
func written(v float64) *big.Int {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return r.Mul(r, writtenScale).Num()
}

var writtenScale, _ = new(big.Rat).SetString("1e120")

func checkAgainstScan(t *testing.T, d *Diagram, sites []geom.Site, count int) {
	exact := make([][3]*big.Int, len(sites))
	for i, s := range sites {
		r := written(s.Range)
		exact[i] = [3]*big.Int{written(s.X), written(s.Y), r.Mul(r, r)}
	}
	powers := make([]big.Int, len(sites))
	var diff, square big.Int
	for _, p := range probes(d, sites, count) {
		x, y, least := written(p.X), written(p.Y), &powers[0]
		for i, e := range exact {
			power := powers[i].Neg(e[2])
			power.Add(power, square.Mul(diff.Sub(x, e[0]), &diff))
			if power.Add(power, square.Mul(diff.Sub(y, e[1]), &diff)).Cmp(least) < 0 {
				least = power
			}
		}
		if i := d.Locate(p); powers[i].Cmp(least) != 0 {
			t.Fatalf("Locate(%v) = %d, %v, which does not have the least power", p, i, sites[i])
		}
		if i := d.Covering(p); (i >= 0) != (least.Sign() <= 0) || i >= 0 && powers[i].Sign() > 0 {
			t.Fatalf("Covering(%v) = %d, but the least power has sign %d", p, i, least.Sign())
		}
	}
}

func TestAgreesWithScan(t *testing.T) {
	for _, n := range []int{1, 2, 3, 5, 12, 40, 300} {
		for _, c := range inputs(n) {
			t.Run(c.Name, func(t *testing.T) {
				t.Parallel()
				for _, construct := range []func(context.Context, []geom.Site) (*Diagram, error){New, NewIndexed} {
					d, err := construct(t.Context(), c.Sites)
					if err != nil {
						t.Fatal(err)
					}
					checkAgainstScan(t, d, c.Sites, min(2*n, 30))
				}
			})
		}
	}
}

// Walks seldom run out on small inputs, so this asks the history directly.
func TestHistoryFindsEveryConflict(t *testing.T) {
	for _, c := range inputs(120) {
		disks, _ := spatialOrder(c.Sites, false)
		k := newKernel(disks)
		if k.turn(0, 50, 100) == 0 {
			continue
		}
		m := newMesh(k, 0, 50, 100)
		for q := range int32(len(disks)) {
			want := slices.ContainsFunc(m.triangles, func(f triangle) bool { return !f.dead && m.conflicts(&f, q) })
			at, got := m.searchHistory(q)
			if got != want {
				t.Fatalf("%s: disk %d has a conflict: %v, want %v", c.Name, q, got, want)
			}
			if got {
				m.dig(at, q)
				m.fill(q)
			}
		}
	}
}

// longestScan returns the most entries of one list that a query may pass over.
func (c *chains) longestScan() (longest uint32) {
	var starts []uint32 // by node
	for i, e := range c.entries {
		if e.row == fence {
			starts = append(starts, uint32(i))
		}
	}
	for v, n := range c.nodes {
		for side, child := range n.child {
			for i := starts[v]; child != noChain && i < starts[v+1]; i++ {
				last := starts[child+1] - 1
				if i+1 < starts[v+1] {
					last = c.entries[i+1].down[side]
				}
				longest = max(longest, last-c.entries[i].down[side])
			}
		}
	}
	return longest
}

func TestLargeDiagramsAreSmallQuickAndRight(t *testing.T) {
	const log2n = 13
	for _, f := range families {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			sites := f.sites(1 << log2n)
			d, err := New(t.Context(), sites)
			if err != nil {
				t.Fatal(err)
			}
			// There are under 3n edges, and a third as many copies.
			if entries := len(d.index.entries); entries > 4*len(sites) {
				t.Errorf("%d disks take %d entries", len(sites), entries)
			}
			if scan := d.index.longestScan(); scan > stride {
				t.Errorf("a query may pass over %d entries of a list", scan)
			}
			for _, p := range probes(d, sites, 200) {
				p = d.inFrame(p)
				if _, steps := d.index.locate(d.disks, p, rowOf(d.index.cuts, d.disks, p.Y)); steps > stride*(log2n+2) {
					t.Fatalf("a query at %v takes %d steps", p, steps)
				}
			}
			checkAgainstScan(t, d, sites, 5)
		})
	}
}

func TestNoDisks(t *testing.T) {
	d, err := New(t.Context(), nil)
	if err != nil || d.Locate(geom.Point{}) != -1 || d.Covering(geom.Point{}) != -1 {
		t.Errorf("an empty diagram found a disk, or failed: %v", err)
	}
}

// A fuse is a context that ends after a number of looks at it.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancelsAtEveryStage(t *testing.T) {
	sites := families[0].sites(3000)
	for looks := 0; ; looks++ {
		ctx := &fuse{t.Context(), looks}
		_, err := New(ctx, sites)
		if ctx.left >= 0 && looks > 5 {
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled after %d looks, New returned %v", looks, err)
		}
	}
}
