package choose

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// Both bounds put a price on each row. Any prices give a true bound, which is computed in
// whole numbers; floating point only looks for good prices.

// fewest returns a number of columns that no cover is below, given one that suffices. A cover
// pays each price at least once, so it has at least
//
//	Σ prices − Σ over columns of max(0, the column's prices − 1).
func (m *matrix) fewest(enough int, b *budget) int64 {
	const one = 1 << 30 // prices are in fixed point
	start := make([]float64, len(m.weight))
	for c := range int32(m.columns.Len()) {
		for _, r := range m.columns.From(c) {
			start[r] = max(start[r], float64(len(m.columns.From(c))))
		}
	}
	for r, largest := range start {
		start[r] = one / largest
	}
	best := m.maximise(b, start, slices.Repeat([]int64{one}, len(start)), int64(enough)*one, one, func(cost []int64, prices int64, use func(int32)) int64 {
		for c, cost := range cost {
			if cost > one {
				prices -= cost - one
				use(int32(c))
			}
		}
		return prices
	})
	return (best + one - 1) / one
}

// most returns a weight that no count columns exceed, given one that they reach. With no
// price above its row's weight, they hold at most
//
//	Σ (weights − prices) + the prices of the count costliest columns.
func (m *matrix) most(count int, reached int64, b *budget) int64 {
	all := sum(m.weight)
	one := int64(1) << (50 - bits.Len64(uint64(all))) // so that sums of prices are exact as floats
	start, limit := make([]float64, len(m.weight)), make([]int64, len(m.weight))
	for r, weight := range m.weight {
		limit[r] = weight * one
		start[r] = float64(limit[r])
	}
	var costliest digraph.Queue
	// The weight that must be missed is a lower bound, as maximise wants.
	missed := m.maximise(b, start, limit, (all-reached)*one, one, func(cost []int64, prices int64, use func(int32)) int64 {
		costliest.Reset()
		for c, cost := range cost {
			if costliest.Len() == count {
				if _, least := costliest.Peek(); float64(cost) <= least {
					continue
				}
				costliest.Pop()
			}
			costliest.Push(int32(c), float64(cost)) // which is exact
		}
		for c := range costliest.All {
			prices = max(prices-cost[c], math.MinInt64/2)
			use(c)
		}
		return prices
	})
	return all - (missed+one-1)/one
}

// mostBySize returns the sum of the count largest weights, or limit if that is less.
func mostBySize(weights []int64, count int, limit int64) (bound int64) {
	sorted := slices.SortedFunc(slices.Values(weights), func(a, b int64) int { return cmp.Compare(b, a) })
	for _, weight := range sorted[:min(count, len(sorted))] {
		bound = min(bound+weight, limit)
	}
	return bound
}

// A relaxation returns a lower bound, given the prices of each column's rows and of all rows.
// It names the columns that it uses.
type relaxation func(cost []int64, prices int64, use func(column int32)) int64

// maximise returns the highest bound that it finds for prices from 0 to limit, and at least 0.
// It stops within one unit of target, which no bound exceeds.
//
// This is the volume algorithm: from the best prices so far, it raises those of the rows that
// the recent relaxations covered less than once, and lowers the others.
func (m *matrix) maximise(b *budget, centre []float64, limit []int64, target, unit int64, relax relaxation) int64 {
	const (
		memory = 0.95 // the old direction's share in the new one, which damps zigzags
		// A step's length is a share of the one that would reach target if the bound were linear. It
		// grows when the bound rises and shrinks after a run of failures, until it is too short to help.
		firstLength, minLength, maxLength = 0.1, 1e-5, 2
		growth, decay, failuresPerDecay   = 1.1, 0.66, 20
	)
	prices, cost := make([]int64, len(centre)), make([]int64, len(m.site))
	uses, direction := make([]int32, len(centre)), make([]float64, len(centre))
	best, failures := int64(math.MinInt64), 0
	step, length := 0.0, firstLength
	for round := 0; round == 0 || best <= target-unit && length > minLength && !b.spent(); round++ {
		for r := range prices {
			prices[r] = int64(min(max(centre[r]+float64(step*direction[r]), 0), float64(limit[r])))
		}
		for c := range cost {
			total := int64(0)
			for _, r := range m.columns.From(int32(c)) {
				total += prices[r]
			}
			cost[c] = total
		}
		b.spend(int(m.size()/2) + 4*(len(prices)+len(cost)))
		clear(uses)
		bound := relax(cost, sum(prices), func(c int32) {
			for _, r := range m.columns.From(c) {
				uses[r]++
			}
		})
		if bound > best {
			best, failures = bound, 0
			length = min(growth*length, maxLength)
			for r, price := range prices {
				centre[r] = float64(price)
			}
		} else {
			failures++
			if failures%failuresPerDecay == 0 {
				length *= decay
			}
		}
		keep, norm := min(memory, float64(round)/float64(round+1)), 0.0
		for r, d := range direction {
			d = float64(keep*d) + float64((1-keep)*float64(1-uses[r]))
			direction[r] = d
			if d < 0 && centre[r] > 0 || d > 0 && centre[r] < float64(limit[r]) {
				norm += float64(d * d)
			}
		}
		step = length * (float64(target) - float64(best)) / max(norm, 1e-6)
	}
	return max(best, 0)
}
