package choose

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// An intSet is a set of numbers below a limit, in no order.
type intSet struct {
	items []int32
	place []int32 // by number: one more than its place in items, or 0
}

func (b *intSet) has(i int32) bool { return b.place[i] != 0 }

func (b *intSet) add(i int32) {
	b.items = append(b.items, i)
	b.place[i] = int32(len(b.items))
}

func (b *intSet) remove(i int32) {
	last := b.items[len(b.items)-1]
	b.items[b.place[i]-1], b.place[last] = last, b.place[i]
	b.items = b.items[:len(b.items)-1]
	b.place[i] = 0
}

// A search improves a choice of columns by swapping one for another.
type search struct {
	*matrix
	*budget
	random *rand.Rand

	chosen, uncovered intSet  // columns, and the rows that none of them holds
	cover             []cover // by row
	missed            int64   // the weight of the uncovered rows
	// score is the weight that a chosen column alone holds, or that another would add.
	score []int64
	moved []int64 // by column: the last move that added or removed it
	moves int64

	changed intSet // the columns in which chosen differs from the best choice
	// Scratch for bestSwap, 0 between uses: by chosen column, what only it and the new one hold.
	overlap     []int64
	overlapping []int32 // the columns that have some
}

// A cover says how a row is held.
type cover struct {
	weight  int64
	holders int32 // how many chosen columns hold it
	which   int32 // their numbers, combined by exclusive or
}

func newSearch(m *matrix, start []int32, b *budget) *search {
	columns := len(m.site)
	s := &search{
		matrix: m, budget: b, random: rand.New(rand.NewPCG(1, 1)), moves: tabu,
		chosen: intSet{place: make([]int32, columns)}, changed: intSet{place: make([]int32, columns)}, uncovered: intSet{place: make([]int32, len(m.weight))},
		cover: make([]cover, len(m.weight)), score: make([]int64, columns), moved: make([]int64, columns), overlap: make([]int64, columns),
	}
	for r, weight := range m.weight {
		s.uncovered.add(int32(r))
		s.raise(int32(r), weight)
	}
	for _, c := range start {
		s.flip(c)
	}
	s.keepAsBest()
	return s
}

// raise adds to the weight of an uncovered row.
func (s *search) raise(r int32, weight int64) {
	s.cover[r].weight += weight
	s.shift(r, weight)
}

// shift records that a row has become uncovered, or with a negative weight that it no longer is.
func (s *search) shift(r int32, weight int64) {
	s.missed += weight
	for _, c := range s.rows.From(r) {
		s.score[c] += weight
	}
	s.spend(len(s.rows.From(r)))
}

// flip adds a column to the choice, or removes it.
func (s *search) flip(c int32) {
	score, adding := s.score[c], !s.chosen.has(c)
	for _, r := range s.columns.From(c) {
		row := &s.cover[r]
		if adding {
			row.holders++
			if row.holders == 1 {
				s.uncovered.remove(r)
				s.shift(r, -row.weight)
			} else if row.holders == 2 {
				s.score[row.which] -= row.weight
			}
		} else {
			row.holders--
			if row.holders == 0 {
				s.uncovered.add(r)
				s.shift(r, row.weight)
			} else if row.holders == 1 {
				s.score[row.which^c] += row.weight
			}
		}
		row.which ^= c
	}
	s.score[c] = score
	s.moved[c] = s.moves
	s.spend(len(s.columns.From(c)))
	s.chosen.toggle(c)
	s.changed.toggle(c)
}

func (b *intSet) toggle(i int32) {
	if b.has(i) {
		b.remove(i)
	} else {
		b.add(i)
	}
}

func (s *search) keepAsBest() {
	for len(s.changed.items) > 0 {
		s.changed.remove(s.changed.items[0])
	}
}

func (s *search) best() []int32 {
	return slices.DeleteFunc(digraph.Vertices(len(s.site)), func(c int32) bool { return s.chosen.has(c) == s.changed.has(c) })
}

const (
	// tabu is the number of moves for which a column stays as it was put, so that the next cannot undo one.
	tabu = 2
	// mostTried is the most columns that one move considers, to add or to remove.
	mostTried = 128
	// moveSteps is charged for each move, so that tiny matrices spend their budget too.
	moveSteps = 32
	// startHeat is the most that annealing accepts to lose at first, as a share of a small column's weight.
	startHeat = 0.1
	// firstPassHeat is the same for the pass that [Query.AnnealTwice] adds.
	firstPassHeat = 0.8
)

