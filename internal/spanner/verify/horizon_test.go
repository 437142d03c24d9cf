package verify

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

func TestAllOutsideTheHorizonIsHidden(t *testing.T) {
	rng, closed := rand.New(rand.NewPCG(1, 1)), 0
	for range 200 {
		var s shadows
		var h horizon
		s.reset(geom.Point{}, 1, 1)
		h.reset()
		for range 12 {
			r := geom.Point{X: rng.NormFloat64(), Y: rng.NormFloat64()}
			s.add(r, r.Norm()*rng.Float64(), 1)
			h.outside(&s, 0)
		}
		if !h.outside(&s, 1e6) {
			continue
		}
		closed++
		for angle := 0.0; angle < 2*math.Pi; angle += 0.01 {
			if p := (geom.Point{X: math.Cos(angle), Y: math.Sin(angle)}).Scale(math.Sqrt(h.radius2)); !s.hidesSite(p) {
				t.Fatalf("%v is on the horizon, and in none of %v", p, s.cones)
			}
		}
	}
	if closed < 50 {
		t.Errorf("only %d horizons closed", closed)
	}
}
