package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: the kernels have margins, and leave what is in doubt to exact tests.

// This file holds the hot loops in portable Go. All are conservative
// filters, so a processor's own versions may round differently and the spanner
// stays the same. They store first and count after, since a branch on a site is
// mispredicted too often.

// collectGo adds to p those of the sites [lo, hi) that may reach the target, lie
// between near and far, and are not in the dark. Site i gets the tag base + i.
func collectGo(p *pool, v *view, sites *columns, lo, hi int, base int32) {
	first := p.n
	for ; lo < hi; lo += 256 {
		var within [256]uint8
		n := withinFar(&within, v, sites, lo, min(lo+256, hi))
		p.appendReaching(v, sites, lo, within[:n], base+int32(lo))
	}
	for j := 0; j < len(v.shades) && p.n > first; j++ {
		p.strike(&v.shades[j], first)
	}
}

// withinFar lists those of the sites [lo, hi) that are no farther than far, counted from lo.
func withinFar(out *[256]uint8, v *view, sites *columns, lo, hi int) (n int) {
	x, y, z := sites.x[lo:hi], sites.y[lo:hi], sites.z[lo:hi]
	at, far2 := v.at, v.far*v.far
	for i := range x {
		// Dot fuses nothing, so the test against near sees the same number for this site.
		d := geom.Point{X: x[i], Y: y[i], Z: z[i]}.Sub(at)
		out[uint8(n)] = uint8(i)
		n += oneIf(d.Dot(d) <= far2)
	}
	return n
}

// appendReaching adds those of the listed sites that lie beyond near and may reach the target.
func (p *pool) appendReaching(v *view, sites *columns, lo int, listed []uint8, base int32) {
	x, y, z, reach := sites.x[lo:], sites.y[lo:], sites.z[lo:], sites.reach[lo:]
	n, at, near2, blur, spare := p.n, v.at, v.near*math.Abs(v.near), v.blur, int32(v.faults)
	for _, i := range listed {
		d := geom.Point{X: x[i], Y: y[i], Z: z[i]}.Sub(at)
		dd := d.Dot(d)
		p.x[n], p.y[n], p.z[n], p.dist[n], p.tag[n] = d.X, d.Y, d.Z, dd, tag{base + int32(i), spare}
		n += oneIf(dd > near2) & oneIf(kdtree.MayReach(dd, reach[i], blur))
	}
	for i, dd := range p.dist[p.n:n] {
		p.dist[p.n+i] = math.Sqrt(dd)
	}
	p.n = n
}

// strike casts a shade on the sites from index from on, and removes those that are then in
// the dark.
func (p *pool) strike(s *shade, from int) {
	dist := p.dist[from:p.n]
	x, y, z, tags := p.x[from:][:len(dist)], p.y[from:][:len(dist)], p.z[from:][:len(dist)], p.tag[from:][:len(dist)]
	n, dir, start, slope := 0, s.dir, s.start, s.slope
	for i, d := range dist {
		dx, dy, dz, t := x[i], y[i], z[i], tags[i]
		t.spare -= int32(oneIf(dx*dir.X+dy*dir.Y+dz*dir.Z-start >= slope*d))
		dist[n], x[n], y[n], z[n], tags[n] = d, dx, dy, dz, t
		n += 1 + int(t.spare>>31)
	}
	p.n = from + n
}

// sweepGo casts the shade s on the pool's sites from index from on, rules out those that
// are then in the dark, and picks the nearest one left. It may move those sites.
func sweepGo(p *pool, v *view, s *shade, from int) pick {
	if s != &noShade {
		p.strike(s, from)
	}
	// Distances have the order of their bits, and integers need no branch.
	least, second, index := math.Float64bits(math.Inf(1)), math.Float64bits(math.Inf(1)), 0
	for i, d := range p.dist[from:p.n] {
		key := math.Float64bits(d)
		index += (i - index) & int(int64(key-least)>>63) // i, if key is less
		least, second = min(least, key), min(second, max(least, key))
	}
	d := math.Float64frombits(least)
	return pick{d, from + index, oneIf(math.Float64frombits(second) <= d+v.tieWidth(d))}
}

// siftGo writes to out those of the boxes that may hold a site which
// collectGo would take, and returns how many. It judges the part within the window.
func siftGo(out []lead, v *view, b *boxes) int {
	n, w := 0, &v.window
next:
	for i := range b.node {
		x, y := cut(b.minX[i]-v.at.X, b.maxX[i]-v.at.X, w.Min.X, w.Max.X), cut(b.minY[i]-v.at.Y, b.maxY[i]-v.at.Y, w.Min.Y, w.Max.Y)
		if oneIf(x.lo > x.hi)|oneIf(y.lo > y.hi) != 0 {
			continue
		}
		z := cut(b.minZ[i]-v.at.Z, b.maxZ[i]-v.at.Z, w.Min.Z, w.Max.Z)
		d := math.Sqrt(x.gap2()+y.gap2()+z.gap2()) * (1 - geom.Slack)
		if oneIf(z.lo > z.hi)|oneIf(d > v.far)|oneIf(d > b.reach[i]+v.blur) != 0 {
			continue
		}
		h := geom.Point{X: x.hi - x.lo, Y: y.hi - y.lo, Z: z.hi - z.lo}.Scale(0.5)
		var box outline
		box.set(geom.Point{X: x.hi, Y: y.hi, Z: z.hi}.Sub(h), h)
		for j, spare := 0, v.faults; j < len(v.shades); j++ {
			if s := &v.shades[j]; box.within(s, s.dir) {
				if spare--; spare < 0 {
					continue next
				}
			}
		}
		out[n] = lead{d, i}
		n++
	}
	return n
}

