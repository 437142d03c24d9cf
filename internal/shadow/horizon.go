package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/geom"
	"github.com/earshot-graph/earshot/internal/network"
)

// A horizon finds the distance beyond which every site is in a shade.
//
// It cuts the directions around the target into equal sectors. A shade is convex,
// so if it holds both edges of a sector from some distance on, it holds the whole
// sector from there on. The horizon is the farthest of the sectors' distances.
//
// On the Earth the sectors lie in the tangent plane. A site at offset p and a kept
// site both lie below that plane, so p·dir is at least the product of their
// horizontal parts, and p's horizontal part is at least |p|·level.
type horizon struct {
	cos, sin []float64 // of the sectors' edges; the last repeats the first
	nearness []float64 // for each sector, 1/distance, or 0 while it is open

	a, b  geom.Point // the plane's axes
	earth bool
	level float64 // the cosine of the steepest dip of a site within limit
	limit float64 // the horizon says nothing of sites farther than this
}

// newHorizon returns nil if the sites lie on no surface that has a horizon, or if
// the shadows at this stretch are too narrow for it to pay.
func newHorizon(net *network.Network, t float64) *horizon {
	halfAngle := math.Acos(1 / t)
	if !net.Planar() && !net.OnEllipsoid() || halfAngle < 0.05 {
		return nil
	}
	sectors := 16 * int(math.Ceil(2/halfAngle))
	h := &horizon{
		nearness: make([]float64, sectors),
		a:        geom.Point{X: 1}, b: geom.Point{Y: 1},
		level: 1, limit: math.Inf(1),
	}
	for i := range sectors + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i%sectors) / float64(sectors))
		h.cos, h.sin = append(h.cos, cos), append(h.sin, sin)
	}
	if net.Geographic {
		// This dip takes about 2% of a shadow's angle.
		dip := math.Sqrt((1 - 1/t) / 32)
		h.earth, h.level, h.limit = true, math.Sqrt(1-dip*dip), 1.999*geom.EarthCurvatureRadius*dip
	}
	return h
}

// reset opens every sector around a new target.
func (h *horizon) reset(at geom.Point) {
	clear(h.nearness)
	if h.earth {
		h.a, h.b = geom.EarthTangents(at)
	}
}

// add takes in the shade of a site at distance d, and returns the horizon.
func (h *horizon) add(s *shade, d float64) float64 {
	slope := s.slope + geom.Slack
	if h.earth {
		// Rounding may lift a site a few nanometres above the tangent plane,
		// and the horizon is never nearer than the shade's start.
		slope += 1e-7/d + 1e-7/s.start
	}
	k := 1 / s.start
	return (1 + geom.Slack) / darken(h, k*h.level*s.dir.Dot(h.a), k*h.level*s.dir.Dot(h.b), k*slope)
}
