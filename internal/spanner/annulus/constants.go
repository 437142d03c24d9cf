package annulus

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/portable"
)

// MinStretch is the least stretch that the constructions take. It needs over 1,000
// cones, and a cell then has about nine million possible neighbours.
const MinStretch = 1.05

// constantsFor returns the least number of cones k, and then the least separation c,
// that prove the stretch t by Lemmas 3.4, 3.6 and 3.7. For an infinite t they are the
// limits of those conditions, under which |pr| < |pq| still holds strictly.
func constantsFor(t float64) (k, c int) {
	room := 1 - 1/t
	// This implies Lemma 3.6, which asks for k ≥ 25 and 2·sin(4π/k) ≤ room.
	cones := math.Ceil(16 * math.Pi / room)
	separation := max(math.Floor(3+2/portable.Sin(math.Pi/cones))+1, math.Ceil(2+2/room))
	for (8*math.Pi*(separation+1)/cones+6)/(separation-2) > room { // subcase 2a, corrected
		separation++
	}
	return int(cones), int(separation)
}
