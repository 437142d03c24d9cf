package gen

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// In these families the first half of the sites lie along a curve or a surface and
// link to their neighbours there. Each of the others stands at a distance of its own
// from it, and has a range that falls just short.

// short is the share of its distance that such a site reaches.
const short = 1 - 1e-9

// missedRoad has a slanted road, with the others to one side of it.
func missedRoad(d draw) geom.Site {
	along, away, reach := d.u, between(0.2, 1, d.v), 0.0
	if half := d.n / 2; d.i < half {
		along, away, reach = float64(d.i)/float64(half), 0, 1.5/float64(half)
	} else {
		reach = short * away
	}
	return geom.Site{X: float64(0.8*along) - float64(0.6*away), Y: float64(0.6*along) + float64(0.8*away), Range: reach}
}

// offCentre spans six orders of magnitude. The nearer to the centre a site stands,
// the more of the circle or sphere it just misses.
func offCentre(share float64) float64 { return float64(0.5 * portable.Pow(1e-6, share)) }

// missedRing has the unit circle, with the others inside it.
func missedRing(d draw) geom.Site {
	if half := d.n / 2; d.i < half {
		return polar(1, float64(d.i)/float64(half), min(10/float64(half), 0.4))
	}
	radius := offCentre(d.v)
	return polar(radius, d.u, short*(1-radius))
}

// missedShell has the unit sphere, with the others inside it.
func missedShell(d draw) geom.Site {
	radius, height, turns := offCentre(d.v), between(-1, 1, d.w), d.u
	reach := short * (1 - radius)
	if half := float64(d.n / 2); d.i < d.n/2 {
		radius, height, turns = 1, between(-1, 1, (float64(d.i)+0.5)/half), float64(d.i)*(2-math.Phi)
		reach = min(5/math.Sqrt(half), 0.4)
	}
	s := polar(radius*math.Sqrt(1-float64(height*height)), turns, reach)
	s.Z = radius * height
	return s
}
