package spacing

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// nearestOf returns the distance from a site to the nearest other position.
func nearestOf(sites []earshot.Site, site int, geographic bool) float64 {
	at := func(s earshot.Site) geom.Point {
		if geographic {
			return geom.FromGeographic(geom.Point{X: s.X, Y: s.Y})
		}
		return geom.Point{X: s.X, Y: s.Y}
	}
	nearest, from := math.Inf(1), at(sites[site])
	for _, s := range sites {
		if d := at(s).Sub(from).Norm(); d > 0 {
			nearest = min(nearest, d)
		}
	}
	return nearest
}

func TestFarOutOfRangeAgreesWithAllDistances(t *testing.T) {
	rng, outcomes := rand.New(rand.NewPCG(4, 4)), map[bool]int{}
	for range 300 {
		geographic, scale := rng.IntN(3) == 0, pick(rng, 1e-80, 1, 1e80)
		sites, flat := make([]earshot.Site, pick(rng, 3, 10, 64, 300)), [2]float64{pick(rng, 0.0, 1, 1), pick(rng, 0.0, 1, 1)}
		reach := math.Pow(10, -6*rng.Float64())
		for i := range sites {
			x, y, r := rng.Float64()*flat[0], rng.Float64()*flat[1], reach*pick(rng, 0, 1, 1, 2.0)
			if sites[i] = (earshot.Site{X: x * scale, Y: y * scale, Range: r * scale}); geographic {
				sites[i] = earshot.Site{X: math.Remainder(179.5+x, 360), Y: 60 + y, Range: r * 1e5}
			}
			if i > 0 && rng.IntN(4) == 0 {
				sites[i].X, sites[i].Y = sites[i-1].X, sites[i-1].Y
			}
		}
		var ranged, surely, perhaps float64 // the lonely ones, given the error of 1% on the Earth
		for i, s := range sites {
			if d := nearestOf(sites, i, geographic); s.Range > 0 && !math.IsInf(d, 1) {
				ranged++
				if d > 10.2*s.Range {
					surely++
				}
				if d > 9.8*s.Range {
					perhaps++
				}
			}
		}
		always, never := 0.9, 0.9
		if len(sites) > maxProbes {
			always, never = 0.95, 0.45
		}
		site, nearest, found := FarOutOfRange(sites, geographic)
		if outcomes[found]++; found && (ranged == 0 || perhaps < never*ranged) || !found && ranged > 0 && surely >= always*ranged {
			t.Fatalf("%d sites, of which %v of %v are lonely: got %v", len(sites), surely, ranged, found)
		}
		if want := nearestOf(sites, site, geographic); found && math.Abs(nearest/want-1) > 0.02 {
			t.Fatalf("the nearest is %v away, want %v", nearest, want)
		}
	}
	if outcomes[true] < 50 || outcomes[false] < 50 {
		t.Errorf("the cases are lopsided: %v", outcomes)
	}
}

func BenchmarkFarOutOfRange(b *testing.B) {
	for name, reach := range map[string]float64{"in range": 2e-3, "out of range": 2e-6} {
		rng, sites := rand.New(rand.NewPCG(1, 1)), make([]earshot.Site, 1_000_000)
		for i := range sites {
			sites[i] = earshot.Site{X: rng.Float64(), Y: rng.Float64(), Range: reach}
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				FarOutOfRange(sites, false)
			}
		})
	}
}

// Up to maxProbes sites, the sample is all of them.
func TestExtremesAgreeWithAllDistances(t *testing.T) {
	rng, outcomes := rand.New(rand.NewPCG(5, 5)), map[[2]bool]int{}
	for range 1000 {
		r, size := Reading{PositionScale: pick(rng, 0.25, 1, 4), RangeScale: pick(rng, 0.5, 1, 2)}, pick(rng, 0x1p-200, 1, 0x1p200)
		sites, side := make([]earshot.Site, pick(rng, 1, 2, 5, maxProbes)), pick(rng, 1, 4, 30)
		for i := range sites { // on a grid, for ties and stacks
			sites[i] = earshot.Site{X: float64(rng.IntN(side)) * size, Y: float64(rng.IntN(side)) * size, Range: float64(1+rng.IntN(5)) * size}
		}
		var linked, apart bool
		reachAll := 0
		for _, a := range sites {
			all := true
			for _, b := range sites {
				d := math.Sqrt((a.X-b.X)*(a.X-b.X)+(a.Y-b.Y)*(a.Y-b.Y)) * r.PositionScale
				reaches := d <= a.Range*r.RangeScale
				linked, apart, all = linked || d > 0 && reaches, apart || d > 0, all && reaches
			}
			if all {
				reachAll++
			}
		}
		want := [2]bool{!linked, apart && 2*reachAll >= len(sites)}
		if got := [2]bool{r.NothingLinks(sites), r.EverythingLinks(sites)}; got != want {
			t.Fatalf("%+v of %v: got %v, want %v", r, sites, got, want)
		}
		outcomes[want]++
	}
	if len(outcomes) != 3 {
		t.Errorf("the cases are lopsided: %v", outcomes)
	}
}
