package portable

import (
	"math"
	"math/rand/v2"
	"sync"
)

// Marsaglia and Tsang's ziggurat (2000) covers half the bell curve with strips of one
// area. Strip 0 is the base, with the tail; the others run from the top down.
const (
	strips    = 128
	stripArea = 9.91256303526217e-3
	tailStart = 3.442619855899
)

// A strip turns a signed 32-bit draw into a distance from the mean.
type strip struct {
	inside uint32  // a smaller draw lies under the curve at any height
	scale  float32 // the distance that a draw of 1 stands for
	floor  float32 // the curve's height at the strip's far end
}

func bell(x float64) float64 { return Exp(-0.5 * x * x) }

var ziggurat = sync.OnceValue(func() *[strips]strip {
	const draws = 1 << 31
	var z [strips]strip
	width := stripArea / bell(tailStart)
	z[0] = strip{uint32(tailStart / width * draws), float32(width / draws), 1}
	width = tailStart
	for i := strips - 1; i > 0; i-- {
		above := 0.0
		if i > 1 {
			above = math.Sqrt(-2 * Log(stripArea/width+bell(width)))
		}
		z[i] = strip{uint32(above / width * draws), float32(width / draws), float32(bell(width))}
		width = above
	}
	return &z
})

// Normal draws from the standard normal distribution. It stands in for rng.NormFloat64.
func Normal(rng *rand.Rand) float64 {
	z := ziggurat()
	for {
		random := rng.Uint64()
		draw, i := float64(int32(random)), random>>32%strips
		s := &z[i]
		x := float64(draw * float64(s.scale))
		switch {
		case math.Abs(draw) < float64(s.inside):
			return x
		case i == 0:
			return math.Copysign(tail(rng), x)
		case s.floor+float32(float32(rng.Float64())*(z[i-1].floor-s.floor)) < float32(bell(x)):
			return x
		}
	}
}

func tail(rng *rand.Rand) float64 {
	for {
		x, y := float64(-Log(rng.Float64())*(1/tailStart)), -Log(rng.Float64())
		if 2*y >= x*x {
			return tailStart + x
		}
	}
}
