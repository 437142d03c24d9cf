package brute

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/earshot-graph/earshot/internal/gen"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// A Case is an input for property tests.
type Case struct {
	Name       string
	Sites      []geom.Site // as a user gives them
	Geographic bool
	Rule       network.Rule
	Relay      []bool // nil if all sites relay
}

// Euclidean returns the sites in the coordinates in which distances are measured.
func (c Case) Euclidean() []geom.Site {
	if !c.Geographic {
		return c.Sites
	}
	sites := make([]geom.Site, len(c.Sites))
	for i, s := range c.Sites {
		p := geom.FromGeographic(s.Point())
		sites[i] = geom.Site{X: p.X, Y: p.Y, Z: p.Z, Range: s.Range}
	}
	return sites
}

// Planar reports whether the case lies in the plane Z = 0.
func (c Case) Planar() bool {
	for _, s := range c.Sites {
		if s.Z != 0 {
			return false
		}
	}
	return !c.Geographic
}

// Cases returns one input of n sites of every awkward kind: ties, stacks, lines,
// circles, extreme scales, neighbouring floats, space and the Earth.
func Cases(n int, seed uint64) []Case {
	d := dice{rand.New(rand.NewPCG(seed, uint64(n))), n}
	var cases []Case
	add := func(kinds []kind, geographic bool) {
		for _, k := range kinds {
			sites := make([]geom.Site, n)
			for i := range sites {
				sites[i] = k.site()
			}
			cases = append(cases, Case{Name: k.name, Sites: sites, Geographic: geographic})
		}
	}
	add(d.euclideanKinds(), false)
	add(d.earthKinds(), true)
	for _, name := range gen.Kinds() {
		sites, err := gen.Sites(name, n, []float64{3, 12, float64(n) / 3}[d.IntN(3)], seed)
		if err != nil {
			panic(err)
		}
		cases = append(cases, Case{Name: name, Sites: sites, Geographic: gen.Geographic(name)})
	}
	for i := range cases {
		cases[i].Name += fmt.Sprintf("/n=%d/seed=%d", n, seed)
	}
	return cases
}

type kind struct {
	name string
	site func() geom.Site
}

type dice struct {
	*rand.Rand
	n int
}

// step returns a whole number on a lattice with about two points for each site.
func (d dice) step() float64 { return d.upTo(int(math.Sqrt(2*float64(d.n))) + 1) }

func (d dice) upTo(n int) float64 { return float64(d.IntN(n)) }

func (d dice) power(lo, hi float64) float64 { return math.Pow(10, lo+(hi-lo)*d.Float64()) }

func (d dice) sign() float64 { return 2*d.upTo(2) - 1 }

// nudged returns one of the floats next to v.
func (d dice) nudged(v float64, most int) float64 {
	return math.Float64frombits(math.Float64bits(v) + uint64(d.IntN(most)))
}

func (d dice) euclideanKinds() []kind {
	type s = geom.Site
	return []kind{
		{"all in range", func() s { return s{X: d.Float64(), Y: d.Float64(), Range: 2} }},
		{"few masts", func() s { return s{X: d.Float64(), Y: d.Float64(), Range: d.power(-4, 0.3) * d.upTo(2)} }},
		{"lattice", func() s { return s{X: d.step(), Y: d.step(), Range: d.step()} }},
		{"sparse lattice", func() s { return s{X: d.upTo(60), Y: d.upTo(60), Range: 5 * d.upTo(4)} }},
		{"decimal lattice", func() s { return s{X: (4e6 + d.step()) / 10, Y: -d.step() / 10, Range: d.upTo(14) / 10} }},
		{"noisy lattice", func() s { return s{X: d.step() * 0.1, Y: d.nudged(1+d.step()/10, 2), Range: d.upTo(6) * 0.1} }},
		{"neighbouring floats", func() s {
			return s{X: d.nudged(0.3, 9), Y: d.nudged(-0.7, 6), Range: d.upTo(6) * 1e-16}
		}},
		{"line", func() s { return s{X: d.upTo(2 * d.n), Y: 1, Range: d.upTo(d.n)} }},
		{"diagonal", func() s { k := d.upTo(2 * d.n); return s{X: 3 * k / 10, Y: 4 * k / 10, Range: d.upTo(40) / 2} }},
		{"circles", func() s {
			sin, cos := math.Sincos(2 * math.Pi * d.upTo(96) / 96)
			radius := d.upTo(3)
			return s{X: radius * cos, Y: radius * sin, Range: d.upTo(4)}
		}},
		{"ring and listeners", func() s {
			if d.IntN(8) == 0 {
				return s{X: d.upTo(9) / 1e3, Y: d.upTo(9) / 1e3}
			}
			sin, cos := math.Sincos(2 * math.Pi * d.Float64())
			return s{X: cos, Y: sin, Range: []float64{2, 1, 1 - 1e-14}[d.IntN(3)]}
		}},
		{"deep stacks", func() s { return s{X: d.upTo(3) * d.sign(), Y: d.upTo(2), Range: d.upTo(3)} }},
		{"all scales", func() s {
			scale := d.power(-95, 95)
			return s{X: d.sign() * scale * d.power(-1, 0), Y: d.sign() * scale * d.power(-1, 0), Range: scale * d.power(-1, 4)}
		}},
		{"huge", func() s { return s{X: d.sign() * d.power(98, 100), Y: d.power(98, 100), Range: d.power(97, 100)} }},
		{"tiny", func() s { return s{X: d.power(-100, -98), Y: d.nudged(1e-100, 9), Range: d.power(-100, -98)} }},
		{"space", func() s { return s{X: d.Float64(), Y: d.Float64(), Z: d.Float64(), Range: d.Float64()} }},
		{"space lattice", func() s { return s{X: d.upTo(8) / 10, Y: d.upTo(8) / 10, Z: d.upTo(8) / 10, Range: d.upTo(8) / 10} }},
		{"raised plane", func() s { return s{X: d.Float64(), Y: d.Float64(), Z: 1e6, Range: d.Float64()} }},
	}
}

func (d dice) earthKinds() []kind {
	type s = geom.Site
	return []kind{
		{"world", func() s { return s{X: 360*d.Float64() - 180, Y: 180*d.Float64() - 90, Range: d.power(5.5, 7.2)} }},
		{"continent", func() s { return s{X: 30 * d.Float64(), Y: 30 * d.Float64(), Range: d.power(5, 7)} }},
		{"town", func() s { return s{X: (-770300 + d.step()) / 1e4, Y: (-120500 + d.step()) / 1e4, Range: d.power(1, 3)} }},
		{"pole", func() s { return s{X: 15 * d.upTo(25), Y: 90 - d.step()/100, Range: d.power(3, 4.5)} }},
		{"antimeridian", func() s { return s{X: d.sign() * (180 - d.step()/100), Y: d.step() / 100, Range: d.power(3, 4.5)} }},
		{"doorstep", func() s { return s{X: d.nudged(4.9, 20), Y: d.nudged(52.3, 4), Range: d.power(-9.5, -8)} }},
		{"heights", func() s {
			return s{X: 7 + d.step()/1e3, Y: 46 + d.step()/1e3, Z: 100 * d.upTo(5), Range: d.power(2, 3.5)}
		}},
	}
}
