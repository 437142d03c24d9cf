package shadow

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// A site that the horizon or its window wrongly hides is too rare in whole spanners
// for those tests to notice, so this one probes them directly.
func TestHorizonHidesOnlyShadowedPoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var beyond, outside int
	for round := range 1500 {
		earth := round%2 == 1
		centre, size := geom.Site{X: 300*rng.Float64() - 150, Y: 120*rng.Float64() - 60}, math.Pow(10, -3*rng.Float64())
		// Every other pair of rounds has heights, of up to half the spread.
		height, base := size*float64(round/2%2), 0.0
		if earth {
			height, base = min(1e5*height, 4e3), float64(round/2%2)*(8e4*rng.Float64()-4e4)
		}
		centre.Z = base
		around := func(spread float64) geom.Site {
			return geom.Site{Z: base + spread*height*(rng.Float64()-0.5), X: centre.X + size*spread*(2*rng.Float64()-1), Y: centre.Y + size*spread*(2*rng.Float64()-1), Range: 1e7}
		}
		sites := []geom.Site{centre}
		for range 9 {
			sites = append(sites, around(1))
		}
		net := network.FromSites(sites, earth, 1)
		stretch := []float64{1.5, 2, math.Inf(1)}[round%3]
		s := newListSearch(newLeaders(net, 0), stretch, horizon.NewTerrain(net, stretch, 1), newFallback(net.Tree, false))
		s.hood.gather(1)
		s.run(net.Position[0])
		tilt := 0.0
		if height > 0 {
			tilt = s.horizon.Steepest * rng.Float64()
			s.horizon.Band = s.horizon.BandFor(tilt)
		}
		s.horizon.Reset(s.at)
		for i := range s.cones {
			s.horizon.Add(&s.cones[i].Cone)
		}
		near := min(20*s.cones[0].Start, s.horizon.Limit) * (0.1 + 0.9*rng.Float64())
		open, closedAt := s.horizon.From(near)
		far := min(closedAt, near*(1+3*rng.Float64()), s.horizon.Limit)
		window := s.horizon.Window(open, near, far)
		for range 1000 {
			p := around(3).Point()
			rise := math.Abs(p.Z - base)
			if earth {
				p = geom.FromGeographic(p)
			}
			p = p.Sub(s.at)
			d := p.Norm()
			switch {
			case rise > tilt*d:
				continue
			case d > closedAt && d <= s.horizon.Limit:
				beyond++
			case d > near && d <= far && window.Near2(p) > 0:
				outside++
			default:
				continue
			}
			if !slices.ContainsFunc(s.cones, func(c cone) bool { return p.Dot(c.Dir)-c.Start >= c.Slope*d }) {
				t.Fatalf("round %d: %v is hidden but in no cone; the horizon is %g and the window %v", round, p, closedAt, window)
			}
		}
	}
	if beyond < 10_000 || outside < 10_000 {
		t.Errorf("only %d points beyond a horizon and %d outside a window", beyond, outside)
	}
}
