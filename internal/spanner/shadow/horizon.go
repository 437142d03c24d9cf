package shadow

import (
	"math"
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/spanner/shadow/terrain"
)

// Not portable: the horizon only rules out sites that are surely in shadow.

// A horizon finds a distance beyond which every site is in the dark.
//
// It cuts the directions around the target into sectors, with a bit for each. At a given
// distance a shade holds a run of whole sectors, and it holds them from there on. The horizon
// has closed once faults + 1 shades hold each sector.
//
// It vouches for the offsets p in a cone about the horizontal plane. Their vertical part takes
// at most Above or Below times that of dir from p·dir/|p|.
type horizon struct {
	*terrain.Terrain
	cone     terrain.Cone
	a, b, up geom.Point // the tangent plane's axes and its normal, on the Earth

	arcs  []arc
	fewer []sectorSet // scratch for the sectors that lie in 1, 2, … faults shades
}

// An arc is a shade as a horizon sees it: at distance d it holds the directions e with
// e·(x, y) ≥ slope + start/d.
type arc struct {
	x, y, slope, start float64
	cos, sin           float64 // scratch: of its half-angle at some distance, times |(x, y)|
}

const sectors = 128

// A sectorSet has a bit for each sector.
type sectorSet struct{ low, high uint64 }

func (s sectorSet) len() int { return bits.OnesCount64(s.low) + bits.OnesCount64(s.high) }

// edges are where the sectors begin, as unit vectors, and before are the sectors before each.
var edges, before = func() (edges [sectors]geom.Point, before [sectors]sectorSet) {
	for i := range edges {
		turned := float64(i)/(sectors/4) - 2
		e := geom.Point{X: math.Copysign(1-math.Abs(1-math.Abs(turned)), -turned), Y: 1 - math.Abs(turned)}
		edges[i], before[i] = e.Scale(1/e.Norm()), sectorSet{1<<i - 1, 1<<max(i-64, 0) - 1}
	}
	return edges, before
}()

// newHorizon returns nil if land is nil.
func newHorizon(land *terrain.Terrain, faults int) *horizon {
	if land == nil {
		return nil
	}
	return &horizon{Terrain: land, cone: land.Cone(0), fewer: make([]sectorSet, faults)}
}

// quarters returns a number from 0 to 4 that grows with the angle of a direction, by 1 for
// each right angle. It is 0 or 4 straight down.
func quarters(x, y float64) float64 { return 2 - math.Copysign(1-y/(math.Abs(x)+math.Abs(y)), x) }

// update takes in the target's shades from the first that it has not seen.
func (h *horizon) update(v *view, seen int) {
	if h.arcs = slices.Grow(h.arcs[:seen], len(v.shades)-seen)[:len(v.shades)]; seen == 0 && h.Earth {
		h.a, h.b, h.up = geom.EarthAxes(v.at)
	}
	for i := seen; i < len(v.shades); i++ {
		s := &v.shades[i]
		x, y, z, slope := s.dir.X, s.dir.Y, s.dir.Z, s.slope+geom.Slack
		if h.Earth {
			// Rounding may lift a site a few nanometres above the tangent plane.
			// Neither the kept site nor the horizon is much nearer than start.
			slope += 2e-7 / s.start
			x, y, z = s.dir.Dot(h.a), s.dir.Dot(h.b), s.dir.Dot(h.up)
		}
		if h.HasHeights() { // without them, no kept site lies above the plane
			slope += max(h.cone.Below*z, -h.cone.Above*z)
		}
		a := &h.arcs[i]
		a.x, a.y, a.slope, a.start = h.cone.Level*x, h.cone.Level*y, slope, s.start
	}
}

