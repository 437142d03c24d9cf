package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: the kernels have margins, and leave what is in doubt to exact tests.

// This file holds in portable Go the loops that have vector twins. All are conservative
// filters, so the twins may round differently and the spanner stays the same.

// withinGo returns a bit for each of the sites [lo, hi), at most 64, that collect would take,
// and for some others. It applies only the test that is likely to rule out the most.
func withinGo(v *view, sites *columns, lo, hi int) (set uint64) {
	x, y, z, reach := sites.x[lo:hi], sites.y[lo:hi], sites.z[lo:hi], sites.reach[lo:hi]
	at, far2, blur := v.at, v.far*v.far*(1+geom.Margin), v.blur
	if far2 > math.MaxFloat64 {
		for i := len(x) - 1; i >= 0; i-- {
			d := geom.Point{X: x[i], Y: y[i], Z: z[i]}.Sub(at)
			set = 2*set + uint64(oneIf(kdtree.MayReach(d.Dot(d), reach[i], blur)))
		}
		return set
	}
	for i := len(x) - 1; i >= 0; i-- {
		dx, dy, dz := x[i]-at.X, y[i]-at.Y, z[i]-at.Z
		set = 2*set + math.Float64bits(dx*dx+dy*dy+dz*dz-far2)>>63
	}
	return set
}

// siftGo writes to out those of the boxes that may hold a site which
// collect would take, and returns how many. It judges the part within the window.
func siftGo(out []lead, v *view, b *boxes) int {
	n, w := 0, &v.window
next:
	for i := range b.node {
		x, y := cut(b.minX[i]-v.at.X, b.maxX[i]-v.at.X, w.Min.X, w.Max.X), cut(b.minY[i]-v.at.Y, b.maxY[i]-v.at.Y, w.Min.Y, w.Max.Y)
		if oneIf(x.lo > x.hi)|oneIf(y.lo > y.hi) != 0 {
			continue
		}
		z := cut(b.minZ[i]-v.at.Z, b.maxZ[i]-v.at.Z, w.Min.Z, w.Max.Z)
		d := math.Sqrt(x.gap2()+y.gap2()+z.gap2()) * (1 - geom.Margin)
		if oneIf(z.lo > z.hi)|oneIf(d > v.far)|oneIf(d > b.reach[i]+v.blur) != 0 {
			continue
		}
		h := geom.Point{X: x.hi - x.lo, Y: y.hi - y.lo, Z: z.hi - z.lo}.Scale(0.5)
		var box outline
		box.set(geom.Point{X: x.hi, Y: y.hi, Z: z.hi}.Sub(h), h)
		for j, spare := 0, v.faults; j < len(v.shades); j++ {
			if s := &v.shades[j]; box.within(s, s.Dir) {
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
	room := o.m.Dot(dir) - s.Start - (s.Slope+geom.Margin)*o.outer
	return room > 0 && room > o.spread(s, dir)
}

// clearOf reports whether the box lies outside a shade, give or take rounding.
func (o *outline) clearOf(s *shade, dir geom.Point) bool {
	return o.m.Dot(dir)-s.Start+o.spread(s, dir) < s.Slope*o.length
}

func (o *outline) spread(s *shade, dir geom.Point) float64 {
	return dir.Sub(o.unit.Scale(s.Slope)).Abs().Dot(o.h)
}
