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
	// No site that collectGo would take is nearer than its part's bound.
	bounds [kdtree.FanSize]bound
	// touching are the shades worth testing within each part.
	touching [kdtree.FanSize]shadeSet
}

// A bound is the bits of a distance, which have the same order, with a part's number in
// place of the last few. So the least of a fan's bounds names its part.
type bound uint64

const (
	partBits bound = kdtree.FanSize - 1
	never    bound = 0x7fe << 52 // beyond any distance, and still a number with those bits set
)

func boundOf(d float64) bound { return min(bound(math.Float64bits(d))&^partBits, never) }

// judgeGo raises a fan's bounds, and adds to its touching.
func judgeGo(out *verdict, v *view, fan *kdtree.Fan) {
	for k, old := range out.bounds {
		if out.bounds[k] = never | bound(k); k >= fan.Parts || old >= never {
			continue
		}
		m := fan.Offset(k, v.at)
		d := fan.Near(k, m)
		if d > v.far || d > fan.MaxRange[k]+v.blur || fan.FallsShort(k, m, v.blur) {
			continue
		}
		var box outline
		box.set(m, fan.Halves(k))
		spare := v.faults
		for j := 0; j < len(v.shades) && spare >= 0; j++ {
			s := &v.shades[j]
			if dir := fan.Turn(k, s.dir); !box.clearOf(s, dir) {
				out.touching[k] |= s.member
				spare -= oneIf(box.within(s, dir))
			}
		}
		if spare >= 0 {
			out.bounds[k] = max(old, boundOf(d)|bound(k))
		}
	}
}

// nearestGo returns the least distance among the sites [lo, hi) that collectGo would take
// if far were infinite.
func nearestGo(v *view, sites *columns, lo, hi int) float64 {
	least2, near2 := math.Inf(1), v.near*math.Abs(v.near)
	x, y, z, reach := sites.x[:hi], sites.y[:hi], sites.z[:hi], sites.reach[:hi]
	for i := lo; i < hi; i++ {
		p := geom.Point{X: x[i] - v.at.X, Y: y[i] - v.at.Y, Z: z[i] - v.at.Z}
		dd := p.Dot(p)
		if dd >= least2 || dd <= near2 || !kdtree.MayReach(dd, reach[i], v.blur) {
			continue
		}
		spare := v.faults
		for j := 0; j < len(v.shades) && spare >= 0; j++ {
			s := &v.shades[j]
			along := p.Dot(s.dir) - s.start
			spare -= oneIf(along*math.Abs(along) >= s.slope2*dd)
		}
		if spare >= 0 {
			least2 = dd
		}
	}
	return math.Sqrt(least2)
}
