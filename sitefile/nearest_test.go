package sitefile

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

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
				surely += float64(count([]float64{d}, func(d float64) bool { return d > 10.2*s.Range }))
				perhaps += float64(count([]float64{d}, func(d float64) bool { return d > 9.8*s.Range }))
			}
		}
		always, never := 0.9, 0.9
		if len(sites) > maxProbes {
			always, never = 0.95, 0.45
		}
		site, nearest, found := farOutOfRange(sites, geographic)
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

func TestSharedMastsDoNotHideAMissingUnit(t *testing.T) {
	for _, e := range []struct {
		perMast int
		spacing float64 // degrees
		unit    string
		warns   bool
	}{{3, 0.3, "", true}, {3, 0.3, "m", false}, {3, 0.3, "km", false}, {3, 0.01, "", false}, {8, 0.3, "", false}} {
		text := "lon,lat,range\n"
		for i := range 100 * e.perMast {
			text += fmt.Sprintf("%f,%f,40\n", 8+float64(i%10)*e.spacing, 47+float64(i/10%10)*e.spacing+float64(i/100)*1e-4)
		}
		r, err := Read(t.Context(), strings.NewReader(text), "f", Options{RangeUnit: e.unit})
		if err != nil {
			t.Fatal(err)
		}
		if strings.Contains(strings.Join(r.Warnings, ""), "far out of range") != e.warns {
			t.Errorf("%+v: got %q", e, r.Warnings)
		}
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
				farOutOfRange(sites, false)
			}
		})
	}
}
