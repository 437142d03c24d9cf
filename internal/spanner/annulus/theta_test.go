package annulus

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// ranksAlong returns each site's rank along a direction, in exact numbers.
func ranksAlong(sites []site, x, y float64) []int {
	written := func(v float64) *big.Rat {
		r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
		return r
	}
	places, order, ranks := make([]big.Rat, len(sites)), make([]int, len(sites)), make([]int, len(sites))
	for i, s := range sites {
		a, b := written(s.at[0].hi), written(s.at[1].hi)
		places[i].Add(a.Mul(a, written(x)), b.Mul(b, written(y)))
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return places[a].Cmp(&places[b]) })
	for rank, i := range order {
		ranks[i] = rank
	}
	return ranks
}

func TestThetaFindsTheFirstOfEachCone(t *testing.T) {
	theta := newTheta(math.Inf(1))
	alongBorder := layout{"along a border", func(i, _ int, _, _ float64) geom.Site {
		return polar(float64(i), firstBorder/(2*math.Pi), 1)
	}}
	for _, c := range append(brute.Cases(60, 4), alongBorder.make(60)) {
		if !c.Planar() {
			continue
		}
		sites, err := loadSites(t.Context(), c.Network().Tree, 0)
		if err != nil {
			t.Fatal(err)
		}
		across := func(border int) []int {
			sin, cos := portable.Sincos(theta.angle(float64(border % theta.cones)))
			return ranksAlong(sites, -sin, cos)
		}
		sweep := newThetaSweep(theta, sites)
		sweep.sortAcross(0)
		for cone := range theta.cones {
			sweep.findFirsts(cone)
			sin, cos := portable.Sincos(theta.angle(float64(cone) + 0.5))
			first, second, axis := across(cone), across(cone+1), ranksAlong(sites, cos, sin)
			for q, got := range sweep.first {
				want := none
				for p := range sites {
					if sites[p].reach > 0 && first[p] > first[q] && second[p] < second[q] && (want == none || axis[p] < axis[want]) {
						want = p
					}
				}
				if int(got) != want {
					t.Fatalf("%s: the first in cone %d of site %d is %d, want %d", c.Name, cone, q, got, want)
				}
			}
		}
	}
}
