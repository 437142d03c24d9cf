package verify

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// posts is the number of directions in which a fence is held.
const posts = 48

// bearings are those directions. The last repeats the first.
var bearings = func() (b [posts + 1]struct{ x, y float64 }) {
	for i := range b {
		b[i].y, b[i].x = portable.Sincos(2 * math.Pi * float64(i%posts) / posts)
	}
	return b
}()

// A fence is a polygon around a target in the plane, each side of which lies in one shadow. A
// shadow holds all that is behind any of its points, so every site outside the fence is hidden.
type fence struct {
	closeness [posts]float64 // for each side, 1 over the distance from which it is in a shadow
	taken     int            // the number of shadows in that
	radius2   float64
}

func (f *fence) reset() { *f = fence{radius2: math.Inf(1)} }

// outside reports whether all sites from this squared distance on are hidden.
func (f *fence) outside(s *shadows, distance2 float64) bool {
	if f.taken < len(s.cast) {
		for ; f.taken < len(s.cast); f.taken++ {
			f.take(&s.cast[f.taken], s.blur)
		}
		least := math.Inf(1)
		for _, c := range &f.closeness {
			least = min(least, c)
		}
		f.radius2 = (1 + tie) / (least * least)
	}
	return distance2 > f.radius2
}

func (f *fence) take(s *shadow, blur float64) {
	k, x, y, flare := 1/(s.tip+float64(3*blur)), s.axis.X, s.axis.Y, s.flare+geom.Margin
	left := x - flare
	for i := range f.closeness {
		right := float64(x*bearings[i+1].x) + float64(y*bearings[i+1].y) - flare
		if left > 0 && right > 0 {
			f.closeness[i] = max(f.closeness[i], k*min(left, right))
		}
		left = right
	}
}
