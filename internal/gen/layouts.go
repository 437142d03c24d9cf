package gen

import (
	"math"
	"math/rand/v2"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// The families in this file are hard on a tree of boxes or on one of the searches.
// Their shapes and ranges are fixed, so more sites make them denser.

// A draw is a site's number and three random numbers from 0 to 1.
type draw struct {
	i, n    int
	u, v, w float64
}

func (d draw) odd() bool { return d.i%2 == 1 }

// drawn makes a family in which each site depends on its own draw alone.
func drawn(site func(draw) geom.Site) func([]geom.Site, float64, *rand.Rand) {
	return func(sites []geom.Site, _ float64, rng *rand.Rand) {
		for i := range sites {
			sites[i] = site(draw{i, len(sites), unit(rng), unit(rng), unit(rng)})
		}
	}
}

func polar(radius, turns, reach float64) geom.Site {
	sin, cos := portable.Sincos(2 * math.Pi * turns)
	return geom.Site{X: radius * cos, Y: radius * sin, Range: reach}
}

// between returns the number that lies the given share of the way from lo to hi.
func between(lo, hi, share float64) float64 { return lo + float64((hi-lo)*share) }

// coast is a wavy line on the Earth, with the first two sites near its ends.
func coast(d draw) geom.Site {
	if d.i < 2 {
		d.u = between(0.02, 0.98, float64(d.i))
	}
	waves := float64(0.2*portable.Sin(20*d.u)) + float64(0.02*portable.Sin(300*d.u))
	return geom.Site{X: between(-9, -6, d.u), Y: 38 + d.u + waves, Range: 3e4}
}

// bay is land around a bay, with the first two sites on either side of its mouth.
func bay(d draw) geom.Site {
	turns := between(0.05, 0.95, d.u)
	if d.i < 2 {
		turns = between(0.06, 0.94, float64(d.i))
	}
	return polar(5e3*math.Sqrt(between(0.25, 1, d.v)), turns, 1000)
}

// noData gives a tenth of the sites the height that rasters use for a missing value.
func noData(d draw) geom.Site {
	s := geom.Site{X: 1e4 * d.u, Y: 1e4 * d.v, Z: 100 * d.w, Range: 200}
	if d.w < 0.1 {
		s.Z = -3.4028235e38
	}
	return s
}

// ring puts senders on a circle of 1 km, and listeners in a disk at its middle.
func ring(inner float64) func(draw) geom.Site {
	return func(d draw) geom.Site {
		if d.odd() {
			return polar(inner*math.Sqrt(d.v), d.u, 0)
		}
		return polar(1000, d.u, 2500)
	}
}

// twoRoads are slanted, parallel and 500 m apart.
func twoRoads(d draw) geom.Site {
	side := float64(d.i % 2)
	return geom.Site{X: float64(8e3*d.u) - float64(300*side), Y: float64(6e3*d.u) + float64(400*side), Range: 2000}
}

// aircraft listen high above ground stations that all reach them.
func aircraft(d draw) geom.Site {
	s := geom.Site{X: between(4, 4.3, d.u), Y: between(52, 52.2, d.v), Range: 5e4}
	if d.odd() {
		s.Z, s.Range = between(9000, 12000, d.w), 0
	}
	return s
}

// tower is a building of 80 floors.
func tower(d draw) geom.Site {
	return geom.Site{X: 50 * d.u, Y: 50 * d.v, Z: 3.5 * math.Floor(80*d.w), Range: 30}
}

// lattice has a spacing that grows slowly, so that each site links to two of the
// diagonal before its own and no link leads back.
func lattice(d draw) geom.Site {
	side := int(math.Ceil(math.Sqrt(float64(d.n))))
	i, j := d.i/side, d.i%side
	s := float64(i + j)
	gap := 999.95 + float64(0.1*s)
	return geom.Site{X: float64(1000*s) + float64(0.05*s*s), Y: 800 * float64(j-i), Range: portable.Hypot(gap, 800) + 0.01}
}

// rowInRing has equal ranges, and a short row of sites at the centre of a ring.
func rowInRing(d draw) geom.Site {
	if d.odd() {
		return geom.Site{X: 1e-6 * d.v, Range: 3}
	}
	return polar(1, d.u, 3)
}

// missedArc is a tight cluster that just misses a short diagonal arc.
func missedArc(d draw) geom.Site {
	if d.odd() {
		return geom.Site{X: 1e-9 * d.u, Y: 1e-9 * d.v, Range: 1 - 1e-8}
	}
	return polar(1, between(0.125, 0.1256, d.u), 0)
}
