package choose

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// bySampling solves a problem whose lists would not fit. Each round lists the sets of a
// sample of the elements that are still bare, and chooses greedily until half of the sample
// is covered. Each sample is thus denser than the last, until one is complete. Then the
// chosen sets and as many rivals as fit are listed in full, for the local search.
//
// The sizes of the sets may be nil.
func (s *solver) bySampling(sizes *sizes) (sites []int32, bound int64) {
	random, all := rand.New(rand.NewPCG(1, 2)), sum(s.open)
	if bound = all; s.count != All && sizes != nil {
		bound = mostBySize(sizes.weight, s.count, all)
	}
	var chosen, rivals []int32
	for bare := s.open; sum(bare) > 0 && len(chosen) != s.count && s.ctx.Err() == nil; {
		m, complete := s.listSample(bare, random)
		limit, share := len(m.site), 0.5
		if s.count != All {
			limit = s.count - len(chosen)
		}
		if complete {
			share = 1
		}
		if chosen == nil {
			rivals = s.rivals(m, sizes)
			if s.count == All { // what covers all covers the sample
				enough := len(m.greedy(sequence(limit), limit, 1))
				bound = m.fewest(enough, newBudget(s.ctx, s.steps(m.size())/4, nil))
			}
		}
		known := len(sites)
		for _, set := range m.greedy(sequence(len(m.site)), limit, share) {
			chosen, sites = append(chosen, set), append(sites, m.site[set])
		}
		bare = s.model.without(bare, sites[known:])
		s.report(0.1 + float64(0.5*(1-float64(sum(bare))/float64(all))))
	}
	if sizes == nil || s.ctx.Err() != nil {
		return sites, bound
	}

	var sets []int32
	listed, room := make([]bool, len(s.model.site)), s.entries
	for _, set := range slices.Concat(chosen, rivals) {
		if !listed[set] {
			if room -= sizes.entries[set]; room < 0 {
				break
			}
			listed[set], sets = true, append(sets, set)
		}
	}
	if len(sets) < len(chosen) {
		return sites, bound
	}
	m, steps := s.listSets(sets, sizes.entries), s.steps(s.entries)/2
	start, b := sequence(len(chosen)), newBudget(s.ctx, steps, s.progress(0.6, steps))
	if s.ctx.Err() != nil {
		return nil, 0
	}
	if s.count == All {
		return m.sitesOf(m.shrink(start, bound, b)), bound
	}
	return m.sitesOf(m.anneal(start, min(bound, sum(m.weight)), b)), bound
}

// listSample returns the matrix of all sets and of as many bare elements as the budget
// allows. Heavy elements are the likelier to be in it, and the weights of the others are
// raised to make up for those left out; this is priority sampling.
func (s *solver) listSample(bare []int64, random *rand.Rand) (m *matrix, complete bool) {
	const stepsAnEntry, mostAtOnce = 16, 1024
	var queue digraph.Queue
	weight := func(e int32) int64 {
		if s.count == All {
			return 1
		}
		return bare[e]
	}
	for _, e := range positive(bare) {
		queue.Push(e, -float64(weight(e))*(1<<32)/float64(1+random.Uint64N(1<<32)))
	}
	m = &matrix{rows: lists{[]int64{0}, make([]int32, 0, s.entries)}, site: s.model.site}
	rows, steps := make([][]int32, mostAtOnce), make([]int64, mostAtOnce)
	// Each of these is a share of the budget. A batch is meant to use half of what is left.
	for used, work := 0.0, 0.0; queue.Len() > 0 && used < 0.98 && s.ctx.Err() == nil; {
		count := float64(len(m.weight))
		var batch []int32
		for range max(1, min(mostAtOnce, len(m.weight), queue.Len(), int(min(count*(1-used)/max(2*used, 1e-9), mostAtOnce)))) {
			e, _ := queue.Pop()
			batch, m.weight = append(batch, e), append(m.weight, weight(e))
		}
		s.each(len(batch), func(w *worker, i int) {
			before, row := w.steps(), rows[i][:0]
			w.reaching(batch[i], func(set int32) { row = append(row, set) })
			slices.Sort(row)
			rows[i], steps[i] = row, w.steps()-before
		})
		for i := range batch {
			m.rows.add(rows[i])
			work += float64(steps[i]) / (s.effort * float64(stepsAnEntry*s.entries))
		}
		used = max(work, float64(m.size())/float64(s.entries))
	}
	if queue.Len() > 0 && s.count != All {
		_, key := queue.Peek()
		for r := range m.weight {
			m.weight[r] = max(m.weight[r], int64(min(-key, 1<<weightBits)))
		}
	}
	m.columns = m.rows.transposed(len(m.site))
	return m, queue.Len() == 0
}

// rivals returns sets that may replace chosen ones: the largest of all, and then for one
// element of a sample after another the largest that is left.
func (s *solver) rivals(sample *matrix, sizes *sizes) []int32 {
	if sizes == nil {
		return nil
	}
	larger := func(a, b int32) int { return cmp.Or(cmp.Compare(sizes.weight[b], sizes.weight[a]), cmp.Compare(a, b)) }
	sets := slices.SortedFunc(slices.Values(sequence(len(sample.site))), larger)
	sets = sets[:min(len(sets), max(s.count, 0), 100)]
	taken := make([]bool, len(sample.site))
	for r := range sample.rows.len() {
		best := int32(-1)
		for _, set := range sample.rows.at(r) {
			if !taken[set] && (best < 0 || larger(set, best) < 0) {
				best = set
			}
		}
		if best >= 0 {
			taken[best], sets = true, append(sets, best)
		}
	}
	return sets
}
