package choose

import (
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// The two weights round to the same number of units.
func TestRoundedWeightsProveNoOptimum(t *testing.T) {
	const light, heavy = 1e13 + 0.1, 1e13 + 0.2
	c := brute.Case{Sites: []geom.Site{{Range: 1}, {X: 10, Range: 1}}}
	for _, weights := range [][]float64{{light, heavy}, {heavy, light}} {
		q := Query{Demand: []geom.Point{{}, {X: 10}}, Weights: weights, Hops: 1, Count: 1, Effort: 1}
		for _, entries := range budgets {
			if r, err := run(t.Context(), c.Network(), q, entries); err != nil || r.Bound < heavy || r.Optimal && r.Reached < heavy {
				t.Errorf("got %+v, %v; but one site reaches %f", r, err, heavy)
			}
		}
	}
}
