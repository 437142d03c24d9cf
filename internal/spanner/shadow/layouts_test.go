package shadow

import (
	"math"
	"math/rand/v2"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A layout is hard on a tree of boxes. It makes a site, in metres, from whether its
// number is odd and from three random numbers.
type layout struct {
	name string
	site func(odd bool, u, v, w float64) geom.Site
}

func onCircle(radius, turns, reach float64) geom.Site {
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return geom.Site{X: radius * cos, Y: radius * sin, Range: reach}
}

func onSphere(radius, turns, height, reach float64) geom.Site {
	z := 2*height - 1
	s := onCircle(radius*math.Sqrt(1-z*z), turns, reach)
	s.Z = radius * z
	return s
}

func either(odd bool, a, b geom.Site) geom.Site {
	if odd {
		return a
	}
	return b
}

// These vary the causes behind gen's slow layouts: curved rows and sheets seen from
// afar, near misses, and huge coordinates.
var layouts = []layout{
	{"oval", func(odd bool, u, v, _ float64) geom.Site {
		s := either(odd, onCircle(300*math.Sqrt(v), u, 0), onCircle(1000, u, 5000))
		return geom.Site{X: 2*s.X + s.Y/2, Y: s.Y, Range: s.Range}
	}},
	{"rough shore", func(odd bool, u, v, w float64) geom.Site {
		return either(odd, onCircle(900*math.Sqrt(v), u, 3*w), onCircle(1000+40*math.Sin(14*math.Pi*u)+v, u, 2000+2000*w))
	}},
	{"shore to shore", func(odd bool, u, v, _ float64) geom.Site {
		return either(odd, onCircle(1000*math.Sqrt(v), u, 0), onCircle(1000, u, 2500))
	}},
	{"town round a lake", func(odd bool, u, v, _ float64) geom.Site {
		return either(odd, onCircle(50*math.Sqrt(v), u, 0), onCircle(1000*math.Sqrt(1+3*v), u, 5000))
	}},
	{"pin in a ring", func(odd bool, u, v, _ float64) geom.Site {
		return either(odd, onCircle(0.01*math.Sqrt(v), u, 0), onCircle(1000, u, 2500))
	}},
	{"mast in a ring", func(odd bool, u, v, _ float64) geom.Site {
		s := onCircle(1000, u, 2500)
		return either(odd, geom.Site{Z: 100 * v}, geom.Site{X: math.Round(1e3*s.X) / 1e3, Y: math.Round(1e3*s.Y) / 1e3, Range: s.Range})
	}},
	{"pin in a rough ring", func(odd bool, u, v, _ float64) geom.Site {
		return either(odd, onCircle(0.01*math.Sqrt(v), u, 0), onCircle(1000+v, u, 2500))
	}},
	{"distant town", func(odd bool, u, v, _ float64) geom.Site {
		return either(odd, geom.Site{X: 6e5 + 100*u, Y: 8e5 + 100*v}, geom.Site{X: 80*u - 60*v, Y: 60*u + 80*v, Range: 2e6})
	}},
	{"coil", func(_ bool, u, _, _ float64) geom.Site { return onCircle(200+800*u, 6*u, 1500) }},
	{"spokes", func(_ bool, u, v, _ float64) geom.Site { return onCircle(1000*u, (math.Floor(7*v)+0.3)/7, 1500) }},
	{"dome", func(odd bool, u, v, w float64) geom.Site {
		return either(odd, onSphere(100*math.Cbrt(w), u, v, 0), onSphere(1000, u, v, 2500))
	}},
	{"tunnel", func(odd bool, u, v, w float64) geom.Site {
		s := either(odd, onCircle(10*math.Sqrt(v), u, 0), onCircle(100, u, 500))
		s.Z = 1000 * w
		return s
	}},
	{"two walls", func(odd bool, u, v, _ float64) geom.Site {
		return either(odd, geom.Site{X: 1000 * u, Z: 1000 * v, Range: 900}, geom.Site{X: 1000 * u, Y: 200, Z: 1000 * v, Range: 900})
	}},
	{"missed bank", func(odd bool, u, v, _ float64) geom.Site {
		return either(odd, onCircle(1000, u, 0), onCircle(1000+900*v, u, max(900*v-1e-4, 0)))
	}},
	{"missed from within", func(odd bool, u, v, _ float64) geom.Site {
		return either(odd, onCircle(1000, u, 0), onCircle(700*v, u, 1000-700*v-1e-4))
	}},
	{"grazed road", func(odd bool, u, v, w float64) geom.Site {
		return either(odd, geom.Site{X: 3000 * u}, geom.Site{X: 3000 * u, Y: 100 + 900*v, Range: 100 + 900*v + 1e-7*(w-0.5)})
	}},
	{"missed wave", func(odd bool, u, v, _ float64) geom.Site {
		sin, cos := math.Sincos(20 * u)
		away := 90 * v * float64(oneIf(!odd))
		normal := away / math.Hypot(1, cos)
		return geom.Site{X: 2000*u - normal*cos, Y: 100*sin + normal, Range: away * (1 - 1e-7)}
	}},
	{"missed field", func(odd bool, u, v, w float64) geom.Site {
		return either(odd, geom.Site{X: 1000 * u, Y: 1000 * v}, geom.Site{X: 1000 * u, Y: 1000 * v, Z: 100 + 900*w, Range: 99.99 + 900*w})
	}},
	{"missed wire", func(odd bool, u, v, w float64) geom.Site {
		s := either(odd, geom.Site{}, onCircle(100+400*v, w, 100+400*v-1e-4))
		s.Z = 3000 * u
		return s
	}},
	{"star cluster", func(_ bool, u, v, w float64) geom.Site { return onSphere(math.Pow(1e6, w)/1e3, u, v, 3000) }},
	{"hills", func(_ bool, u, v, w float64) geom.Site {
		return geom.Site{X: 1e4 * u, Y: 1e4 * v, Z: 300*math.Sin(9*u)*math.Sin(7*v) + 2000*math.Pow(w, 200) + 50*w, Range: 5000 * w}
	}},
	{"few without data", func(_ bool, u, v, w float64) geom.Site {
		return geom.Site{X: 1e4 * u, Y: 1e4 * v, Z: map[bool]float64{true: 1e20, false: 30 * w}[w < 0.02], Range: 300}
	}},
	{"two kinds without data", func(odd bool, u, v, w float64) geom.Site {
		z := [...]float64{-3.4028235e38, -math.MaxFloat32, 9.96921e36, 30 * w}[int(4*w)]
		return geom.Site{X: 1e4 * u, Y: 1e4 * v, Z: z, Range: 2e4}
	}},
	{"no eastings", func(odd bool, u, v, w float64) geom.Site {
		return geom.Site{X: map[bool]float64{true: -1e30, false: 1e4 * u}[odd], Y: 1e4 * v, Range: 300 * w}
	}},
}

// The placements put a layout where it lies, aslant in space, and on the Earth.
var placements = []string{"as drawn", "aslant", "on the Earth"}

func (l layout) place(placement string, n int) brute.Case {
	rng := rand.New(rand.NewPCG(7, uint64(n)))
	c := brute.Case{Name: l.name + ", " + placement, Sites: make([]geom.Site, n), Geographic: placement == "on the Earth"}
	for i := range c.Sites {
		s := l.site(i%2 == 1, rng.Float64(), rng.Float64(), rng.Float64())
		switch placement {
		case "aslant":
			s.X, s.Y, s.Z = (2*s.X-s.Y+2*s.Z)/3, (2*s.X+2*s.Y-s.Z)/3, (2*s.Y-s.X+2*s.Z)/3
		case "on the Earth":
			// These are the degrees in a metre at 45° north.
			s.X, s.Y = 7+math.Mod(s.X/78846.835, 90), 45+math.Mod(s.Y/111131.777, 45)
		}
		c.Sites[i] = s
	}
	return c
}
