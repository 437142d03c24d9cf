package reach

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
)

// The formula is that of docs/index-format.md.
func TestScaleFollowsTheFormat(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	gaps := []int32{0, 15, 16, math.MaxInt32}
	for range 10_000 {
		gaps = append(gaps, rng.Int32()>>rng.IntN(31))
	}
	for _, gap := range gaps {
		odd := 2*uint64(gap) + 1
		e := bits.Len64(odd) - 1
		if got, want := scale(gap), uint32(8*e+int(8*odd>>e)-8); got != want || got > scaleMask {
			t.Fatalf("gap %d has the scale %d, want %d", gap, got, want)
		}
		if got := scale(^gap); got <= scaleMask || got >= guard {
			t.Fatalf("gap %d has the scale %d", ^gap, got)
		}
	}
}

func TestPlacesAreSoundAndSettleMostPairs(t *testing.T) {
	pairs, settled := 0, 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 2))
		lists := randomLists(rng, 1+rng.IntN(400))
		o, err := condense(lists).Oracle(t.Context(), 1)
		if err != nil {
			t.Fatal(err)
		}
		for s, from := range o.Places {
			sink := true
			for target, hops := range brute.Hops(lists, int32(s)) {
				to := o.Places[target]
				proved, refuted := comparePlaces(from, to)
				if proved != 0 && hops < 0 || refuted != 0 && hops >= 0 || proved|refuted == 0 && from.Order <= to.Order {
					t.Fatalf("seed %d: %d to %d takes %d hops, but is proved by %x and refuted by %x", seed, s, target, hops, proved, refuted)
				}
				pairs, settled = pairs+1, settled+int(oneIf(proved|refuted != 0))
				sink = sink && (hops < 0 || from.Order == to.Order)
			}
			if o.IsSink(s) != sink {
				t.Fatalf("seed %d: IsSink(%d) should be %t", seed, s, sink)
			}
		}
	}
	if settled < pairs*3/4 { // the order alone settles about half
		t.Errorf("%d of %d pairs are settled", settled, pairs)
	}
}

func TestMissingSitesReachNothing(t *testing.T) {
	for _, lists := range []brute.Lists{{}, {{1}, {0}}} {
		o, err := condense(lists).Oracle(t.Context(), 1)
		if err != nil {
			t.Fatal(err)
		}
		answers := []bool{true, true, true}
		if o.ReachesEach(answers, [][2]int{{-1, 0}, {0, 2}, {2, 2}}); slices.Contains(answers, true) {
			t.Errorf("%d sites: the answers are %v", len(lists), answers)
		}
	}
}
