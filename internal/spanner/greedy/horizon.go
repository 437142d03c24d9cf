package greedy

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// rays is the number of directions that cut the plane into sectors.
const rays = 32

var rayY, rayX = func() (sin, cos [rays]float64) {
	for i := range rays {
		sin[i], cos[i] = portable.Sincos(float64(i) * (2 * math.Pi / rays))
	}
	return sin, cos
}()

// horizon returns a distance beyond which the cones hold the whole plane, or +Inf.
//
// A cone is convex, so it holds a sector from where it holds both of its rays.
func (v *view) horizon() float64 {
	if len(v.cones) < 3 { // each holds less than half of the directions
		return math.Inf(1)
	}
	// For each sector, 1/distance. Floats from 0 up are ordered as their bits are, and
	// negative ones are negative as integers, whose min and max need no branch.
	var nearness [rays]int64
	for i := range v.cones {
		c := &v.cones[i]
		scale, slope := 1/(c.Start+float64(3*v.maxError)), c.Slope+geom.Margin
		along := func(ray int) int64 {
			return int64(math.Float64bits(scale * (float64(c.Dir.X*rayX[ray]) + float64(c.Dir.Y*rayY[ray]) - slope)))
		}
		previous := along(rays - 1)
		for ray := range rays {
			next := along(ray)
			nearness[ray], previous = max(nearness[ray], min(previous, next)), next
		}
	}
	least := int64(math.MaxInt64)
	for _, n := range &nearness {
		least = min(least, n)
	}
	return (1 + geom.Margin) / math.Float64frombits(uint64(least))
}
