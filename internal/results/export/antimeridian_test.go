package export

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
)

// The twin unrolls the path onto a strip without a seam. The cut line must have the same length.
func TestCutLinesKeepTheirLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	longitudes := []float64{-180, -179, -170, -91, -20, 0, 95, 175, 179.5, 180}
	for range 20_000 {
		var l line
		var path []earshot.Point
		want := 0.0
		for i := range 2 + rng.IntN(4) {
			p := earshot.Point{X: longitudes[rng.IntN(len(longitudes))], Y: float64(rng.IntN(7)*30 - 90)}
			if path = append(path, p); i == 0 {
				l.start(p)
				continue
			}
			l.extend(p)
			want += math.Hypot(math.Remainder(p.X-path[i-1].X, 360), p.Y-path[i-1].Y)
		}
		got := 0.0
		for i := 1; i < len(l.points); i++ {
			a, b := l.points[i-1], l.points[i]
			if !slices.Contains(l.breaks, i) {
				got += math.Hypot(b.X-a.X, b.Y-a.Y)
			} else if math.Abs(a.X) != 180 || b.X != -a.X || b.Y != a.Y || i < 2 || i+1 == len(l.points) || slices.Contains(l.breaks, i+1) {
				t.Fatalf("%v has a bad break: %v", path, l)
			}
		}
		if !(math.Abs(got-want) < 1e-9) {
			t.Fatalf("%v became %v, of length %v and not %v", path, l, got, want)
		}
	}
}
