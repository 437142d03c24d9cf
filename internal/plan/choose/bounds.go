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
	const one = 1 << 30
	start := make([]float64, len(m.weight))
	for c := range m.columns.len() {
		for _, r := range m.columns.at(c) {
			start[r] = max(start[r], float64(len(m.columns.at(c))))
		}
	}
	for r, largest := range start {
		start[r] = one / largest
	}
	best := m.climb(b, start, slices.Repeat([]int64{one}, len(start)), int64(enough)*one, one, func(cost []int64, prices int64, use func(int32)) int64 {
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
//	Σ (weights − prices) + the prices of the count dearest columns.
func (m *matrix) most(count int, reached int64, b *budget) int64 {
	all := sum(m.weight)
	one := int64(1) << (50 - bits.Len64(uint64(all)))
	start, limit := make([]float64, len(m.weight)), make([]int64, len(m.weight))
	for r, weight := range m.weight {
		limit[r] = weight * one
		start[r] = float64(limit[r])
	}
	var dearest digraph.Queue
	// The weight that must be missed is a lower bound, as climb wants.
	missed := m.climb(b, start, limit, (all-reached)*one, one, func(cost []int64, prices int64, use func(int32)) int64 {
		dearest.Reset()
		for c, cost := range cost {
			if dearest.Len() == count {
				if _, least := dearest.Peek(); float64(cost) <= least {
					continue
				}
				dearest.Pop()
			}
			dearest.Push(int32(c), float64(cost)) // which is exact
		}
		for c := range dearest.All {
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

// climb returns the highest bound that it finds for prices from 0 to limit, and at least 0.
// It stops within one unit of target, which no bound exceeds.
//
// This is the volume algorithm: from the best prices so far, it raises those of the rows that
// the recent relaxations covered less than once, and lowers the others.
func (m *matrix) climb(b *budget, centre []float64, limit []int64, target, unit int64, relax relaxation) int64 {
	const memory, patience = 0.95, 20
	prices, cost := make([]int64, len(centre)), make([]int64, len(m.site))
	uses, direction := make([]int32, len(centre)), make([]float64, len(centre))
	best, step, length, failures := int64(math.MinInt64), 0.0, 0.1, 0
	for round := 0; round == 0 || best <= target-unit && length > 1e-5 && !b.spent(); round++ {
		for r := range prices {
			prices[r] = int64(min(max(centre[r]+float64(step*direction[r]), 0), float64(limit[r])))
		}
		for c := range cost {
			total := int64(0)
			for _, r := range m.columns.at(int32(c)) {
				total += prices[r]
			}
			cost[c] = total
		}
		b.spend(int(m.size()/2) + 4*(len(prices)+len(cost)))
		clear(uses)
		bound := relax(cost, sum(prices), func(c int32) {
			for _, r := range m.columns.at(c) {
				uses[r]++
			}
		})
		if bound > best {
			best, length, failures = bound, min(1.1*length, 2), 0
			for r, price := range prices {
				centre[r] = float64(price)
			}
		} else if failures++; failures%patience == 0 {
			length *= 0.66
		}
		keep, norm := min(memory, float64(round)/float64(round+1)), 0.0
		for r, d := range direction {
			d = float64(keep*d) + float64((1-keep)*float64(1-uses[r]))
			if direction[r] = d; d < 0 && centre[r] > 0 || d > 0 && centre[r] < float64(limit[r]) {
				norm += float64(d * d)
			}
		}
		step = length * (float64(target) - float64(best)) / max(norm, 1e-6)
	}
	return max(best, 0)
}
