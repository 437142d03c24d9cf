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
	// near is a lower bound on the distance. It is infinite if the part has no site that
	// collectGo would take, or does not exist.
	near [kdtree.FanSize]float64
	// touching are the shades worth testing within the part.
	touching [kdtree.FanSize]shadeSet
}

// judgeGo stores a fan's near, and adds to its touching.
func judgeGo(out *verdict, v *view, fan *kdtree.Fan) {
	for k := range out.near {
		if out.near[k] = math.Inf(1); k >= fan.Parts {
			continue
		}
		m := fan.Offset(k, v.at)
		d := fan.Near(k, m)
		if d > v.far || d > fan.MaxRange[k]+v.blur || fan.FallsShort(k, m, v.blur) {
			continue
		}
		box, spare := newOutline(m, fan.Halves(k)), v.faults
		for j := 0; j < len(v.shades) && spare >= 0; j++ {
			s := &v.shades[j]
			if dir := fan.Turn(k, s.dir); !box.clearOf(s, dir) {
				out.touching[k] |= s.member
				spare -= oneIf(box.within(s, dir))
			}
		}
		if spare >= 0 {
			out.near[k] = d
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
			spare -= oneIf(along*math.Abs(along) >= s.slope*s.slope*dd)
		}
		if spare >= 0 {
			least2 = dd
		}
	}
	return math.Sqrt(least2)
}
