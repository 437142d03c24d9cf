package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: the kernels have margins, and leave what is undecided to exact tests.

// A kernelSet is the hot loops, either in plain Go or with vectors. All are conservative filters,
// so the sets may round differently and the spanner stays the same. The plain ones, whose names
// end in Go, say what each computes.
type kernelSet struct {
	filterSites func(v *view, sites *columns, lo, hi int) uint64
	filterBoxes func(out []boxCandidate, v *view, b *boxes) int
	boundParts  func(out *partBounds, v *view, f *kdtree.Fits)
	raiseBounds func(out *partBounds, v *view, f *kdtree.Fits, cones coneSet)
	nearestTwo  func(v *view, sites *columns, lo, hi int, cones coneSet) (first, second float64)
}

var plain = kernelSet{filterSitesGo, filterBoxesGo, boundPartsGo, raiseBoundsGo, nearestTwoGo}

// kernels returns the fastest set that the processor runs.
func kernels() *kernelSet { return cpu.Choose(&plain, &avx2, &avx512) }

// kernelsFor is kernels for the sites up to hi, past which the vectors may read.
func kernelsFor(sites *columns, hi int) *kernelSet {
	if hi+lanes > len(sites.x) {
		return &plain
	}
	return kernels()
}

// filterSitesGo returns a bit for each of the sites [lo, hi), at most 64, that the view wants,
// and for some others. It applies only the test that is likely to rule out the most.
func filterSitesGo(v *view, sites *columns, lo, hi int) (set uint64) {
	x, y, z, reach := sites.x[lo:hi], sites.y[lo:hi], sites.z[lo:hi], sites.reach[lo:hi]
	at, far2, roundingError := v.at, v.far*v.far*(1+geom.Margin), v.roundingError
	if far2 > math.MaxFloat64 {
		for i := len(x) - 1; i >= 0; i-- {
			d := geom.Point{X: x[i], Y: y[i], Z: z[i]}.Sub(at)
			set = 2*set + uint64(oneIf(kdtree.MayReach(d.Dot(d), reach[i], roundingError)))
		}
		return set
	}
	for i := len(x) - 1; i >= 0; i-- {
		dx, dy, dz := x[i]-at.X, y[i]-at.Y, z[i]-at.Z
		set = 2*set + math.Float64bits(dx*dx+dy*dy+dz*dz-far2)>>63
	}
	return set
}

// filterBoxesGo writes to out those of the boxes that may hold a wanted site, and returns
// how many. It tests only the part within the window.
func filterBoxesGo(out []boxCandidate, v *view, b *boxes) int {
	n, w := 0, &v.window
next:
	for i := range b.node {
		x := clip(b.minX[i]-v.at.X, b.maxX[i]-v.at.X, w.Min.X, w.Max.X)
		y := clip(b.minY[i]-v.at.Y, b.maxY[i]-v.at.Y, w.Min.Y, w.Max.Y)
		if oneIf(x.lo > x.hi)|oneIf(y.lo > y.hi) != 0 {
			continue
		}
		z := clip(b.minZ[i]-v.at.Z, b.maxZ[i]-v.at.Z, w.Min.Z, w.Max.Z)
		d := math.Sqrt(x.gap2()+y.gap2()+z.gap2()) * (1 - geom.Margin)
		if oneIf(z.lo > z.hi)|oneIf(d > v.far)|oneIf(d > b.reach[i]+v.roundingError) != 0 {
			continue
		}
		h := geom.Point{X: x.hi - x.lo, Y: y.hi - y.lo, Z: z.hi - z.lo}.Scale(0.5)
		var box centredBox
		box.set(geom.Point{X: x.hi, Y: y.hi, Z: z.hi}.Sub(h), h)
		spare := v.faults
		for j := range v.cones {
			if s := &v.cones[j]; box.within(s, s.Dir) {
				spare--
				if spare < 0 {
					continue next
				}
			}
		}
		out[n] = boxCandidate{d, i}
		n++
	}
	return n
}

// An interval is one axis of a box.
type interval struct{ lo, hi float64 }

func clip(lo, hi, least, most float64) interval { return interval{max(lo, least), min(hi, most)} }

// gap2 returns the square of the interval's distance from zero.
func (v interval) gap2() float64 {
	twice := (v.lo + math.Abs(v.lo)) + (math.Abs(v.hi) - v.hi)
	return twice * twice / 4
}

// A centredBox is a box prepared for tests against cones.
//
// For a box with centre m and half-sides h, and any p = m + δ in it,
// |p| ≤ |m| + δ·m/|m| + |h|²/2|m|. So the box lies in a cone if
//
//	m·Dir − Start − Σ|Dirₖ − Slope·mₖ/|m||·hₖ ≥ Slope·(|m| + |h|²/2|m|).
//
// Its depth is how far that holds without the sum, which is its spread.
// The last factor is at least |m| and |h|, so Margin times it pays for rounding.
type centredBox struct {
	m, h, unit    geom.Point
	length, outer float64 // |m|, and that factor
}

func (o *centredBox) set(m, h geom.Point) {
	length := m.Norm()
	k := 1 / length
	o.m, o.h, o.unit, o.length, o.outer = m, h, m.Scale(k), length, length+h.Dot(h)*k/2
}

// within reports whether the box surely lies in a cone, whose direction in its frame is dir.
func (o *centredBox) within(s *cone, dir geom.Point) bool {
	depth := o.m.Dot(dir) - s.Start - (s.Slope+geom.Margin)*o.outer
	return depth > 0 && depth > o.spread(s, dir)
}

// clearOf reports whether the box lies outside a cone, give or take rounding.
func (o *centredBox) clearOf(s *cone, dir geom.Point) bool {
	return o.m.Dot(dir)-s.Start+o.spread(s, dir) < s.Slope*o.length
}

func (o *centredBox) spread(s *cone, dir geom.Point) float64 {
	return dir.Sub(o.unit.Scale(s.Slope)).Abs().Dot(o.h)
}
