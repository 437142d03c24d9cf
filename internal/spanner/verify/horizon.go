package verify

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// sectors is the number of equal angles into which a horizon cuts the plane.
const sectors = 48

// directions are the unit vectors between the sectors. The last repeats the first.
var directions = func() (b [sectors + 1]struct{ x, y float64 }) {
	for i := range b {
		b[i].y, b[i].x = portable.Sincos(2 * math.Pi * float64(i%sectors) / sectors)
	}
	return b
}()

// A horizon is a distance from a target in the plane beyond which every site is hidden. A cone is
// convex and has no far end, so it holds a sector from where it holds both of the sector's sides.
type horizon struct {
	closeness [sectors]float64 // for each sector, 1 over the distance from which it is in a cone
	taken     int              // how many cones have been added to closeness
	radius2   float64
}

func (h *horizon) reset() { *h = horizon{radius2: math.Inf(1)} }

// outside reports whether all sites from this squared distance on are hidden.
func (h *horizon) outside(s *shadows, distance2 float64) bool {
	if h.taken < len(s.cones) {
		for ; h.taken < len(s.cones); h.taken++ {
			h.take(&s.cones[h.taken], s.maxError)
		}
		least := math.Inf(1)
		for _, c := range &h.closeness {
			least = min(least, c)
		}
		h.radius2 = (1 + tie) / (least * least)
	}
	return distance2 > h.radius2
}

func (h *horizon) take(s *cone, maxError float64) {
	k, slope := 1/(s.start+float64(3*maxError)), s.slope+geom.Margin
	x, y := s.direction.X, s.direction.Y
	left := x - slope
	for i := range h.closeness {
		right := float64(x*directions[i+1].x) + float64(y*directions[i+1].y) - slope
		if left > 0 && right > 0 {
			h.closeness[i] = max(h.closeness[i], k*min(left, right))
		}
		left = right
	}
}
