package geom

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestFromGeographicMatchesTheFormula(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 5000 {
		p := Point{540*rng.Float64() - 180, 180*rng.Float64() - 90, 9000 * rng.Float64()}
		lon, lat := p.X*math.Pi/180, p.Y*math.Pi/180
		const a, b = 6378137, 6356752.314245179
		n := a * a / math.Hypot(a*math.Cos(lat), b*math.Sin(lat))
		want := Point{(n + p.Z) * math.Cos(lat) * math.Cos(lon), (n + p.Z) * math.Cos(lat) * math.Sin(lon), (n*b*b/(a*a) + p.Z) * math.Sin(lat)}
		if got := FromGeographic(p); got.Sub(want).Norm() > 2e-8 {
			t.Fatalf("%v: got %v, want %v", p, got, want)
		}
	}
}

func TestSpellingsOfOnePlaceAgree(t *testing.T) {
	for _, pair := range [][2]Point{
		{{X: 180, Y: 12}, {X: -180, Y: 12}},
		{{X: 350.1, Y: 12}, {X: -9.9, Y: 12}},
		{{X: 360}, {}},
		{{X: 17, Y: 90}, {X: -101.5, Y: 90}},
	} {
		if a, b := FromGeographic(pair[0]), FromGeographic(pair[1]); a != b {
			t.Errorf("%v: %v and %v", pair, a, b)
		}
	}
}

func TestChordsDipWithinTheBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range 5000 {
		at := Point{X: 360*rng.Float64() - 180, Y: float64(rng.IntN(181) - 90)}
		other := Point{X: at.X + 20*rng.Float64(), Y: at.Y * (1 - 0.2*rng.Float64())}
		a, b := EarthTangents(FromGeographic(at))
		if math.Abs(a.Norm()-1)+math.Abs(b.Norm()-1)+math.Abs(a.Dot(b)) > 1e-14 {
			t.Fatalf("%v: %v and %v are not orthonormal", at, a, b)
		}
		chord := FromGeographic(other).Sub(FromGeographic(at))
		drop := chord.Sub(a.Scale(chord.Dot(a))).Sub(b.Scale(chord.Dot(b))).Norm()
		if drop > chord.Dot(chord)/(2*EarthCurvatureRadius)+1e-8 {
			t.Fatalf("%v to %v drops by %g m", at, other, drop)
		}
	}
}
