package choose

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// A sampler solves a problem whose lists would not fit.
type sampler struct {
	*solver
	sizes      *sizes // may be nil
	random     *rand.Rand
	chosen     []int32 // sets
	candidates []int32 // sets that may replace them
	bound      int64
	queue      digraph.Queue // scratch
}

// bySampling chooses from samples, improves the choice, and spends any count that this frees.
func (s *solver) bySampling(sizes *sizes) (sites []int32, bound int64) {
	p := &sampler{solver: s, sizes: sizes, random: rand.New(rand.NewPCG(1, 2))}
	if s.count != All {
		p.bound = sum(s.open)
		if sizes != nil {
			p.bound = mostBySize(sizes.weight, s.count, p.bound)
		}
	}
	p.extend()
	if sizes != nil && s.ctx.Err() == nil {
		p.improve()
		p.extend()
	}
	return pick(s.model.site, p.chosen), p.bound
}

// extend chooses sets until the count or the demand is used up. Each round lists a sample of
// the elements that are still uncovered, and chooses greedily until half of it is covered. Each
// sample is thus denser than the last, until one is complete.
func (s *sampler) extend() {
	uncovered, all := s.model.without(s.open, pick(s.model.site, s.chosen)), sum(s.open)
	for sum(uncovered) > 0 && len(s.chosen) != s.count && s.ctx.Err() == nil {
		m, complete := s.listSample(uncovered)
		if s.candidates == nil && s.sizes != nil {
			s.findCandidates(m)
		}
		sets, share := digraph.Vertices(len(m.site)), 0.5
		if complete {
			share = 1
		}
		// A cover of all is a cover of any sample, so a sample's bound holds.
		switch {
		case s.count != All:
			sets = m.greedy(sets, s.count-len(s.chosen), share)
		case complete:
			var bound int64
			sets, bound = s.silent().cover(m)
			s.bound = max(s.bound, bound)
		default:
			enough := len(m.greedy(sets, len(sets), 1))
			s.bound = max(s.bound, m.fewest(enough, newBudget(s.ctx, s.steps(m.size())/8, nil)))
			sets = m.greedy(sets, len(sets), share)
		}
		s.chosen = append(s.chosen, sets...)
		uncovered = s.model.without(uncovered, pick(s.model.site, sets))
		s.report(0.1 + float64(0.5*(1-float64(sum(uncovered))/float64(all))))
	}
}

// improve runs the local search on the chosen sets and as many candidates as fit, listed in full.
func (s *sampler) improve() {
	var sets []int32
	listed, room := make([]bool, len(s.model.site)), s.entries
	for _, set := range slices.Concat(s.chosen, s.candidates) {
		if !listed[set] {
			room -= s.sizes.entries[set]
			if room < 0 {
				break
			}
			listed[set] = true
			sets = append(sets, set)
		}
	}
	if len(sets) < len(s.chosen) {
		return
	}
	m, steps := s.listSets(sets, s.sizes.entries), s.steps(s.entries)/2
	if s.ctx.Err() != nil {
		return
	}
	columns, b := digraph.Vertices(len(s.chosen)), newBudget(s.ctx, steps, s.progress(0.6, steps))
	if s.count == All {
		columns = m.shrink(columns, s.bound, b)
	} else {
		columns = m.anneal(columns, min(s.bound, sum(m.weight)), startHeat, b)
	}
	s.chosen = pick(sets, m.greedy(columns, len(columns), 1))
}

// listSample returns the matrix of all sets and of as many uncovered elements as the budget
// allows. Heavy elements are the likelier to be in it, and the weights of the others are
// raised to make up for those left out; this is priority sampling.
func (s *sampler) listSample(uncovered []int64) (m *matrix, complete bool) {
	const (
		stepsPerEntry = 16   // of the largest matrix: the budget for listing a sample
		mostAtOnce    = 1024 // elements in a batch, which the threads share
		nearlyFull    = 0.98 // of the budget; beyond it batches would be tiny
	)
	queue := &s.queue
	queue.Reset()
	queue.Grow(len(uncovered))
	weight := func(e int32) int64 {
		if s.count == All {
			return 1
		}
		return uncovered[e]
	}
	for e := range int32(len(uncovered)) {
		if uncovered[e] > 0 {
			queue.Push(e, -float64(weight(e))*(1<<32)/float64(1+s.random.Uint64N(1<<32)))
		}
	}
	m = &matrix{rows: &digraph.Graph{Start: []int64{0}, Target: s.buffer(0, s.entries)[:0]}, site: s.model.site}
	rows, steps := make([][]int32, mostAtOnce), make([]int64, mostAtOnce)
	// A round takes several steps for each element anyway, so less work would only add rounds.
	allowed := max(s.effort*float64(stepsPerEntry*s.entries), float64(stepsPerEntry*len(uncovered)))
	// Each of these is a share of the budget. A batch is meant to use half of what is left.
	for used, work := 0.0, 0.0; queue.Len() > 0 && used < nearlyFull && s.ctx.Err() == nil; {
		count := float64(len(m.weight))
		var batch []int32
		for range max(1, min(mostAtOnce, len(m.weight), queue.Len(), int(min(count*(1-used)/max(2*used, 1e-9), mostAtOnce)))) {
			e, _ := queue.Pop()
			batch, m.weight = append(batch, e), append(m.weight, weight(e))
		}
		s.each(len(batch), func(w walker, i int) {
			before, row := w.steps(), rows[i][:0]
			w.reaching(batch[i], func(set int32) { row = append(row, set) })
			slices.Sort(row)
			rows[i] = row
			steps[i] = w.steps() - before
		})
		for i := range batch {
			m.rows.Append(rows[i])
			work += float64(steps[i]) / allowed
		}
		used = max(work, float64(m.size())/float64(s.entries))
	}
	if queue.Len() > 0 && s.count != All {
		_, key := queue.Peek()
		for r := range m.weight {
			m.weight[r] = max(m.weight[r], int64(min(-key, 1<<weightBits)))
		}
	}
	m.columns = m.rows.Transpose(len(m.site), s.buffer(1, m.size()))
	return m, queue.Len() == 0
}

// findCandidates takes the largest sets of all, and then for one element of a sample after
// another the largest that is left.
func (s *sampler) findCandidates(sample *matrix) {
	const mostLargest = 100 // the largest sets tend to overlap, so more would add little
	weight := s.sizes.weight
	larger := func(a, b int32) int { return cmp.Or(cmp.Compare(weight[b], weight[a]), cmp.Compare(a, b)) }
	sets := slices.SortedFunc(slices.Values(digraph.Vertices(len(sample.site))), larger)
	sets = sets[:min(len(sets), max(s.count, 0), mostLargest)]
	taken := make([]bool, len(sample.site))
	for r := range int32(sample.rows.Len()) {
		best := int32(-1)
		for _, set := range sample.rows.From(r) {
			if !taken[set] && (best < 0 || larger(set, best) < 0) {
				best = set
			}
		}
		if best >= 0 {
			taken[best] = true
			sets = append(sets, best)
		}
	}
	s.candidates = sets
}
