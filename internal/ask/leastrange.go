package ask

import (
	"context"
	"math"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// LeastRange asks how much range is enough. Its fields are those of [earshot.RangeGoal].
type LeastRange struct {
	From, To, Keep  Sites
	Reverse, Common bool
	Share           float64
	// Factors multiply, in turn, the common range that a user gives: a unit, and a scale.
	// The answer is then the least number to give.
	Factors []float64
}

// A LeastRangeAnswer is the answer to [LeastRange].
type LeastRangeAnswer struct{ earshot.LeastRange }

// A LeastRangeSummary has the value, and the link that decides it unless it is 0.
type LeastRangeSummary struct {
	Value  float64  `json:"value"`
	Source *string  `json:"source"`
	Target *string  `json:"target"`
	Length *float64 `json:"length"`
}

// Ask returns an [*earshot.NoRangeError] if no range is enough.
func (q LeastRange) Ask(ctx context.Context, n *Network) (a LeastRangeAnswer, err error) {
	if err := n.resolve(&q.From, &q.To, &q.Keep); err != nil {
		return a, err
	}
	goal := earshot.RangeGoal{From: q.From.Numbers, To: q.To.Numbers, Keep: q.Keep.Numbers, Reverse: q.Reverse, Common: q.Common, Share: q.Share}
	a.LeastRange, err = n.LeastRange(ctx, goal, n.threads(), n.step("Searching"))
	if q.Common {
		a.Value = q.beforeFactors(a.Value)
	}
	return a, err
}

// beforeFactors returns the least number that the factors turn into at least a range.
func (q LeastRange) beforeFactors(reach float64) float64 {
	lo, hi := uint64(0), math.Float64bits(math.MaxFloat64) // floats rank as their bits do
	for lo < hi {
		mid := lo + (hi-lo)/2
		product := math.Float64frombits(mid)
		for _, factor := range q.Factors {
			product = geom.Product(product, factor)
		}
		if product >= reach {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	return math.Float64frombits(lo)
}

func (a LeastRangeAnswer) Summary(n *Network) LeastRangeSummary {
	if a.Value == 0 {
		return LeastRangeSummary{}
	}
	return LeastRangeSummary{a.Value, new(n.ID(a.Source)), new(n.ID(a.Target)), &a.Length}
}