func (s *search) free(c int32) bool { return s.moves-s.moved[c] >= tabu }

// sample returns a run of columns from a random place, or all if they are few.
func (s *search) sample(columns []int32) []int32 {
	if spare := len(columns) - mostTried; spare > 0 {
		return columns[min(max(s.random.IntN(len(columns)+mostTried)-mostTried, 0), spare):][:mostTried]
	}
	return columns
}

// cheapest returns a chosen column that holds little alone, if possible one that is free to move.
func (s *search) cheapest() int32 {
	tried := s.sample(s.chosen.items)
	s.spend(2 * len(tried))
	best := tried[0]
	for _, c := range tried[1:] {
		if s.free(c) && (!s.free(best) || s.score[c] < s.score[best] || s.score[c] == s.score[best] && s.moved[c] < s.moved[best]) {
			best = c
		}
	}
	return best
}

// A swap adds one column and removes another.
type swap struct {
	in, out int32
	gain    int64
}

// bestSwap returns the best swap that covers a random uncovered row. Its gain is the least
// int64 if none is allowed.
func (s *search) bestSwap() swap {
	s.moves++
	s.spend(moveSteps)
	best, cheapest, ties := swap{gain: math.MinInt64}, s.cheapest(), 0
	for _, in := range s.sample(s.rows.From(s.uncovered.items[s.random.IntN(len(s.uncovered.items))])) {
		if !s.free(in) {
			continue
		}
		// What a chosen column alone holds is no loss if the new one holds it too.
		s.overlapping = append(s.overlapping[:0], cheapest)
		for _, r := range s.columns.From(in) {
			if row := &s.cover[r]; row.holders == 1 {
				if s.overlap[row.which] == 0 && row.which != cheapest {
					s.overlapping = append(s.overlapping, row.which)
				}
				s.overlap[row.which] += row.weight
			}
		}
		s.spend(len(s.columns.From(in)) + 2*len(s.overlapping))
		for _, out := range s.overlapping {
			gain := s.score[in] - s.score[out] + s.overlap[out]
			s.overlap[out] = 0
			if gain < best.gain || !s.free(out) {
				continue
			}
			ties++
			if gain > best.gain {
				ties = 1
			}
			if ties == 1 || s.random.IntN(ties) == 0 {
				best = swap{in, out, gain}
			}
		}
	}
	return best
}

// shrink returns a cover that is no larger than start. Whenever it has a cover, it removes
// a column and swaps until it has one again. Rows that stay uncovered grow heavier, so that the
// search leaves any local optimum.
func (m *matrix) shrink(start []int32, bound int64, b *budget) []int32 {
	if int64(len(start)) <= bound {
		return start
	}
	s := newSearch(m, start, b)
	for _, c := range slices.Backward(start) {
		if s.score[c] == 0 {
			s.flip(c)
		}
	}
	for {
		if len(s.uncovered.items) == 0 {
			s.keepAsBest()
			if int64(len(s.chosen.items)) <= max(bound, 1) {
				return s.best()
			}
			s.flip(s.cheapest())
			continue
		}
		if s.spent() {
			return s.best()
		}
		move := s.bestSwap()
		if move.gain == math.MinInt64 {
			continue
		}
		s.flip(move.in)
		s.flip(move.out)
		if move.gain <= 0 {
			for _, r := range s.uncovered.items {
				s.raise(r, 1)
			}
		}
	}
}

// anneal returns as many columns as start, with no less weight. It takes swaps that lose
// weight too, but less and less.
func (m *matrix) anneal(start []int32, bound int64, heat float64, b *budget) []int32 {
	s, all := newSearch(m, start, b), sum(m.weight)
	heat *= float64(s.score[s.cheapest()] + all/int64(len(m.weight)))
	for least := s.missed; all-least < bound && !s.spent(); {
		move := s.bestSwap()
		if float64(move.gain) >= -heat*s.share()*s.random.Float64() {
			s.flip(move.in)
			s.flip(move.out)
			if s.missed < least {
				least = s.missed
				s.keepAsBest()
			}
		}
	}
	return s.best()
}
