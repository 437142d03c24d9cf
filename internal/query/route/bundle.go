package route

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A relay is a settled position, from which a path may go on.
type relay struct {
	at               geom.Point
	dist, reach      float64
	position, parent int32
}

// A bundle is a set of relays in a box that is turned the way their paths run.
//
// Near a shortest path, lengths differ only by the square of the step aside, so a bound
// must be that tight to rule anything out. This one is: it treats the relays as one
// source at the back of the box, as far ahead as the best of them.
type bundle struct {
	origin geom.Point
	axes   [3]geom.Point // along the paths, then across them the wider way and the other
	// In those axes, the middle of the back of the box, and its length and half widths.
	back, size geom.Point
	lead       float64 // the least distance of a relay, less its way from the back
	reach      float64 // the longest range, and a margin for rounding
	relays     []relay
	halves     *[2]bundle // made when a question first needs them
	depth      int
}

// samples is how many relays choose a bundle's axes. Any axes give a true bound.
const samples = 8

// fit makes b the bundle of some relays, given the place of each position.
func (b *bundle) fit(relays []relay, depth int, place func(int32) geom.Point) {
	*b = bundle{origin: relays[0].at, lead: relays[0].dist, relays: relays, depth: depth}
	var along, across geom.Point
	step := len(relays)/samples + 1
	for i := 0; i < len(relays); i += step {
		if r := &relays[i]; r.parent != none {
			along = along.Add(r.at.Sub(place(r.parent)))
		}
	}
	along = unit(along, geom.Point{X: 1})
	for i := step; i < len(relays); i += step {
		if normal := cross(along, relays[i].at.Sub(b.origin)); normal.Dot(normal) > across.Dot(across) {
			across = normal
		}
	}
	// Rounding may have left that normal far from square to the paths.
	if across = cross(unit(across, geom.Point{Z: 1}), along); across.Dot(across) < 0.25 {
		if across = cross(geom.Point{Z: 1}, along); across.Dot(across) < 0.25 {
			across = cross(geom.Point{X: 1}, along)
		}
	}
	across = across.Scale(1 / across.Norm())
	b.axes = [3]geom.Point{along, across, cross(along, across)}
	var box geom.Box
	for i := range relays {
		r := &relays[i]
		x, y, z := b.turned(&r.at)
		box.Include(geom.Point{X: x, Y: y, Z: z})
		b.lead, b.reach = min(b.lead, r.dist-x), max(b.reach, r.reach)
	}
	b.back, b.size = box.Min.Add(box.Max).Scale(0.5), box.Max.Sub(box.Min).Scale(0.5)
	b.back.X, b.size.X = box.Min.X, box.Max.X-box.Min.X
	b.lead += box.Min.X
	b.reach += float64(geom.Margin * (b.reach + b.size.X + b.size.Y + b.size.Z))
}

func (b *bundle) turned(p *geom.Point) (along, wide, narrow float64) {
	x, y, z := p.X-b.origin.X, p.Y-b.origin.Y, p.Z-b.origin.Z
	u, v, w := &b.axes[0], &b.axes[1], &b.axes[2]
	return float64(x*u.X) + float64(y*u.Y) + float64(z*u.Z),
		float64(x*v.X) + float64(y*v.Y) + float64(z*v.Z),
		float64(x*w.X) + float64(y*w.Y) + float64(z*w.Z)
}

// bound returns, but for rounding, the least length of a path that goes straight on
// from a relay to the question's point, or +Inf if no relay reaches that far.
func (b *bundle) bound(q *question) float64 {
	x, y, z := b.turned(&q.at)
	x, y, z = x-b.back.X, positive(math.Abs(y-b.back.Y)-b.size.Y), positive(math.Abs(z-b.back.Z)-b.size.Z)
	aside2, beyond := float64(y*y)+float64(z*z), positive(x-b.size.X)+positive(-x)
	gap2 := float64(beyond*beyond) + aside2
	if reach := b.reach + q.spare; gap2 > reach*reach {
		return math.Inf(1)
	}
	return b.lead + math.Sqrt(float64(x*x)+aside2) - q.doubt(gap2)
}

// positive is max(x, 0) without a branch.
func positive(x float64) float64 { return float64((x + math.Abs(x)) * 0.5) }

// split makes the halves. Paths pass through few long, thin bundles, so three cuts in
// four run along them. The fourth serves the questions that come from the side, or
// from the edge of the range. The box's shape hardly counts, since a narrow road needs
// both kinds of cut as much as open country does.
func (b *bundle) split(place func(int32) geom.Point) {
	axis, width := 1, b.size.Y
	if b.size.Z > width {
		axis, width = 2, b.size.Z
	}
	// Across less than 2⁻²⁵ of the length, all paths tie.
	if length := b.size.X; length > b.reach || width < 0x1p-25*length || b.depth%4 == 3 && length > width {
		axis = 0
	}
	offset := func(r *relay) float64 { return r.at.Sub(b.origin).Dot(b.axes[axis]) }
	middle := 0.0
	for i := range b.relays {
		middle += offset(&b.relays[i])
	}
	middle /= float64(len(b.relays))
	low := 0
	for i := range b.relays {
		if offset(&b.relays[i]) < middle {
			b.relays[i], b.relays[low] = b.relays[low], b.relays[i]
			low++
		}
	}
	if low == 0 || low == len(b.relays) {
		low = len(b.relays) / 2
	}
	b.halves = new([2]bundle)
	b.halves[0].fit(b.relays[:low], b.depth+1, place)
	b.halves[1].fit(b.relays[low:], b.depth+1, place)
}

func cross(a, b geom.Point) geom.Point {
	return geom.Point{
		X: float64(a.Y*b.Z) - float64(a.Z*b.Y),
		Y: float64(a.Z*b.X) - float64(a.X*b.Z),
		Z: float64(a.X*b.Y) - float64(a.Y*b.X),
	}
}

// unit returns p with length 1, or fallback if p is too short for that.
func unit(p, fallback geom.Point) geom.Point {
	if norm := p.Norm(); norm > 1e-150 {
		return p.Scale(1 / norm)
	}
	return fallback
}
