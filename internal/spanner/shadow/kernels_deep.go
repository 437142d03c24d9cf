package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: the kernels have margins, and leave what is in doubt to exact tests.

// This file holds the deep search's hot loops in portable Go.

// A verdict describes the parts of a fan.
type verdict struct {
	// No site that collect would take is nearer than its part's bound.
	bounds [kdtree.FanSize]bound
	// touching are the shades worth testing within each part.
	touching [kdtree.FanSize]shadeSet
	// The outlines of the parts' boxes: m, |m|, its inverse and the outer factor.
	m                      [3][kdtree.FanSize]float64
	length, inverse, outer [kdtree.FanSize]float64
}

// A bound is the bits of a distance, which have the same order, with a part's number in
// place of the last few. So the least of a fan's bounds names its part.
type bound uint64

const (
	partBits bound = kdtree.FanSize - 1
	never    bound = 0x7fe << 52 // beyond any distance, and still a number with those bits set
)

func boundOf(d float64) bound { return min(bound(math.Float64bits(d))&^partBits, never) }

// least returns the least of the bounds. Inlined where that serves as an index, each min
// would become a branch.
//
//go:noinline
func (v *verdict) least() bound {
	b := &v.bounds
	return min(min(b[0], b[1]), min(b[2], b[3]), min(min(b[4], b[5]), min(b[6], b[7])))
}

// surveyGo starts the verdict on a fan, before any shade.
func surveyGo(out *verdict, v *view, fan *kdtree.Fan) {
	for k := range out.bounds {
		if out.bounds[k], out.touching[k] = never|bound(k), 0; k >= fan.Parts {
			continue
		}
		m := fan.Offset(k, v.at)
		if d := fan.Near(k, m); d <= v.far && d <= fan.MaxRange[k]+v.blur && !fan.FallsShort(k, m, v.blur) {
			var box outline
			box.set(m, fan.Halves(k))
			out.bounds[k], out.m[0][k], out.m[1][k], out.m[2][k] = boundOf(d)|bound(k), m.X, m.Y, m.Z
			out.length[k], out.inverse[k], out.outer[k] = box.length, 1/box.length, box.outer
		}
	}
}

// judgeGo raises a fan's bounds by some shades, and adds to its touching.
//
// A site p outside a shade has |p| > (p·dir − start)/slope. That bounds a part which the
// shade's rim crosses, and it is sharp on a sheet that faces the target.
func judgeGo(out *verdict, v *view, fan *kdtree.Fan, shades shadeSet) {
	for k, old := range out.bounds {
		if old >= never {
			continue
		}
		m := geom.Point{X: out.m[0][k], Y: out.m[1][k], Z: out.m[2][k]}
		box := outline{m, fan.Halves(k), m.Scale(out.inverse[k]), out.length[k], out.outer[k]}
		spare, d := v.faults, 0.0
		for member, s := range shades.in(v.shades) {
			dir := fan.Turn(k, s.Dir)
			if box.clearOf(s, dir) {
				continue
			}
			out.touching[k] |= member
			if spare -= oneIf(box.within(s, dir)); spare < 0 {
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
const siteBits = deepLeaf - 1

// nearestTwoGo returns the two least squared distances among those of the sites [lo, hi)
// that collect would take, given only some shades and no far. Each has its site, counted
// from lo, in siteBits.
func nearestTwoGo(v *view, sites *columns, lo, hi int, shades shadeSet) (first, second float64) {
	first, second = math.Inf(1), math.Inf(1)
	near2 := v.near * math.Abs(v.near)
	x, y, z, reach := sites.x[:hi], sites.y[:hi], sites.z[:hi], sites.reach[:hi]
next:
	for i := lo; i < hi; i++ {
		p := geom.Point{X: x[i] - v.at.X, Y: y[i] - v.at.Y, Z: z[i] - v.at.Z}
		dd := p.Dot(p)
		if dd >= second || dd <= near2 || !kdtree.MayReach(dd, reach[i], v.blur) {
			continue
		}
		spare := v.faults
		for _, s := range shades.in(v.shades) {
			along := p.Dot(s.Dir) - s.Start
			if spare -= oneIf(along*math.Abs(along) >= s.slope2*dd); spare < 0 {
				continue next
			}
		}
		named := math.Float64frombits(math.Float64bits(dd)&^siteBits | uint64(i-lo))
		first, second = min(first, named), min(second, max(first, named))
	}
	return first, second
}
