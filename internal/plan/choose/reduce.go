package choose

import (
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// A side is the rows or the columns of a matrix that is being reduced.
type side struct {
	*digraph.Graph
	size    []int32 // the live entries of each list
	live    []bool
	waiting []bool
	queue   []int32 // lists that have shrunk, and so may lie within another
	other   *side
}

// A reduction is a matrix without some rows and columns that make no difference to the best answer.
type reduction struct {
	m             *matrix
	rows, columns side
	budget        *budget
}

// reduce drops each column that lies within another. If all rows must be covered, it also
// drops each row that is covered whenever some other is. It goes on while the budget lasts.
func reduce(m *matrix, coverAll bool, b *budget) *reduction {
	r := &reduction{m, newSide(m.rows), newSide(m.columns), b}
	r.rows.other, r.columns.other = &r.columns, &r.rows
	for !b.spent() {
		c, ok := r.columns.next()
		if ok {
			if r.columns.size[c] == 0 {
				r.columns.drop(c)
			}
			r.supersets(&r.columns, c, func(int32) { r.columns.drop(c) })
			continue
		}
		row, ok := r.rows.next()
		if !ok || !coverAll {
			break
		}
		r.supersets(&r.rows, row, r.rows.drop)
	}
	return r
}

func newSide(l *digraph.Graph) side {
	n := l.Len()
	s := side{Graph: l, size: make([]int32, n), live: slices.Repeat([]bool{true}, n), waiting: slices.Repeat([]bool{true}, n), queue: digraph.Vertices(n)}
	for i := range s.size {
		s.size[i] = int32(len(l.From(int32(i))))
	}
	// Short lists are the quickest to test, and the likeliest to lie within others.
	slices.SortStableFunc(s.queue, func(a, b int32) int { return int(s.size[a] - s.size[b]) })
	return s
}

func (s *side) next() (i int32, ok bool) {
	for len(s.queue) > 0 {
		i, s.queue = s.queue[0], s.queue[1:]
		s.waiting[i] = false
		if s.live[i] {
			return i, true
		}
	}
	return 0, false
}

func (s *side) drop(i int32) {
	s.live[i] = false
	o := s.other
	for _, j := range s.From(i) {
		o.size[j]--
		if o.live[j] && !o.waiting[j] {
			o.waiting[j] = true
			o.queue = append(o.queue, j)
		}
	}
}

// supersets calls found with each other live list that has all the live entries of list i,
// for as long as that list lives.
func (r *reduction) supersets(s *side, i int32, found func(int32)) {
	const lookUpSteps = 8 // a binary search in a list
	entries := s.other.alive(nil, s.From(i))
	r.budget.spend(len(s.From(i)))
	if len(entries) == 0 {
		return
	}
	rarest := slices.MinFunc(entries, func(a, b int32) int { return int(s.other.size[a] - s.other.size[b]) })
	r.budget.spend(len(s.other.From(rarest)))
	for _, j := range s.other.From(rarest) {
		if !s.live[i] || j == i || !s.live[j] || s.size[j] < s.size[i] {
			continue
		}
		missing := slices.IndexFunc(entries, func(e int32) bool {
			r.budget.spend(lookUpSteps)
			_, has := slices.BinarySearch(s.From(j), e)
			return !has
		})
		if missing < 0 {
			found(j)
		} else { // the next list is likely to lack it too
			entries[0], entries[missing] = entries[missing], entries[0]
		}
	}
}

// alive appends those of some lists that are live.
func (s *side) alive(dst, some []int32) []int32 {
	for _, i := range some {
		if s.live[i] {
			dst = append(dst, i)
		}
	}
	return dst
}

// A piece is some live rows and columns, each in rising order.
type piece struct {
	rows, columns []int32
	size          int64
}

// whole returns all that is left as one piece.
func (r *reduction) whole() piece {
	return piece{rows: r.rows.alive(nil, digraph.Vertices(len(r.rows.live))), columns: r.columns.alive(nil, digraph.Vertices(len(r.columns.live)))}
}

// pieces splits what is left into parts that share no row or column.
func (r *reduction) pieces() (all []piece) {
	freeRows, freeColumns := slices.Clone(r.rows.live), slices.Clone(r.columns.live)
	take := func(dst, some []int32, free []bool) []int32 {
		for _, i := range some {
			if free[i] {
				free[i] = false
				dst = append(dst, i)
			}
		}
		return dst
	}
	for first := range int32(r.rows.Len()) {
		p := piece{rows: take(nil, []int32{first}, freeRows)}
		for i := 0; i < len(p.rows); i++ {
			known := len(p.columns)
			p.columns = take(p.columns, r.rows.From(p.rows[i]), freeColumns)
			p.size = p.size + int64(r.rows.size[p.rows[i]])
			for _, c := range p.columns[known:] {
				p.rows = take(p.rows, r.columns.From(c), freeRows)
			}
		}
		if len(p.rows) > 0 {
			slices.Sort(p.rows)
			slices.Sort(p.columns)
			all = append(all, p)
		}
	}
	return all
}

// matrix returns a piece by itself. The site of each column is its number in the whole.
// Calls for different pieces may overlap: each uses only its own entries of number.
func (r *reduction) matrix(p piece, number []int32) *matrix {
	m := &matrix{columns: &digraph.Graph{Start: []int64{0}, Target: make([]int32, 0, p.size)}, site: p.columns}
	for i, row := range p.rows {
		number[row] = int32(i)
		m.weight = append(m.weight, r.m.weight[row])
	}
	var column []int32
	for _, c := range p.columns {
		column = r.rows.alive(column[:0], r.columns.From(c))
		for i, row := range column {
			column[i] = number[row]
		}
		m.columns.Append(column)
	}
	m.rows = m.columns.Transpose(len(p.rows), make([]int32, len(m.columns.Target)))
	return m
}