// openAt returns the sectors that are not in the dark at a distance.
func (h *horizon) openAt(d float64) sectorSet {
	nearness := 1 / d
	for i := range h.arcs { // a loop of their own lets the roots overlap
		a := &h.arcs[i]
		a.cos = a.slope + a.start*nearness
		a.sin = math.Sqrt(a.x*a.x + a.y*a.y - a.cos*a.cos)
	}
	clear(h.fewer)
	var dark sectorSet
	for i := range h.arcs {
		a := &h.arcs[i]
		if !(a.sin > 0) {
			continue
		}
		// The margins pay for rounding, even in a root near zero.
		from := int(sectors/4*quarters(a.cos*a.x+a.sin*a.y, a.cos*a.y-a.sin*a.x)+1.001) & (sectors - 1)
		to := int(sectors/4*quarters(a.cos*a.x-a.sin*a.y, a.cos*a.y+a.sin*a.x)+(sectors-0.001)) & (sectors - 1)
		if (to-from)&(sectors-1) > sectors/2 { // it holds no whole sector
			continue
		}
		wraps := uint64((to - from) >> 63)
		run := sectorSet{before[from].low ^ before[to].low ^ wraps, before[from].high ^ before[to].high ^ wraps}
		for j, held := range h.fewer {
			h.fewer[j], run = sectorSet{held.low | run.low, held.high | run.high}, sectorSet{held.low & run.low, held.high & run.high}
		}
		dark = sectorSet{dark.low | run.low, dark.high | run.high}
	}
	return sectorSet{^dark.low, ^dark.high}
}

// from returns the sectors that are open at a distance, and one no nearer at which none is.
func (h *horizon) from(near float64) (open sectorSet, dark float64) {
	if open = h.openAt(near); open == (sectorSet{}) {
		return open, near
	}
	for _, factor := range [...]float64{2, 4, 16, 256} {
		if h.openAt(factor*near) == (sectorSet{}) {
			return open, factor * near
		}
	}
	return open, math.Inf(1)
}

// boundless is a window that rules out no offset.
var boundless = geom.Box{
	Min: geom.Point{X: -8 * geom.MaxMagnitude, Y: -8 * geom.MaxMagnitude, Z: -8 * geom.MaxMagnitude},
	Max: geom.Point{X: 8 * geom.MaxMagnitude, Y: 8 * geom.MaxMagnitude, Z: 8 * geom.MaxMagnitude},
}

// window returns a box around the offsets of the sites that may not be in the dark, among
// those between the distances near and far, given the sectors that are open at near. The horizon
// must vouch for them. When the shadows have almost closed, it is a small box around the last gap.
func (h *horizon) window(open sectorSet, near, far float64) geom.Box {
	if count := open.len(); count == 0 || count > sectors/4 || far > geom.MaxMagnitude {
		return boundless
	}
	// Find the shortest run of sectors that has all the open ones: the rest of
	// the circle is the longest run of closed ones.
	last := bits.Len64(open.low) - 1 - sectors
	if open.high != 0 {
		last = bits.Len64(open.high) + 63 - sectors
	}
	from, to, widest := 0, 0, 0
	for half, word := range [...]uint64{open.low, open.high} {
		for ; word != 0; word &= word - 1 {
			i := 64*half + bits.TrailingZeros64(word)
			if i-last > widest {
				from, to, widest = i, (last+1+sectors)%sectors, i-last
			}
			last = i
		}
	}
	if sectors-widest+1 > sectors/4 {
		return boundless
	}
	// The run spans at most a right angle, so its arc at far lies within the
	// triangle of its ends and the point where the tangents there meet.
	start, end := edges[from], edges[to]
	if h.Earth {
		start, end = h.a.Scale(start.X).Add(h.b.Scale(start.Y)), h.a.Scale(end.X).Add(h.b.Scale(end.Y))
	}
	apex := start.Add(end).Scale(far / (1 + start.Dot(end)))
	box := geom.Box{Min: apex, Max: apex}
	for _, corner := range [...]geom.Point{start.Scale(far), end.Scale(far), start.Scale(h.cone.Level * near), end.Scale(h.cone.Level * near)} {
		box.Include(corner)
	}
	margin, vertical := 1e-9*far, h.cone.Above*far
	pad := geom.Point{X: margin, Y: margin, Z: margin + vertical}
	if h.Earth {
		margin += 1e-7
		pad = h.up.Abs().Scale(vertical + far*far/(1.9*geom.EarthCurvatureRadius)).Add(geom.Point{X: margin, Y: margin, Z: margin})
	}
	return geom.Box{Min: box.Min.Sub(pad), Max: box.Max.Add(pad)}
}
