package leastrange

import (
	"context"
	"math"

	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// A search finds the least value at which enough sites lie in all of some floods.
type search struct {
	ctx    context.Context
	floods []*flood // one, or one in each direction
	weight []int32  // by position: how many of its sites count
	have   int      // at the greatest value that has fallen short
	need   int
	job    parallel.Job
}

// run returns the link that decides, whose value is 0 if none is needed and infinite if
// no value is enough. The floods are left as they are just below that value.
//
// A value that falls short leaves the floods grown for good, and nothing changes from
// there until the next link appears. So run tries that link's value, which alone can end
// the search, by turns with a larger one: ever further above it until one is enough, and
// from then on halfway, counted in floats. A trial that is enough has to be undone, so a
// run of those makes the steps shorter. There are at most about two hundred rounds.
func (s *search) run() (link, error) {
	if s.have >= s.need || s.try(0) {
		return link{}, s.ctx.Err()
	}
	enough, halvings := math.Inf(1), 1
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
		if larger := math.Float64frombits(lo + min(stride, (hi-lo)>>halvings)); s.try(larger) {
			enough, halvings = larger, halvings+1
			s.eachFlood(func(fl *flood) { fl.trim(enough) })
		} else {
			halvings = max(halvings-1, 1)
		}
	}
}

// try reports whether a value is enough, and keeps what it reached if it is not.
func (s *search) try(value float64) (enough bool) {
	have := s.have
	if len(s.floods) == 1 {
		s.floods[0].try(value, func(leaf int32, members uint32) bool {
			have += s.weightOf(leaf, members)
			return have >= s.need
		})
	} else {
		s.eachFlood(func(fl *flood) { fl.try(value, func(int32, uint32) bool { return false }) })
		there, back := s.floods[0], s.floods[1]
		for _, leaf := range there.touched {
			have += s.weightOf(leaf, there.trial[leaf]&^back.unreached.nodes[leaf].members)
		}
		for _, leaf := range back.touched {
			have += s.weightOf(leaf, back.trial[leaf]&^there.unreached.nodes[leaf].members&^there.trial[leaf])
		}
	}
	if enough = have >= s.need; !enough {
		s.have = have
	}
	s.eachFlood(func(fl *flood) { fl.settle(!enough) })
	if s.job.Progress != nil {
		s.job.Progress(s.have, s.need)
	}
	return enough
}

func (s *search) weightOf(leaf int32, members uint32) (weight int) {
	for lo, _ := s.floods[0].Tree.Span(leaf); members != 0; members &= members - 1 {
		weight += int(s.weight[member(lo, members)])
	}
	return weight
}

// eachFlood works on the floods side by side. Run checks the context.
func (s *search) eachFlood(work func(*flood)) {
	_ = parallel.For(s.ctx, s.job.Threads, len(s.floods), 1, func(_, i, _ int) { work(s.floods[i]) })
}

// obstacle returns, after a run in which no value was enough, a site whose range is a cause:
// one that does not grow, and keeps a flood from a site that counts.
func (s *search) obstacle() int32 {
	for _, fl := range s.floods {
		const nobody = math.MaxInt32
		sender, missed := int32(nobody), int32(nobody) // the first of each
		for position := range int32(len(s.weight)) {
			if fl.sends(position) {
				sender = min(sender, fl.sender(position))
			} else if s.weight[position] > 0 && fl.unreached.has(position) {
				missed = min(missed, fl.sender(position))
			}
		}
		if missed == nobody {
			continue
		}
		// These two never link. If both ranges count, the shorter is to blame.
		from, to := directed(fl, sender, missed)
		if fl.Rule.Symmetric() && fl.ofPosition[fl.Position[to]].about(endless) < fl.ofPosition[fl.Position[from]].about(endless) {
			return to
		}
		return from
	}
	return None
}
