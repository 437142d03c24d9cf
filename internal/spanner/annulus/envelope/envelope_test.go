package envelope

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A point lies above all the centres.
type point struct{ X, Y float64 }

type family struct {
	name  string
	disk  func() Disk
	point func() point
}

func families(rng *rand.Rand) []family {
	u := rng.Float64
	upTo := func(n int) float64 { return float64(rng.IntN(n)) }
	anywhere := func() point { return point{4*u() - 2, 1 - u()} }
	lattice := func() point { return point{upTo(21) - 10, 1 + upTo(6)} }
	through := func(x, y, beyond float64) Disk { return Disk{x, y, math.Hypot(x, y-0.5) + beyond} }
	nearCentre := func(size float64) func() point {
		return func() point { return point{size * (u() - 0.5), 0.5 + size*(u()-0.5)} }
	}
	return []family{
		{"random", func() Disk { y := -u(); return Disk{4*u() - 2, y, u() - y - 0.2*u()*u()} }, anywhere},
		{"small caps", func() Disk { return Disk{4*u() - 2, 0, 0.1 * u()} }, func() point { return point{4*u() - 2, 0.1 - 0.1*u()} }},
		{"far away", func() Disk { return through(90+u(), -100-u(), 0.1*u()) }, anywhere},
		{"equal radii", func() Disk { return Disk{4*u() - 2, -1, 1.5} }, anywhere},
		{"crossing twice", func() Disk { y := -5 * u(); return through(0.6*(y-0.5), y, 0.02*y) }, anywhere},
		{"concentric and repeated", func() Disk { return Disk{0, -1, 1 + upTo(4)/4} }, anywhere},
		{"one column", func() Disk { return through(4*u()-2, -u(), -0.2*u()) }, func() point { return point{0, 1 - u()} }},
		{"near misses", func() Disk { return through(u()-0.5, -u(), -2e-7) }, nearCentre(1e-6)},
		{"through one point", func() Disk { return through(u()-0.5, -u(), 0) }, nearCentre(1e-15)},
		{"nearly equal", func() Disk { return through(1e-15*u(), -1-1e-15*u(), 1e-15*u()) }, nearCentre(1e-14)},
		{"lattice", func() Disk { return Disk{upTo(21) - 10, -upTo(5), upTo(7)} }, lattice},
		{"decimal lattice", func() Disk { return Disk{upTo(21) / 10, -upTo(5) / 10, upTo(7) / 10} },
			func() point { return point{upTo(21) / 10, (1 + upTo(6)) / 10} }},
		{"all scales", func() Disk { y := -math.Pow(10, 30*u()-15); return through(y*(u()-0.5), y, -0.3) }, anywhere},
	}
}

func TestHighestAgreesWithAScan(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, f := range families(rng) {
		covered, missed := 0, 0
		for round := range 30 {
			disks, points := make([]Disk, round*round/12), make([]point, rng.IntN(100))
			for i := range disks {
				disks[i] = f.disk()
			}
			for i := range points {
				points[i] = f.point()
			}
			slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.X, b.X) })
			holds := func(i, j int) bool {
				return geom.Linked(geom.Point{X: disks[j].X, Y: disks[j].Y}, geom.Point{X: points[i].X, Y: points[i].Y}, disks[j].Radius)
			}
			xs, got := make([]float64, len(points)), make([]int, len(points))
			for i, p := range points {
				xs[i] = p.X
			}
			for i, j := range Highest(disks, xs) {
				if holds(i, j) {
					got[i]++
				}
			}
			for i := range points {
				want := 0
				for j := 0; j < len(disks) && want == 0; j++ {
					if holds(i, j) {
						want = 1
					}
				}
				if got[i] != want {
					t.Fatalf("%s: %v is reported %d times, want %d", f.name, points[i], got[i], want)
				}
				covered, missed = covered+want, missed+1-want
			}
		}
		if covered == 0 || missed == 0 {
			t.Errorf("%s: %d points are covered and %d are not, which proves little", f.name, covered, missed)
		}
	}
}

// Small integers put crossings, tangents and the ends of disks at the points themselves.
func TestEnvelopeIsHighestAtEveryInteger(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for round := range 300 {
		b := builder{from: big.NewInt(-20), end: big.NewInt(20)}
		for range 1 + round%12 {
			r := big.NewInt(rng.Int64N(14))
			b.circles = append(b.circles, circle{big.NewInt(rng.Int64N(21) - 10), big.NewInt(rng.Int64N(6)), r, mul(r, r)})
		}
		arcs := b.envelope(0, len(b.circles))
		if len(arcs) > 3*len(b.circles) {
			t.Fatalf("%d disks make %d arcs", len(b.circles), len(arcs))
		}
		height := func(disk int, x int64) float64 {
			if disk == gap || b.circles[disk].rise2(big.NewInt(x)).Sign() < 0 {
				return -1
			}
			return float64(b.circles[disk].y.Int64()) + math.Sqrt(float64(b.circles[disk].rise2(big.NewInt(x)).Int64()))
		}
		for i, a := range arcs {
			for x := a.start.Int64(); x < b.endOf(arcs, i).Int64(); x++ {
				for disk := range b.circles {
					if height(disk, x) > height(a.disk, x) {
						t.Fatalf("at %d, disk %d of %v is above disk %d", x, disk, b.circles, a.disk)
					}
				}
			}
		}
	}
}
