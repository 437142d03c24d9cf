package route

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A source is a settled position, from which the next link of a path may start.
type source struct {
	at               geom.Point
	dist, reach      float64
	position, parent int32
}

// A group is a set of sources in a box that is turned the way their paths run.
//
// Near a shortest path, lengths differ only by the square of the step aside, so a bound
// must be that tight to rule anything out. This one is: it treats the sources as one
// point at the back of the box, with the least distance that any of them has there.
//
//	     back ┌───────────┐
//	paths →   ×  ·   · ·  │ ─ ─ ─ ─ ─ query
//	          └───────────┘
type group struct {
	origin geom.Point
	axes   [3]geom.Point // along the paths, then across them the wider way and the other
	// In those axes, the middle of the back of the box, and its length and half widths.
	back, size geom.Point
	backDist   float64 // the least of the sources' distances, each less its offset from the back
	reach      float64 // the longest range, and a margin for rounding
	sources    []source
	halves     *[2]group // made when a query first needs them
	depth      int
}

const (
	samples  = 8       // how many sources choose a group's axes; any axes give a true bound
	minSine2 = 0.25    // a cross product of unit vectors with a smaller square has lost too many digits
	tieWidth = 0x1p-25 // across less than this share of a box's length, all paths tie
	cutCycle = 4       // one cut in so many runs across the paths: see split
)

// fit makes g the group of some sources, given the place of each position.
func (g *group) fit(sources []source, depth int, place func(int32) geom.Point) {
	*g = group{origin: sources[0].at, backDist: sources[0].dist, sources: sources, depth: depth}
	var along, across geom.Point
	step := len(sources)/samples + 1
	for i := 0; i < len(sources); i += step {
		if r := &sources[i]; r.parent != none {
			along = along.Add(r.at.Sub(place(r.parent)))
		}
	}
	along = unit(along, geom.Point{X: 1})
	for i := step; i < len(sources); i += step {
		if normal := cross(along, sources[i].at.Sub(g.origin)); normal.Dot(normal) > across.Dot(across) {
			across = normal
		}
	}
	across = cross(unit(across, geom.Point{Z: 1}), along)
	// Rounding may have left that normal far from square to the paths.
	for _, axis := range [...]geom.Point{{Z: 1}, {X: 1}} {
		if across.Dot(across) < minSine2 {
			across = cross(axis, along)
		}
	}
	across = across.Scale(1 / across.Norm())
	g.axes = [3]geom.Point{along, across, cross(along, across)}
	var box geom.Box
	for i := range sources {
		r := &sources[i]
		x, y, z := g.inAxes(&r.at)
		box.Include(geom.Point{X: x, Y: y, Z: z})
		g.backDist = min(g.backDist, r.dist-x)
		g.reach = max(g.reach, r.reach)
	}
	g.back, g.size = box.Min.Add(box.Max).Scale(0.5), box.Max.Sub(box.Min).Scale(0.5)
	g.back.X, g.size.X = box.Min.X, box.Max.X-box.Min.X
	g.backDist += box.Min.X
	g.reach = g.withMargin(g.reach)
}

// withMargin returns a length with room for the rounding of offsets in g's axes.
func (g *group) withMargin(length float64) float64 {
	return length + float64(geom.Margin*(length+g.size.X+g.size.Y+g.size.Z))
}

func (g *group) inAxes(p *geom.Point) (along, wide, narrow float64) {
	x, y, z := p.X-g.origin.X, p.Y-g.origin.Y, p.Z-g.origin.Z
	u, v, w := &g.axes[0], &g.axes[1], &g.axes[2]
	return float64(x*u.X) + float64(y*u.Y) + float64(z*u.Z),
		float64(x*v.X) + float64(y*v.Y) + float64(z*v.Z),
		float64(x*w.X) + float64(y*w.Y) + float64(z*w.Z)
}

// bound returns, but for rounding, the least length of a path that goes straight on
// from a source to the query's point, or +Inf if no source reaches that far.
func (g *group) bound(q *query) float64 {
	x, y, z := g.inAxes(&q.at)
	x, y, z = x-g.back.X, positive(math.Abs(y-g.back.Y)-g.size.Y), positive(math.Abs(z-g.back.Z)-g.size.Z)
	aside2, beyond := float64(y*y)+float64(z*z), positive(x-g.size.X)+positive(-x)
	gap2 := float64(beyond*beyond) + aside2
	reach := g.reach
	if q.rule.Symmetric() {
		reach = g.withMargin(q.reachOf(reach))
	}
	if reach += q.paddedRadius; gap2 > reach*reach {
		return math.Inf(1)
	}
	return g.backDist + math.Sqrt(float64(x*x)+aside2) - q.distanceError(gap2)
}

// positive is max(x, 0) without a branch.
func positive(x float64) float64 { return float64((x + math.Abs(x)) * 0.5) }

// split makes the halves. Paths pass through few long, thin groups, so three cuts in
// four run along them. The fourth serves the queries that come from the side, or
// from the edge of the range. The box's shape hardly counts, since a narrow road needs
// both kinds of cut as much as open country does.
func (g *group) split(place func(int32) geom.Point) {
	axis, width := 1, g.size.Y
	if g.size.Z > width {
		axis, width = 2, g.size.Z
	}
	if length := g.size.X; length > g.reach || width < tieWidth*length || g.depth%cutCycle == cutCycle-1 && length > width {
		axis = 0
	}
	offset := func(r *source) float64 { return r.at.Sub(g.origin).Dot(g.axes[axis]) }
	middle := 0.0
	for i := range g.sources {
		middle += offset(&g.sources[i])
	}
	middle /= float64(len(g.sources))
	low := 0
	for i := range g.sources {
		if offset(&g.sources[i]) < middle {
			g.sources[i], g.sources[low] = g.sources[low], g.sources[i]
			low++
		}
	}
	if low == 0 || low == len(g.sources) {
		low = len(g.sources) / 2
	}
	g.halves = new([2]group)
	g.halves[0].fit(g.sources[:low], g.depth+1, place)
	g.halves[1].fit(g.sources[low:], g.depth+1, place)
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
	if norm := p.Norm(); norm > 1e-150 { // its square has not underflowed
		return p.Scale(1 / norm)
	}
	return fallback
}
