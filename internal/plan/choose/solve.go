package choose

import (
	"cmp"
	"slices"
	"sync"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// At an effort of 1, the local search may take stepsPerEntry steps for each entry of the
// reduced matrix, and mostSteps in all. Reducing and bounding each get a quarter as many.
const (
	stepsPerEntry = 30_000
	mostSteps     = 2e9
)

// steps returns the work for the local search on a matrix of this size.
func (s *solver) steps(size int64) int64 {
	return int64(s.effort * min(stepsPerEntry*float64(size), mostSteps))
}

// progress returns a function that reports steps, out of total, as the rest of the run.
func (s *solver) progress(from float64, total int64) func(int64) {
	var mu sync.Mutex
	done := int64(0)
	return func(steps int64) {
		mu.Lock()
		defer mu.Unlock()
		done = min(done+steps, total)
		s.report(from + float64((1-from)*float64(done))/float64(total))
	}
}

// cover returns few columns that hold all rows, and a number that no such choice is below.
func (s *solver) cover(m *matrix) (columns []int32, bound int64) {
	r := reduce(m, true, newBudget(s.ctx, s.steps(m.size())/4, nil))
	pieces := slices.DeleteFunc(r.pieces(), func(p piece) bool {
		if len(p.columns) == 1 {
			columns = append(columns, p.columns[0])
			bound++
		}
		return len(p.columns) == 1
	})
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(b.size, a.size) })
	size := int64(0)
	for _, p := range pieces {
		size += p.size
	}
	steps := s.steps(size)
	report, number := s.progress(0.2, steps+steps/4), make([]int32, len(m.weight))
	found, bounds := make([][]int32, len(pieces)), make([]int64, len(pieces))
	_ = parallel.For(s.ctx, s.job.Threads, len(pieces), 1, func(_, i, _ int) { // the caller asks the context
		part := r.matrix(pieces[i], number)
		for row := range part.weight {
			part.weight[row] = 1
		}
		share := int64(float64(steps) * float64(part.size()) / float64(size))
		best := part.greedy(digraph.Vertices(len(part.site)), len(part.site), 1)
		bounds[i] = part.fewest(len(best), newBudget(s.ctx, share/4, report))
		found[i] = pick(part.site, part.shrink(best, bounds[i], newBudget(s.ctx, share, report)))
	})
	return append(columns, slices.Concat(found...)...), bound + sum(bounds)
}

// budgeted returns count columns that hold much weight, and a weight that none can exceed.
func (s *solver) budgeted(m *matrix) (columns []int32, bound int64) {
	r := reduce(m, false, newBudget(s.ctx, s.steps(m.size())/4, nil))
	part := r.matrix(r.whole(), make([]int32, len(m.weight)))
	steps := s.steps(part.size()) / 2
	report := s.progress(0.2, steps+steps/2)
	best := part.greedy(digraph.Vertices(len(part.site)), s.count, 1)
	bound = part.most(s.count, part.covered(best), newBudget(s.ctx, steps/2, report))
	if s.annealTwice {
		best = part.anneal(best, bound, firstPassHeat, newBudget(s.ctx, steps, nil))
	}
	columns = pick(part.site, part.anneal(best, bound, startHeat, newBudget(s.ctx, steps, report)))
	// A column that has become needless makes way for one that adds something.
	columns = m.greedy(columns, s.count, 1)
	columns = append(columns, m.without(columns).greedy(digraph.Vertices(len(m.site)), s.count-len(columns), 1)...)
	// The search for a cover is the better one at reaching the very last rows.
	if all := sum(m.weight); bound == all && m.covered(columns) < all {
		whole, _ := s.silent().cover(m)
		whole = m.greedy(whole, s.count, 1)
		if m.covered(whole) > m.covered(columns) {
			return whole, bound
		}
	}
	return columns, bound
}
