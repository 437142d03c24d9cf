package leastrange

import (
	"context"
	"math"
)

// A search finds the least value at which enough sites lie in all of some floods.
type search struct {
	ctx      context.Context
	floods   []*flood
	worth    []int32 // by position: how many of its sites count
	have     int     // at the greatest value that has fallen short
	need     int
	progress func(done, total int) // may be nil
}

// run returns the link that decides, whose value is 0 if none is needed and infinite if
// no value is enough. The floods are left as they are just below that value.
//
// A value that falls short leaves the floods grown for good, and nothing changes from
// there until the next link appears. So run tries that link's value, which alone can end
// the search, by turns with a bolder one: ever further above it until one is enough, and
// from then on halfway, counted in floats. That takes at most about a hundred rounds.
func (s *search) run() (link, error) {
	if s.have >= s.need || s.try(0) {
		return link{}, s.ctx.Err()
	}
	enough := math.Inf(1)
	for stride := uint64(1 << 51); ; stride = min(stride+stride/4, 1<<62) { // at first a factor near √2
		next := link{value: math.Nextafter(min(enough, endless), math.Inf(1))}
		for _, fl := range s.floods {
			next = fl.next(next)
		}
		if next.value > endless || s.ctx.Err() != nil {
			return link{value: math.Inf(1)}, s.ctx.Err()
		}
		if next.value == enough || s.try(next.value) {
			return next, s.ctx.Err()
		}
		lo, hi := math.Float64bits(next.value), math.Float64bits(min(enough, endless))
		if bold := math.Float64frombits(lo + min(stride, (hi-lo)/2)); s.try(bold) {
			enough = bold
			for _, fl := range s.floods {
				fl.trim(enough)
			}
		}
	}
}

// try reports whether a value is enough, and keeps what it reached if it is not.
func (s *search) try(value float64) (enough bool) {
	have := s.have
	count := func(leaf int32, members uint32) bool {
		for _, fl := range s.floods {
			members &^= fl.dry.nodes[leaf].members
		}
		for lo, _ := s.floods[0].Tree.Span(leaf); members != 0; members &= members - 1 {
			have += int(s.worth[member(lo, members)])
		}
		return have >= s.need
	}
	for _, fl := range s.floods {
		enough = enough || fl.try(value, count)
	}
	for _, fl := range s.floods {
		fl.settle(!enough)
	}
	if !enough {
		s.have = have
	}
	if s.progress != nil {
		s.progress(s.have, s.need)
	}
	return enough
}

// obstacle returns, after a run in which no value was enough, the first site whose range
// is a cause: one that does not grow, and keeps a flood from a site that counts.
func (s *search) obstacle() int32 {
	for _, fl := range s.floods {
		stuck, first := false, int32(math.MaxInt32)
		for position, worth := range s.worth {
			dry := fl.dry.has(int32(position))
			if stuck = stuck || dry && worth > 0; dry && worth > 0 && fl.reverse || !dry && !fl.reverse {
				first = min(first, fl.sender(int32(position)))
			}
		}
		if stuck {
			return first
		}
	}
	return None
}
