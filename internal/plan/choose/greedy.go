package choose

import "github.com/earshot-graph/earshot/internal/space/digraph"

// greedy takes, from the given columns, each time the one that adds the most weight. It stops
// at limit columns, when a share of all the weight is covered, or when none adds anything.
func (m *matrix) greedy(columns []int32, limit int, share float64) (taken []int32) {
	covered := make([]bool, len(m.weight))
	gain := func(c int32) (weight int64) {
		for _, r := range m.columns.at(c) {
			if !covered[r] {
				weight += m.weight[r]
			}
		}
		return weight
	}
	var queue digraph.Queue // by a gain that may have fallen since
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
			taken, wanted = append(taken, c), wanted-now
			for _, r := range m.columns.at(c) {
				covered[r] = true
			}
		}
	}
	return taken
}

// covered returns the weight of the rows that some columns hold.
func (m *matrix) covered(columns []int32) (weight int64) {
	seen := make([]bool, len(m.weight))
	for _, c := range columns {
		for _, r := range m.columns.at(c) {
			if !seen[r] {
				seen[r], weight = true, weight+m.weight[r]
			}
		}
	}
	return weight
}
