package verify

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

func TestAllOutsideTheFenceIsHidden(t *testing.T) {
	rng, closed := rand.New(rand.NewPCG(1, 1)), 0
	for range 200 {
		var s shadows
		var f fence
		s.reset(geom.Point{}, 1, 1)
		f.reset()
		for range 12 {
			r := geom.Point{X: rng.NormFloat64(), Y: rng.NormFloat64()}
			s.add(r, r.Norm()*rng.Float64(), 1)
			f.outside(&s, 0)
		}
		if !f.outside(&s, 1e6) {
			continue
		}
		closed++
		for angle := 0.0; angle < 2*math.Pi; angle += 0.01 {
			if p := (geom.Point{X: math.Cos(angle), Y: math.Sin(angle)}).Scale(math.Sqrt(f.radius2)); !s.hidesSite(p) {
				t.Fatalf("%v is on the fence, and in none of %v", p, s.cast)
			}
		}
	}
	if closed < 50 {
		t.Errorf("only %d fences closed", closed)
	}
}
