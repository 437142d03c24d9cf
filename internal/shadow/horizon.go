package shadow

import (
	"math"
	"slices"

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
	arcs     []arc     // the shades being added

	a, b  geom.Point // the tangent plane's axes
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
		limit:    math.Inf(1),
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

// update takes in the target's shades from the first that it has not seen, and
// returns the horizon's distance.
func (h *horizon) update(v *view, seen int) float64 {
	if seen == 0 {
		clear(h.nearness)
		if h.earth {
			h.a, h.b = geom.EarthTangents(v.at)
		}
	}
	h.arcs = slices.Grow(h.arcs[:0], len(v.shades)-seen)[:len(v.shades)-seen]
	for i := seen; i < len(v.shades); i++ {
		s := &v.shades[i]
		k, slope := 1/s.start, s.slope+geom.Slack
		x, y := s.dir.X, s.dir.Y
		if h.earth {
			// Rounding may lift a site a few nanometres above the tangent plane.
			// Neither the kept site nor the horizon is much nearer than start.
			slope += 2e-7 * k
			x, y = h.level*s.dir.Dot(h.a), h.level*s.dir.Dot(h.b)
		}
		a := &h.arcs[i-seen]
		a.x, a.y, a.c = k*x, k*y, k*slope
	}
	return (1 + geom.Slack) / darken(h)
}
