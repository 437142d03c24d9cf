package route

import (
	"math"
	"math/rand/v2"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A bend places a site, given three random numbers. The first says how far along the
// way from site 0 to site 1 it lies.
type bend struct {
	name       string
	geographic bool
	site       func(u, v, w float64) geom.Site
}

func (b bend) sites(n int) brute.Case {
	rng, c := rand.New(rand.NewPCG(1, uint64(n))), brute.Case{Name: b.name, Geographic: b.geographic}
	c.Sites = []geom.Site{b.site(0, 0.5, 0.5), b.site(1, 0.5, 0.5)}
	for len(c.Sites) < n {
		c.Sites = append(c.Sites, b.site(rng.Float64(), rng.Float64(), rng.Float64()))
	}
	return c
}

func around(radius, turns, reach float64) geom.Site {
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return geom.Site{X: radius * cos, Y: radius * sin, Range: reach}
}

// uTurn is three slanted, straight roads of a given width.
func uTurn(width, gap float64) func(u, v, w float64) geom.Site {
	return func(u, v, _ float64) geom.Site {
		x, y := 25*min(u, 1-u), width*v
		if x > 10 {
			x, y = 10+width*v, gap*(u-0.4)*5
		} else if u > 0.5 {
			y += gap
		}
		return geom.Site{X: 0.8*x - 0.6*y, Y: 0.6*x + 0.8*y, Range: 1}
	}
}

var bends = []bend{
	{"bay", false, func(u, v, _ float64) geom.Site { return around(5*math.Sqrt(0.25+0.75*v), 0.9*u, 1) }},
	{"bay of mixed ranges", false, func(u, v, w float64) geom.Site {
		return around(5*math.Sqrt(0.25+0.75*v), 0.8*u, min(2, 0.3*math.Pow(1-w, -1.5)))
	}},
	{"bay of listeners", false, func(u, v, w float64) geom.Site {
		return around(5*math.Sqrt(0.25+0.75*v), 0.8*u, map[bool]float64{true: 2}[math.Abs(w-0.5) < 0.1])
	}},
	{"bay without heights", false, func(u, v, w float64) geom.Site {
		s := around(5*math.Sqrt(0.25+0.75*v), 0.8*u, 1)
		if w > 0.3 {
			s.Z = -3.4028235e38
		}
		return s
	}},
	{"lake with long ranges", false, func(u, v, _ float64) geom.Site { return around(4+v, 0.5*u, 4) }},
	{"coast", true, func(u, _, _ float64) geom.Site {
		return geom.Site{X: -9 + 3*u, Y: 38 + u + 0.2*math.Sin(20*u) + 0.02*math.Sin(300*u), Range: 3e4}
	}},
	{"circle", false, func(u, _, _ float64) geom.Site { return around(5, 0.8*u, 2) }},
	{"spiral", false, func(u, v, _ float64) geom.Site { return around(2+6*u+v/2, 3*u, 1) }},
	{"U-turn", false, uTurn(0, 3)},
	{"U-turn with jitter", false, uTurn(0.002, 3)},
	{"U-turn within range", false, func(u, v, w float64) geom.Site { return uTurn(0.002, 0.7)(u*0.61, v, w) }},
	{"maze", false, func(u, v, w float64) geom.Site {
		row, x := math.Modf(u * 4.999)
		if x > 0.85 {
			return geom.Site{X: 9*(1-math.Mod(row, 2)) + v, Y: 2.5*row + 2.5*w, Range: 1}
		}
		return geom.Site{X: 10 * math.Abs(math.Mod(row, 2)-x/0.85), Y: 2.5*row + v, Range: 1}
	}},
	{"grid round a corner", false, func(u, v, _ float64) geom.Site {
		x, y := math.Round(2000*u), math.Round(300*v)
		if x > 1000 {
			x, y = 1000-y, x-700
		}
		return geom.Site{X: x / 10, Y: y / 10, Range: 30}
	}},
	{"round the pole", true, func(u, v, _ float64) geom.Site { return geom.Site{X: 300 * u, Y: 60 + 15*v, Range: 8e5} }},
	{"half the Earth", true, func(u, v, _ float64) geom.Site { return geom.Site{X: 170 * u, Y: 80*v - 40, Range: 3e6} }},
	{"helix", false, func(u, v, w float64) geom.Site {
		s := around(2+v, 2*u, 1.2)
		s.Z = 6*u + w
		return s
	}},
}