// An interval is one axis of a box.
type interval struct{ lo, hi float64 }

func cut(lo, hi, least, most float64) interval { return interval{max(lo, least), min(hi, most)} }

// gap2 returns the square of the interval's distance from zero.
func (v interval) gap2() float64 {
	twice := (v.lo + math.Abs(v.lo)) + (math.Abs(v.hi) - v.hi)
	return twice * twice / 4
}

// An outline is a box prepared for tests against shades.
//
// For a box with centre m and half-sides h, and any p = m + δ in it,
// |p| ≤ |m| + δ·m/|m| + |h|²/2|m|. So the box lies in a shade if
//
//	m·dir − start − Σ|dirₖ − slope·mₖ/|m||·hₖ ≥ slope·(|m| + |h|²/2|m|).
//
// The last factor is at least |m| and |h|, so Slack times it pays for rounding.
type outline struct {
	m, h, unit    geom.Point
	length, outer float64 // |m|, and that factor
}

func (o *outline) set(m, h geom.Point) {
	length := m.Norm()
	k := 1 / length
	o.m, o.h, o.unit, o.length, o.outer = m, h, m.Scale(k), length, length+h.Dot(h)*k/2
}

// within reports whether the box surely lies in a shade, whose direction in its frame is dir.
func (o *outline) within(s *shade, dir geom.Point) bool {
	room := o.m.Dot(dir) - s.start - (s.slope+geom.Slack)*o.outer
	return room > 0 && room > o.spread(s, dir)
}

// clearOf reports whether the box lies outside a shade, give or take rounding.
func (o *outline) clearOf(s *shade, dir geom.Point) bool {
	return o.m.Dot(dir)-s.start+o.spread(s, dir) < s.slope*o.length
}

func (o *outline) spread(s *shade, dir geom.Point) float64 {
	return dir.Sub(o.unit.Scale(s.slope)).Abs().Dot(o.h)
}

// An arc is a shade as a horizon sees it: in direction e it begins at the distance
// 1/(e·(x, y) − c).
type arc struct{ x, y, c float64 }

// darkenGo adds h's arcs, of which there is at least one, to its sectors, and returns
// the least nearness.
func darkenGo(h *horizon) float64 {
	// Positive floats have the order of their bits, and those of negative ones are negative.
	order := func(v float64) int64 { return int64(math.Float64bits(v)) }
	nearness, cos, sin := h.nearness, h.cos, h.sin
	for _, a := range h.arcs {
		i := h.firstSector(a)
		behind := order(cos[i]*a.x + sin[i]*a.y - a.c)
		for range h.arcSectors {
			ahead := order(cos[i+1]*a.x + sin[i+1]*a.y - a.c)
			sinking := min(behind, ahead)
			for j := i; j < len(h.nearer); j += len(nearness) {
				held := order(h.nearer[j])
				h.nearer[j], sinking = math.Float64frombits(uint64(max(held, sinking))), min(held, sinking)
			}
			nearness[i] = math.Float64frombits(uint64(max(order(nearness[i]), sinking)))
			if behind, i = ahead, i+1; i == len(nearness) {
				i = 0
			}
		}
	}
	least := order(math.Inf(1))
	for _, v := range nearness {
		least = min(least, order(v))
	}
	return math.Float64frombits(uint64(least))
}

// firstSector returns about where the run of arcSectors around an arc's middle begins.
func (h *horizon) firstSector(a arc) int {
	// In a quadrant, this cubic is within half a degree of the angle, in quarter turns.
	u := (math.Abs(a.y) - math.Abs(a.x)) / (math.Abs(a.x) + math.Abs(a.y) + 1e-300)
	quarters := 0.5 + u*(0.625-0.125*u*u)
	quarters = math.Copysign(1-math.Copysign(1-quarters, a.x), a.y)
	sectors := len(h.nearness)
	i := int((quarters+4)*float64(sectors/4)+0.5) - h.arcSectors/2
	return i - sectors*oneIf(i >= sectors)
}

// approachGo stores the squared distances from box of the sites [lo, hi), at most a
// leaf's worth, and returns a bit for each that may reach it.
func approachGo(gap2 *[kdtree.LeafSize]float64, box *geom.Box, blur float64, sites *columns, lo, hi int) (reaching uint32) {
	for i := hi - 1; i >= lo; i-- {
		gap2[i-lo] = box.Near2(geom.Point{X: sites.x[i], Y: sites.y[i], Z: sites.z[i]})
		reaching = 2*reaching + uint32(oneIf(kdtree.MayReach(gap2[i-lo], sites.reach[i], blur)))
	}
	return reaching
}
