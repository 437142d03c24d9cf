package envelope

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

type family struct {
	name  string
	disk  func() Disk
	point func() Point
	clear bool // no point is within rounding of a circle
}

func families(rng *rand.Rand) []family {
	u := rng.Float64
	upTo := func(n int) float64 { return float64(rng.IntN(n)) }
	anywhere := func() Point { return Point{4*u() - 2, 1 - u()} }
	lattice := func() Point { return Point{upTo(21) - 10, 1 + upTo(6)} }
	through := func(x, y, beyond float64) Disk { return Disk{x, y, math.Hypot(x, y-0.5) + beyond} }
	nearCentre := func(size float64) func() Point {
		return func() Point { return Point{size * (u() - 0.5), 0.5 + size*(u()-0.5)} }
	}
	return []family{
		{"random", func() Disk { y := -u(); return Disk{4*u() - 2, y, u() - y - 0.2*u()*u()} }, anywhere, true},
		{"small caps", func() Disk { return Disk{4*u() - 2, 0, 0.1 * u()} }, func() Point { return Point{4*u() - 2, 0.1 - 0.1*u()} }, true},
		{"far away", func() Disk { return through(90+u(), -100-u(), 0.1*u()) }, anywhere, true},
		{"equal radii", func() Disk { return Disk{4*u() - 2, -1, 1.5} }, anywhere, true},
		{"crossing twice", func() Disk { y := -5 * u(); return through(0.6*(y-0.5), y, 0.02*y) }, anywhere, true},
		{"concentric and repeated", func() Disk { return Disk{0, -1, 1 + upTo(4)/4} }, anywhere, true},
		{"one column", func() Disk { return through(4*u()-2, -u(), -0.2*u()) }, func() Point { return Point{0, 1 - u()} }, true},
		{"near misses", func() Disk { return through(u()-0.5, -u(), -2e-7) }, nearCentre(1e-6), false},
		{"through one point", func() Disk { return through(u()-0.5, -u(), 0) }, nearCentre(1e-15), false},
		{"nearly equal", func() Disk { return through(1e-15*u(), -1-1e-15*u(), 1e-15*u()) }, nearCentre(1e-14), false},
		{"lattice", func() Disk { return Disk{upTo(21) - 10, -upTo(5), upTo(7)} }, lattice, false},
		{"decimal lattice", func() Disk { return Disk{upTo(21) / 10, -upTo(5) / 10, upTo(7) / 10} },
			func() Point { return Point{upTo(21) / 10, (1 + upTo(6)) / 10} }, false},
		{"all scales", func() Disk { y := -math.Pow(10, 30*u()-15); return through(y*(u()-0.5), y, -0.3) }, anywhere, false},
	}
}

func TestCoverAgreesWithAScan(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var s Sweep
	for _, f := range families(rng) {
		covered, missed := 0, 0
		for round := range 60 {
			disks, points := make([]Disk, round*round/30), make([]Point, rng.IntN(100))
			for i := range disks {
				disks[i] = f.disk()
			}
			for i := range points {
				points[i] = f.point()
			}
			slices.SortFunc(points, func(a, b Point) int { return cmp.Compare(a.X, b.X) })
			holds := func(i, j int) bool {
				return geom.Linked(geom.Point{X: disks[j].X, Y: disks[j].Y}, geom.Point{X: points[i].X, Y: points[i].Y}, disks[j].Radius)
			}
			got, failedTests := make([]int, len(points)), 0
			s.Cover(disks, points, func(i, j int) bool {
				if !holds(i, j) {
					failedTests++
				}
				return holds(i, j)
			}, func(i, j int) {
				if got[i]++; !holds(i, j) {
					t.Fatalf("%s: %v does not hold %v", f.name, disks[j], points[i])
				}
			})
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
			// The envelope itself must do the work, not the scan behind it.
			if f.clear && len(disks) > 0 && len(points) > 0 && (failedTests > 0 || len(s.arcs) > 2*len(disks)+1) {
				t.Fatalf("%s: %d wrong proposals, and %d arcs for %d disks", f.name, failedTests, len(s.arcs), len(disks))
			}
		}
		if covered == 0 || missed == 0 {
			t.Errorf("%s: %d points are covered and %d are not, which proves little", f.name, covered, missed)
		}
	}
}
