// Package horizon finds the distance from a target beyond which cones hide every site, so that
// a search can end there.
//
// A site is hidden once it lies in more cones than the number of faults allowed. A [Horizon] cuts
// the directions around the target q into sectors. At a given distance a [Cone] holds a run of
// whole sectors, and it holds them from there on. A sector that is not yet hidden is open. The
// horizon closes at a distance where no sector is open.
//
//	: : : : : : : : : : :        : : : : : : : : : : :
//	: : : : : a : : : '          : : : : : a : : : : :
//	: : : . ' ' ' '              : : : . ' ' ' . : : :      a, b, c   kept sites
//	: : b :   q     open         : : b :   q   : c : :      : : :     their cones
//	: : : : .                    : : : : .   . : : : :
//	: : : : : : .                : : : : : : : : : : :
//
//	two cones leave a gap        a third closes the horizon
//
// The sectors lie in the horizontal plane at the target, which on the Earth is the tangent plane.
// So a horizon applies only to the sites in a [Band] about that plane, and on the Earth only up
// to a limit. A [Terrain] says which those are.
package horizon

import (
	"math"
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Not portable: a horizon only rules out sites that are surely in shadow.

// A Horizon is scratch state for one goroutine, and one target at a time.
type Horizon struct {
	*Terrain
	Band Band // where the horizon applies; set it before the first Add

	target   geom.Point
	a, b, up geom.Point // the tangent plane's axes and its normal, on the Earth
	arcs     []arc
	heldBy   []Sectors // scratch: those that lie in at least 1, 2, … faults cones
}

// An arc is a cone as a horizon sees it: at distance d it holds the directions e with
// e·(x, y) ≥ slope + start/d.
type arc struct {
	x, y, slope, start float64
	cos, sin           float64 // scratch: of its half-angle at some distance, times |(x, y)|
}

// sectors is how many there are: as many as two words have bits.
const sectors = 128

// Sectors is a set with a bit for each sector.
type Sectors struct{ low, high uint64 }

func (s Sectors) len() int { return bits.OnesCount64(s.low) + bits.OnesCount64(s.high) }

func (s Sectors) or(t Sectors) Sectors  { return Sectors{s.low | t.low, s.high | t.high} }
func (s Sectors) and(t Sectors) Sectors { return Sectors{s.low & t.low, s.high & t.high} }

// sides are where the sectors begin, as unit vectors, and before are the sectors before each.
var sides, before = func() (sides [sectors]geom.Point, before [sectors]Sectors) {
	for i := range sides {
		turned := float64(i)/(sectors/4) - 2
		e := geom.Point{X: math.Copysign(1-math.Abs(1-math.Abs(turned)), -turned), Y: 1 - math.Abs(turned)}
		sides[i], before[i] = e.Scale(1/e.Norm()), Sectors{1<<i - 1, 1<<max(i-64, 0) - 1}
	}
	return sides, before
}()

// New returns a Horizon for level sites, or nil if land is nil.
func New(land *Terrain, faults int) *Horizon {
	if land == nil {
		return nil
	}
	return &Horizon{Terrain: land, Band: land.BandFor(0), heldBy: make([]Sectors, faults)}
}

// quarters returns a number from 0 to 4 that grows with the angle of a direction, by 1 for
// each right angle. It is 0 or 4 straight down.
func quarters(x, y float64) float64 { return 2 - math.Copysign(1-y/(math.Abs(x)+math.Abs(y)), x) }

// Reset starts on a new target, without cones.
func (h *Horizon) Reset(target geom.Point) { h.target, h.arcs = target, h.arcs[:0] }

// Add takes in a cone.
func (h *Horizon) Add(c *Cone) {
	x, y, z := c.Dir.X, c.Dir.Y, c.Dir.Z
	slope := c.Slope + geom.Margin
	if h.Earth {
		if len(h.arcs) == 0 {
			h.a, h.b, h.up = geom.EarthAxes(h.target)
		}
		// Both the target and a site may be off the ellipsoid by HeightError.
		// Neither the kept site nor the horizon is much nearer than Start.
		slope += 2 * HeightError / c.Start
		x, y, z = c.Dir.Dot(h.a), c.Dir.Dot(h.b), c.Dir.Dot(h.up)
	}
	if h.HasHeights() { // without them, no kept site lies above the plane
		// The most that the vertical part of an offset p in the band takes from p·Dir/|p|.
		slope += max(h.Band.Below*z, -h.Band.Above*z)
	}
	h.arcs = append(h.arcs, arc{x: h.Band.Level * x, y: h.Band.Level * y, slope: slope, start: c.Start})
}

// openAt returns the sectors that are open at a distance.
func (h *Horizon) openAt(d float64) Sectors {
	inverse := 1 / d
	for i := range h.arcs { // a loop of their own lets the roots overlap
		a := &h.arcs[i]
		a.cos = a.slope + a.start*inverse
		a.sin = math.Sqrt(a.x*a.x + a.y*a.y - a.cos*a.cos)
	}
	clear(h.heldBy)
	var hidden Sectors
	for i := range h.arcs {
		a := &h.arcs[i]
		if !(a.sin > 0) {
			continue
		}
		// Round inwards. A thousandth of a sector is the margin, which is enough even for a root near zero.
		from := int(sectors/4*quarters(a.cos*a.x+a.sin*a.y, a.cos*a.y-a.sin*a.x)+1.001) & (sectors - 1)
		to := int(sectors/4*quarters(a.cos*a.x-a.sin*a.y, a.cos*a.y+a.sin*a.x)+(sectors-0.001)) & (sectors - 1)
		if (to-from)&(sectors-1) > sectors/2 { // it holds no whole sector
			continue
		}
		wraps := uint64((to - from) >> 63)
		run := Sectors{before[from].low ^ before[to].low ^ wraps, before[from].high ^ before[to].high ^ wraps}
		for j, held := range h.heldBy {
			h.heldBy[j] = held.or(run)
			run = held.and(run)
		}
		hidden = hidden.or(run)
	}
	return Sectors{^hidden.low, ^hidden.high}
}

// From returns the sectors that are open at a distance, and a distance no nearer at which
// the horizon is closed, or +Inf.
func (h *Horizon) From(near float64) (open Sectors, closed float64) {
	open = h.openAt(near)
	if open == (Sectors{}) {
		return open, near
	}
	for _, factor := range [...]float64{2, 4, 16, 256} { // few tries, since each visits every cone
		if h.openAt(factor*near) == (Sectors{}) {
			return open, factor * near
		}
	}
	return open, math.Inf(1)
}

// Boundless is a window that rules out no offset.
var Boundless = geom.Box{
	Min: geom.Point{X: -8 * geom.MaxMagnitude, Y: -8 * geom.MaxMagnitude, Z: -8 * geom.MaxMagnitude},
	Max: geom.Point{X: 8 * geom.MaxMagnitude, Y: 8 * geom.MaxMagnitude, Z: 8 * geom.MaxMagnitude},
}

// Window returns a box around the offsets of the sites that may not be hidden, among those
// between the distances near and far, given the sectors that are open at near. The horizon must
// apply to those sites. When it has almost closed, this is a small box around the last gap.
func (h *Horizon) Window(open Sectors, near, far float64) geom.Box {
	if count := open.len(); count == 0 || count > sectors/4 || far > geom.MaxMagnitude {
		return Boundless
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
		return Boundless
	}
	// The run spans at most a right angle, so its arc at far lies within the
	// triangle of its ends and the point where the tangents there meet.
	start, end := sides[from], sides[to]
	if h.Earth {
		start, end = h.a.Scale(start.X).Add(h.b.Scale(start.Y)), h.a.Scale(end.X).Add(h.b.Scale(end.Y))
	}
	apex := start.Add(end).Scale(far / (1 + start.Dot(end)))
	box := geom.Box{Min: apex, Max: apex}
	for _, corner := range [...]geom.Point{start.Scale(far), end.Scale(far), start.Scale(h.Band.Level * near), end.Scale(h.Band.Level * near)} {
		box.Include(corner)
	}
	margin, vertical := 1e-9*far, h.Band.Above*far
	pad := geom.Point{X: margin, Y: margin, Z: margin + vertical}
	if h.Earth {
		margin += HeightError
		pad = h.up.Abs().Scale(vertical + far*far/leastDiameter).Add(geom.Point{X: margin, Y: margin, Z: margin})
	}
	return geom.Box{Min: box.Min.Sub(pad), Max: box.Max.Add(pad)}
}
