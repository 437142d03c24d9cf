package choose

import (
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// A matrix lists some sets, its columns, and some elements, its rows. No row is empty.
type matrix struct {
	columns, rows *digraph.Graph // each lists its entries in rising order
	weight        []int64        // by row
	site          []int32        // by column
}

func (m *matrix) size() int64 { return int64(len(m.rows.Target)) }

// buffer returns space for the items of one side of a matrix. Each matrix that the solver lists
// takes the place of the last.
func (s *solver) buffer(side int, items int64) []int32 {
	if int64(cap(s.items[side])) < items {
		s.items[side] = make([]int32, items, items+items/16) // the next may be a little larger
	}
	return s.items[side][:items]
}

// sizes holds, for each set, the number and the weight of its open elements.
type sizes struct{ entries, weight []int64 }

// measure returns the size of every set, or nil if a sample says that this takes too long.
func (s *solver) measure() *sizes {
	const sample = 64        // sets
	const stepsPerEntry = 64 // of the largest matrix: the budget for measuring all sets
	site, w := s.model.site, *s.walkers.Get(0)
	before, allowed := w.steps(), float64(stepsPerEntry*s.entries)*max(s.effort, 1)*sample/float64(len(site))
	for i := range int64(sample) {
		w.reached(site[i*int64(len(site))/sample], func(_, _ int32) {})
		if float64(w.steps()-before) > allowed || s.ctx.Err() != nil {
			return nil
		}
	}
	running := sizes{make([]int64, len(s.open)+1), make([]int64, len(s.open)+1)}
	for e, weight := range s.open {
		running.entries[e+1], running.weight[e+1] = running.entries[e]+min(weight, 1), running.weight[e]+weight
	}
	each := &sizes{make([]int64, len(site)), make([]int64, len(site))}
	s.each(len(site), func(w walker, set int) {
		var entries, weight int64
		w.reached(site[set], func(lo, hi int32) {
			entries += running.entries[hi] - running.entries[lo]
			weight += running.weight[hi] - running.weight[lo]
		})
		each.entries[set], each.weight[set] = entries, weight
	})
	if s.ctx.Err() != nil {
		return nil
	}
	return each
}

// each calls body for the numbers below n on every thread, until the context ends.
func (s *solver) each(n int, body func(w walker, i int)) {
	_ = parallel.For(s.ctx, s.job.Threads, n, 16, func(id, lo, hi int) { // the caller asks the context
		for i := lo; i < hi; i++ {
			body(*s.walkers.Get(id), i)
		}
	})
}

// listSets returns the matrix of some sets, given how many open elements each set has.
// Its rows are the open elements that they hold.
func (s *solver) listSets(sets []int32, entries []int64) *matrix {
	m := &matrix{columns: &digraph.Graph{Start: make([]int64, len(sets)+1)}}
	for c, set := range sets {
		m.columns.Start[c+1] = m.columns.Start[c] + entries[set]
		m.site = append(m.site, s.model.site[set])
	}
	m.columns.Target = s.buffer(0, m.columns.Start[len(sets)])
	s.each(len(sets), func(w walker, c int) {
		column := m.columns.From(int32(c))[:0]
		w.reached(m.site[c], func(lo, hi int32) {
			for e := lo; e < hi; e++ {
				if s.open[e] > 0 {
					column = append(column, e)
				}
			}
		})
		slices.Sort(column)
	})
	row := make([]int32, len(s.open))
	for _, e := range m.columns.Target {
		row[e] = 1
	}
	for e, held := range row {
		row[e] = int32(len(m.weight))
		if held != 0 {
			m.weight = append(m.weight, s.open[e])
		}
	}
	for i, e := range m.columns.Target {
		m.columns.Target[i] = row[e]
	}
	m.rows = m.columns.Transpose(len(m.weight), s.buffer(1, int64(len(m.columns.Target))))
	return m
}
