package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: the kernels have margins, and leave what is undecided to exact tests.

// partBounds describe the parts of a fitted node.
type partBounds struct {
	// No wanted site is nearer than its part's bound.
	bounds [kdtree.MaxParts]bound
	// overlapping are the cones worth testing within each part.
	overlapping [kdtree.MaxParts]coneSet
	// The parts as centredBoxes: m, |m|, its inverse and the outer factor.
	m                      [3][kdtree.MaxParts]float64
	length, inverse, outer [kdtree.MaxParts]float64
}

// A bound is the bits of a distance, which have the same order, with a part's number in
// place of the last few. So the least of a fitted node's bounds names its part.
type bound uint64

const (
	partBits bound = kdtree.MaxParts - 1
	never    bound = 0x7fe << 52 // beyond any distance, and still a number with those bits set
)

func boundOf(d float64) bound { return min(bound(math.Float64bits(d))&^partBits, never) }

// least returns the least of the bounds. Inlined where that serves as an index, each min
// would become a branch.
//
//go:noinline
func (v *partBounds) least() bound {
	b := &v.bounds
	return min(min(b[0], b[1]), min(b[2], b[3]), min(min(b[4], b[5]), min(b[6], b[7])))
}

// boundPartsGo sets the bounds of a fitted node, before any cone.
func boundPartsGo(out *partBounds, v *view, f *kdtree.Fits) {
	for k := range out.bounds {
		out.bounds[k], out.overlapping[k] = never|bound(k), 0
		if f.MaxRange[k] < 0 { // there is no such part
			continue
		}
		m := f.Offset(k, v.at)
		if d := f.Near(k, m); d <= v.far && d <= f.MaxRange[k]+v.roundingError && !f.FallsShort(k, m, v.roundingError) {
			var box centredBox
			box.set(m, f.Halves(k))
			out.bounds[k] = boundOf(d) | bound(k)
			out.m[0][k], out.m[1][k], out.m[2][k] = m.X, m.Y, m.Z
			out.length[k], out.inverse[k], out.outer[k] = box.length, 1/box.length, box.outer
		}
	}
}

// raiseBoundsGo raises a fitted node's bounds by some cones, and notes which of them overlap each part.
//
// A site p outside a cone has |p| > (p·Dir − Start)/Slope. That bounds a part which the
// cone's rim crosses, and it is sharp on a sheet that faces the target.
func raiseBoundsGo(out *partBounds, v *view, f *kdtree.Fits, cones coneSet) {
	for k, old := range out.bounds {
		if old >= never {
			continue
		}
		m := geom.Point{X: out.m[0][k], Y: out.m[1][k], Z: out.m[2][k]}
		box := centredBox{m, f.Halves(k), m.Scale(out.inverse[k]), out.length[k], out.outer[k]}
		spare, d := v.faults, 0.0
		for member, s := range cones.in(v.cones) {
			dir := f.Turn(k, s.Dir)
			if box.clearOf(s, dir) {
				continue
			}
			out.overlapping[k] |= member
			spare -= oneIf(box.within(s, dir))
			if spare < 0 {
				d = math.Inf(1)
				break
			}
			if rim := (m.Dot(dir) - dir.Abs().Dot(box.h) - s.Start - geom.Margin*box.outer) * s.perSlope; rim > d {
				d = rim
			}
		}
		out.bounds[k] = max(old, boundOf(d)|bound(k))
	}
}

// siteBits are the last bits of a squared distance, where they name a site of a leaf. That
// moves the distance by 2⁻⁴⁶ of itself, so geom.Margin would not cover much larger leaves.
const siteBits = fittedLeaf - 1

// nearestTwoGo returns the two least squared distances among those of the sites [lo, hi)
// that the view wants, given only some cones and no far. Each has its site, counted
// from lo, in siteBits.
func nearestTwoGo(v *view, sites *columns, lo, hi int, cones coneSet) (first, second float64) {
	first, second = math.Inf(1), math.Inf(1)
	near2 := v.near * math.Abs(v.near)
	x, y, z, reach := sites.x[:hi], sites.y[:hi], sites.z[:hi], sites.reach[:hi]
next:
	for i := lo; i < hi; i++ {
		p := geom.Point{X: x[i] - v.at.X, Y: y[i] - v.at.Y, Z: z[i] - v.at.Z}
		dd := p.Dot(p)
		if dd >= second || dd <= near2 || !kdtree.MayReach(dd, reach[i], v.roundingError) {
			continue
		}
		spare := v.faults
		for _, s := range cones.in(v.cones) {
			along := p.Dot(s.Dir) - s.Start
			spare -= oneIf(along*math.Abs(along) >= s.slope2*dd)
			if spare < 0 {
				continue next
			}
		}
		named := math.Float64frombits(math.Float64bits(dd)&^siteBits | uint64(i-lo))
		first, second = min(first, named), min(second, max(first, named))
	}
	return first, second
}
