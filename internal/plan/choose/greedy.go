package choose

import (
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// greedy takes, from the given columns, each time the one that adds the most weight. It stops
// at limit columns, when a share of all the weight is covered, or when none adds anything.
func (m *matrix) greedy(columns []int32, limit int, share float64) (taken []int32) {
	covered := make([]bool, len(m.weight))
	gain := func(c int32) (weight int64) {
		for _, r := range m.columns.From(c) {
			if !covered[r] {
				weight += m.weight[r]
			}
		}
		return weight
	}
	var queue digraph.Queue // by a gain that may have fallen since
	queue.Grow(len(columns))
	for _, c := range columns {
		queue.Push(c, -float64(gain(c)))
	}
	for wanted := float64(share * float64(sum(m.weight))); queue.Len() > 0 && len(taken) < limit && wanted > 0; {
		c, key := queue.Pop()
		switch now := float64(gain(c)); {
		case now == 0:
		case now < -key:
			queue.Push(c, -now)
		default:
			taken = append(taken, c)
			wanted -= now
			for _, r := range m.columns.From(c) {
				covered[r] = true
			}
		}
	}
	return taken
}

// without returns the matrix in which the rows that some columns hold weigh nothing.
func (m *matrix) without(columns []int32) *matrix {
	rest := *m
	rest.weight = slices.Clone(m.weight)
	for _, c := range columns {
		for _, r := range m.columns.From(c) {
			rest.weight[r] = 0
		}
	}
	return &rest
}

// covered returns the weight of the rows that some columns hold.
func (m *matrix) covered(columns []int32) int64 {
	return sum(m.weight) - sum(m.without(columns).weight)
}
