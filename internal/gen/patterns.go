package gen

import (
	"math"
	"math/rand/v2"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// grid is a lattice of spacing 0.1 in which every link is an exact tie.
func grid(sites []geom.Site, _ float64, _ *rand.Rand) {
	side := int(math.Ceil(math.Sqrt(float64(len(sites)))))
	for i := range sites {
		sites[i] = geom.Site{X: float64(i%side) / 10, Y: float64(i/side) / 10, Range: 0.1}
	}
}

// spiral winds from radius 1e-45 to 1e45 by the golden angle. Each site reaches
// half as far again as the centre.
func spiral(sites []geom.Site, _ float64, _ *rand.Rand) {
	goldenAngle := math.Pi * (3 - math.Sqrt(5))
	for i := range sites {
		radius := portable.Pow(10, 90*float64(i)/float64(max(len(sites)-1, 1))-45)
		sin, cos := portable.Sincos(goldenAngle * float64(i))
		sites[i] = geom.Site{X: radius * cos, Y: radius * sin, Range: 1.5 * radius}
	}
}

// oneway is a chain whose gaps shrink by one, so that each site reaches exactly
// the next and just fails to reach back.
func oneway(sites []geom.Site, _ float64, _ *rand.Rand) {
	x := 0.0
	for i := range sites {
		gap := float64(2*len(sites) - i)
		sites[i] = geom.Site{X: x, Range: gap}
		x += gap
	}
}

// nearMiss puts the first half of the sites on the unit circle and the rest
// within 1e-7 of its centre.
func nearMiss(circleRange, centreRange float64) func([]geom.Site, float64, *rand.Rand) {
	return func(sites []geom.Site, _ float64, rng *rand.Rand) {
		half := len(sites) / 2
		for i := range sites {
			radius, turn, reach := 1.0, float64(i)/float64(half), circleRange
			if i >= half {
				radius, turn, reach = 1e-7*math.Sqrt(rng.Float64()), rng.Float64(), centreRange
			}
			sites[i] = polar(radius, turn, reach)
		}
	}
}
