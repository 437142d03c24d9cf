package annulus

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A layout makes site i of n from two random shares.
type layout struct {
	name string
	site func(i, n int, u, v float64) geom.Site
}

func (l layout) make(n int) brute.Case {
	rng, sites := rand.New(rand.NewPCG(1, 2)), make([]geom.Site, n)
	for i := range sites {
		sites[i] = l.site(i, n, rng.Float64(), rng.Float64())
	}
	return brute.Case{Name: fmt.Sprintf("%s/n=%d", l.name, n), Sites: sites}
}

func polar(radius, turns, reach float64) geom.Site {
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return geom.Site{X: radius * cos, Y: radius * sin, Range: reach}
}

func at(x, y, reach float64) geom.Site { return geom.Site{X: x, Y: y, Range: reach} }

// halves returns a layout that takes its sites from two in turn.
func halves(name string, even, odd func(u, v float64) geom.Site) layout {
	return layout{name, func(i, _ int, u, v float64) geom.Site {
		if i%2 == 0 {
			return even(u, v)
		}
		return odd(u, v)
	}}
}

// hardLayouts each defeat some simpler way to do one part of the constructions.
var hardLayouts = []layout{
	// Nearest sites that are hard to tell from the next nearest.
	halves("ratio-ring",
		func(u, _ float64) geom.Site { return polar(1, u, 3) },
		func(_, v float64) geom.Site { return at(v*1e-6, 0, 3) }),
	halves("speck in a ring at its range",
		func(u, _ float64) geom.Site { return polar(1, u, 1) },
		func(u, v float64) geom.Site { return at(u*1e-9, v*1e-9, 1) }),
	halves("slanted roads",
		func(u, _ float64) geom.Site { return at(8*u, 6*u, 2) },
		func(u, _ float64) geom.Site { return at(8*u-0.3, 6*u+0.4, 2) }),
	halves("lake",
		func(u, _ float64) geom.Site { return polar(1, u, 2.5) },
		func(u, v float64) geom.Site { return polar(0.95*math.Sqrt(v), u, 1e-4) }),

	// Many disks that just miss many sites.
	halves("general-arc",
		func(u, _ float64) geom.Site { return polar(1, 0.125+u*6e-4, 0) },
		func(u, v float64) geom.Site { return at(u*1e-9, v*1e-9, 1-1e-8) }),
	halves("speck that misses a ring",
		func(u, _ float64) geom.Site { return polar(1, u, 0) },
		func(u, v float64) geom.Site { return at(u*1e-9, v*1e-9, 1-1e-8) }),
	halves("field that misses a diagonal",
		func(u, _ float64) geom.Site { return at(u*1e-4, -u*1e-4, 0) },
		func(u, v float64) geom.Site { s := polar(1+v, 0.1+0.05*u, 0); s.Range = 1 + v - 2e-5; return s }),
	halves("road that misses a road",
		func(u, _ float64) geom.Site { return at(8*u, 6*u, 0) },
		func(u, v float64) geom.Site { return at(8*u-0.3*(1+v), 6*u+0.4*(1+v), 0.5*(1+v)-1e-9) }),

	// The same, by a hair.
	halves("arc missed by a hair",
		func(u, _ float64) geom.Site { return polar(1, 0.125+u*6e-4, 0) },
		func(u, v float64) geom.Site { return at(u*1e-14, v*1e-14, 1-1e-12) }),
	halves("speck missed by a hair",
		func(u, _ float64) geom.Site { return at(u*1e-12, -u*1e-12, 0) },
		func(u, _ float64) geom.Site { return polar(1, 0.125+u*1e-3, 1-1e-13) }),
	halves("speck missed from all round",
		func(u, _ float64) geom.Site { return polar(1e-11, u, 0) },
		func(u, _ float64) geom.Site { return polar(1, u, 1-1.1e-11) }),

	// Deep trees.
	{"all scales", func(_, _ int, u, v float64) geom.Site {
		radius := math.Pow(10, 180*v-90)
		return polar(radius, u, 2*radius)
	}},
	{"core below a stair", func(i, _ int, u, v float64) geom.Site {
		if i%8 > 0 {
			return at(u*1e-90, -u*1e-90, 0)
		}
		radius := math.Pow(10, 14*v-89)
		return at(radius, radius, math.Sqrt2*radius-1e-91)
	}},
	{"core that every scale reaches", func(i, _ int, u, v float64) geom.Site {
		if i%8 > 0 {
			return at((1+u)*1e-90, (1+v)*1e-90, 0)
		}
		radius := math.Pow(10, 170*v-85)
		return polar(radius, 0.1*u, 2*radius)
	}},
	{"stair that deepens", func(i, n int, u, v float64) geom.Site {
		radius := math.Ldexp(1, i%min(n/64+1, 600)-300)
		return at(radius*(1+u/1e3), radius*(1+v/1e3), 0.6*radius)
	}},

	// Closest pairs below the rounding of the coordinates.
	{"row finer than its place", func(i, _ int, _, _ float64) geom.Site { return at(min(float64(i), 1), 1e-20*float64(i), 3e-20) }},
	{"two fine rows", func(i, _ int, _, v float64) geom.Site { return at(float64(i%2)*1e9, 1e-30*v, 2e9) }},
	{"neighbouring floats", func(i, n int, _, _ float64) geom.Site {
		side := uint64(math.Sqrt(float64(n)))
		return at(math.Float64frombits(math.Float64bits(0.3)+uint64(i)%side), math.Float64frombits(math.Float64bits(0.7)+uint64(i)/side), 1e-15)
	}},

	// Cells that have nearly all the others as neighbours.
	{"all in range", func(i, _ int, u, v float64) geom.Site { return at(u, v, 2*min(float64(i), 1)+1e-3) }},
	{"ranges of a third", func(i, _ int, u, v float64) geom.Site { return at(u, v, 0.1+0.2*float64(i%7)/6) }},
	halves("two fields",
		func(u, v float64) geom.Site { return at(u, v, 1e-3) },
		func(u, v float64) geom.Site { return at(u+2, v+1, 5) }),
}
