package shadow

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// Not portable: the horizon only rules out sites that are surely in shadow.

// A horizon finds the distance beyond which every site is in the dark.
//
// It cuts the directions around the target into equal sectors. A shade is convex,
// so if it holds both edges of a sector from some distance on, it holds the whole
// sector from there on. The horizon is the farthest of the sectors' distances. Where
// sites may fail, a sector's distance is that from which faults + 1 shades hold it.
//
// The sectors lie in the horizontal plane, which on the Earth is the tangent plane. The
// horizon vouches for the offsets p that are at most above·|p| over that plane and below·|p|
// under it. Their horizontal part is at least level·|p|, and the vertical part takes at
// most above or below times that of dir from p·dir/|p|.
type horizon struct {
	cos, sin   []float64 // of the sectors' edges; the last repeats the first
	nearness   []float64 // for each sector, 1/distance, or 0 while it is open
	nearer     []float64 // the same for 1, 2, … faults shades, one layer after another
	open       []int     // scratch for the open sectors
	arcSectors int       // about the most that a shade holds; an even number
	arcs       []arc     // the shades being added

	a, b, up geom.Point // the tangent plane's axes and its normal
	earth    bool
	dip      float64 // what the Earth's curve adds to below, within limit
	limit    float64 // the horizon says nothing of sites farther than this

	relief   *relief // nil if the sites have no heights
	steepest float64 // the most that heights may add to above and below

	above, below, level float64
}

// newHorizon returns nil if the shadows at this stretch are too narrow for it to pay, or if
// the sites have heights and there is no relief.
func newHorizon(net *network.Network, t float64, faults int, relief *relief) *horizon {
	halfAngle := math.Acos(1 / t)
	if !net.Planar() && !net.OnEllipsoid() && relief == nil || halfAngle < 0.05 {
		return nil
	}
	sectors := 16 * int(math.Ceil(2/halfAngle))
	h := &horizon{
		nearness: make([]float64, sectors), nearer: make([]float64, faults*sectors), open: make([]int, sectors),
		arcSectors: 2 * int(halfAngle/(2*math.Pi)*float64(sectors)+0.6),
		limit:      math.Inf(1), relief: relief, steepest: 0.3 * min(halfAngle, 1),
	}
	for i := range sectors + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i%sectors) / float64(sectors))
		h.cos, h.sin = append(h.cos, cos), append(h.sin, sin)
	}
	if net.Geographic {
		// This dip takes about 2% of a shadow's angle. With heights it would take more.
		h.earth, h.dip = true, math.Sqrt((1-1/t)/32)
		if relief != nil {
			h.dip /= 4
		}
		// The factor is 2 on the ellipsoid. Down to −highestOnEarth it is 3% less at most.
		h.limit = 1.9 * geom.EarthCurvatureRadius * h.dip
	}
	h.allow(0)
	return h
}

// allow makes the horizon vouch for sites whose heights differ from the target's by up to
// tilt times their distance.
func (h *horizon) allow(tilt float64) {
	if h.earth && h.relief != nil {
		tilt += 1e-4 // EarthAxes is that far off, at most, away from the ellipsoid
	}
	h.above, h.below = tilt, tilt+h.dip
	h.level = math.Sqrt(1 - h.below*h.below)
}

// update takes in the target's shades from the first that it has not seen, and
// returns the horizon's distance.
func (h *horizon) update(v *view, seen int) float64 {
	if seen == 0 {
		clear(h.nearness)
		clear(h.nearer)
		if h.earth {
			h.a, h.b, h.up = geom.EarthAxes(v.at)
		}
	}
	h.arcs = slices.Grow(h.arcs[:0], len(v.shades)-seen)[:len(v.shades)-seen]
	for i := seen; i < len(v.shades); i++ {
		s := &v.shades[i]
		k, slope := 1/s.start, s.slope+geom.Slack
		x, y, z := s.dir.X, s.dir.Y, s.dir.Z
		if h.earth {
			// Rounding may lift a site a few nanometres above the tangent plane.
			// Neither the kept site nor the horizon is much nearer than start.
			slope += 2e-7 * k
			x, y, z = s.dir.Dot(h.a), s.dir.Dot(h.b), s.dir.Dot(h.up)
		}
		if h.relief != nil { // without heights, no kept site lies above the plane
			slope += max(h.below*z, -h.above*z)
		}
		a := &h.arcs[i-seen]
		a.x, a.y, a.c = k*h.level*x, k*h.level*y, k*slope
	}
	return (1 + geom.Slack) / darken(h)
}

// boundless is a window that rules out no offset.
var boundless = geom.Box{
	Min: geom.Point{X: -8 * geom.MaxMagnitude, Y: -8 * geom.MaxMagnitude, Z: -8 * geom.MaxMagnitude},
	Max: geom.Point{X: 8 * geom.MaxMagnitude, Y: 8 * geom.MaxMagnitude, Z: 8 * geom.MaxMagnitude},
}

// window returns a box around the offsets of the sites that may not be in the dark, among
// those between the distances near and far. The horizon must vouch for them.
// When the shadows have almost closed, it is a small box around the last gap.
func (h *horizon) window(near, far float64) geom.Box {
	// Find the shortest run of sectors that has all the open ones: the rest of
	// the circle is the longest run of closed ones.
	n, closed, count := len(h.nearness), 1.01/near, 0
	for i, nearness := range h.nearness {
		h.open[count] = i
		count += oneIf(nearness < closed)
	}
	if count == 0 || 4*count > n || far > geom.MaxMagnitude {
		return boundless
	}
	open := h.open[:count]
	from, to, widest := open[0], open[count-1]+1, open[0]+n-open[count-1]
	for j, i := range open[1:] {
		if last := open[j]; i-last > widest {
			from, to, widest = i, last+1, i-last
		}
	}
	if 4*(n-widest+1) > n {
		return boundless
	}
	// The run spans at most a right angle, so its arc at far lies within the
	// triangle of its ends and the point where the tangents there meet.
	start, end := geom.Point{X: h.cos[from], Y: h.sin[from]}, geom.Point{X: h.cos[to], Y: h.sin[to]}
	if h.earth {
		start, end = h.a.Scale(start.X).Add(h.b.Scale(start.Y)), h.a.Scale(end.X).Add(h.b.Scale(end.Y))
	}
	apex := start.Add(end).Scale(far / (1 + start.Dot(end)))
	box := geom.Box{Min: apex, Max: apex}
	for _, corner := range [...]geom.Point{start.Scale(far), end.Scale(far), start.Scale(h.level * near), end.Scale(h.level * near)} {
		box.Include(corner)
	}
	margin, vertical := 1e-9*far, h.above*far
	pad := geom.Point{X: margin, Y: margin, Z: margin + vertical}
	if h.earth {
		margin += 1e-7
		pad = h.up.Abs().Scale(vertical + far*far/(1.9*geom.EarthCurvatureRadius)).Add(geom.Point{X: margin, Y: margin, Z: margin})
	}
	return geom.Box{Min: box.Min.Sub(pad), Max: box.Max.Add(pad)}
}
