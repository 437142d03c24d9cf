package choose

import (
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// lists holds rising lists of numbers, end to end.
type lists struct {
	start []int64
	items []int32
}

func (l *lists) len() int32 { return int32(len(l.start) - 1) }

func (l *lists) at(i int32) []int32 { return l.items[l.start[i]:l.start[i+1]] }

func (l *lists) add(items []int32) {
	l.items = append(l.items, items...)
	l.start = append(l.start, int64(len(l.items)))
}

// transposed lists, for each number below n, the lists that hold it. It puts them in
// room, which is as long as the items.
func (l *lists) transposed(n int, room []int32) lists {
	t := lists{make([]int64, n+1), room}
	for _, item := range l.items {
		t.start[item]++
	}
	for i := range n {
		t.start[i+1] += t.start[i]
	}
	for i := l.len() - 1; i >= 0; i-- {
		for _, item := range l.at(i) {
			t.start[item]--
			t.items[t.start[item]] = i
		}
	}
	return t
}

// A matrix lists some sets, its columns, and some elements, its rows. No row is empty.
type matrix struct {
	columns, rows lists
	weight        []int64 // by row
	site          []int32 // by column
}

func (m *matrix) size() int64 { return int64(len(m.rows.items)) }

// room returns space for the items of one side of a matrix. Each matrix that the solver lists
// takes the place of the last.
func (s *solver) room(side int, items int64) []int32 {
	if int64(cap(s.items[side])) < items {
		s.items[side] = make([]int32, items, items+items/16)
	}
	return s.items[side][:items]
}

// A worker is one thread's walker.
type worker struct{ walker }

// sizes holds, for each set, the number and the weight of its open elements.
type sizes struct{ entries, weight []int64 }

// measure returns the size of every set, or nil if a sample says that this takes too long.
func (s *solver) measure() *sizes {
	const sample, stepsAnEntry = 64, 64
	site, w := s.model.site, s.walkers.Get(0)
	before, allowed := w.steps(), float64(stepsAnEntry*s.entries)*max(s.effort, 1)*sample/float64(len(site))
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
	s.each(len(site), func(w *worker, set int) {
		var entries, weight int64
		w.reached(site[set], func(lo, hi int32) {
			entries, weight = entries+running.entries[hi]-running.entries[lo], weight+running.weight[hi]-running.weight[lo]
		})
		each.entries[set], each.weight[set] = entries, weight
	})
	if s.ctx.Err() != nil {
		return nil
	}
	return each
}

// each calls body for the numbers below n on every thread, until the context ends.
func (s *solver) each(n int, body func(w *worker, i int)) {
	_ = parallel.For(s.ctx, s.job.Threads, n, 16, func(id, lo, hi int) { // the caller asks the context
		for i := lo; i < hi; i++ {
			body(s.walkers.Get(id), i)
		}
	})
}

// listSets returns the matrix of some sets, given how many open elements each set has.
// Its rows are the open elements that they hold.
func (s *solver) listSets(sets []int32, entries []int64) *matrix {
	m := &matrix{columns: lists{start: make([]int64, len(sets)+1)}}
	for c, set := range sets {
		m.columns.start[c+1], m.site = m.columns.start[c]+entries[set], append(m.site, s.model.site[set])
	}
	m.columns.items = s.room(0, m.columns.start[len(sets)])
	s.each(len(sets), func(w *worker, c int) {
		column := m.columns.at(int32(c))[:0]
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
	for _, e := range m.columns.items {
		row[e] = 1
	}
	for e, held := range row {
		if row[e] = int32(len(m.weight)); held != 0 {
			m.weight = append(m.weight, s.open[e])
		}
	}
	for i, e := range m.columns.items {
		m.columns.items[i] = row[e]
	}
	m.rows = m.columns.transposed(len(m.weight), s.room(1, int64(len(m.columns.items))))
	return m
}
