package place

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
)

// A search chooses which candidates of a reach to build.
type search struct {
	*reach
	ctx    context.Context
	count  int   // the most to build
	budget int64 // the steps for each phase
	most   int64 // the gain with every candidate built
}

// A choice is some candidates, and their gain.
type choice struct {
	built []int32
	gain  int64
}

func (c choice) beats(other choice) bool {
	return c.gain > other.gain || c.gain == other.gain && len(c.built) < len(other.built)
}

func (s *search) choice() choice { return choice{slices.Clone(s.built), s.gain} }

func (s *search) past(steps int64) bool { return s.steps > steps || s.ctx.Err() != nil }

// run builds the best candidates that it finds, each after one that it is reached by. It reports
// whether it has tried every choice that could be better.
func (s *search) run() (exhaustive bool) {
	for c := s.firstCandidate; c < s.firstPoint && s.ctx.Err() == nil; c++ {
		s.build(c)
	}
	s.most = s.gain
	s.keep(0)
	s.extend(nil)
	s.prune()
	best := s.choice()
	s.keep(0)
	exhaustive = s.tryAll(&best, make([]bool, s.firstPoint), s.steps+s.budget/4)
	if !exhaustive {
		best = s.improve(best)
	}
	s.become(0, best.built)
	s.prune()
	return exhaustive
}

// A chain is candidates of which each is reached by way of the one before.
type chain struct {
	before *chain
	last   int32
	length int
	hops   int32 // of the last
	gain   int64 // with all built, once that is known; until then without the last
}

func (c *chain) list() []int32 {
	list := make([]int32, c.length)
	for ; c != nil; c = c.before {
		list[c.length-1] = c.last
	}
	return list
}

// chains returns the chains that add something and fit the count, but for those that start with
// a banned candidate. For each length and last candidate it tries one, and only if that reaches
// the candidate in fewer hops than any shorter chain.
func (s *search) chains(banned []int32) (useful []*chain) {
	kept, gain, end := len(s.built), s.gain, s.steps+s.budget
	defer s.keep(kept)
	var level []*chain
	for _, c := range s.usable() {
		if !slices.Contains(banned, c) {
			level = append(level, &chain{last: c, length: 1, hops: s.hops[c]})
		}
	}
	best := make([]*chain, s.firstPoint-s.firstCandidate) // by last candidate
	for len(level) > 0 {
		var next []*chain
		for _, c := range level {
			if s.ctx.Err() != nil || s.steps > end && useful != nil {
				return useful
			}
			c.gain = s.try(kept, gain, c)
			if s.gain > s.marks[len(s.marks)-1].gain { // the last candidate adds something
				useful = append(useful, c)
			}
			if kept+c.length < s.count {
				next = s.appendLonger(next, c, best)
			}
		}
		level = slices.DeleteFunc(next, func(c *chain) bool { return best[c.last-s.firstCandidate] != c })
	}
	return useful
}

// try builds a chain after the first few candidates, which have some gain, and returns the gain of
// all. Of a long chain it builds only the end, so that gain may count some demand twice.
func (s *search) try(kept int, gain int64, c *chain) int64 {
	const mostBuilt = 8
	if c.length <= mostBuilt {
		s.become(kept, c.list())
		return s.gain
	}
	end, first := make([]int32, mostBuilt), c
	for i, link := mostBuilt-1, c; i >= 0; i, link = i-1, link.before {
		end[i], first = link.last, link
	}
	s.keep(kept)
	s.buildAt(first.last, first.hops)
	s.become(kept, end)
	return min(first.before.gain+s.gain-gain, s.most)
}

// appendLonger appends the chains that go on from one that has just been built, and notes them as the best.
func (s *search) appendLonger(chains []*chain, c *chain, best []*chain) []*chain {
	for _, changed := range s.changedBy(len(s.built) - 1) {
		node := changed.node
		if !s.isCandidate(node) || s.relays[node] || !s.sends(node) {
			continue
		}
		rival, hops := best[node-s.firstCandidate], s.hops[node]
		if rival == nil || hops < rival.hops || hops == rival.hops && rival.length > c.length && c.gain > rival.gain {
			best[node-s.firstCandidate] = &chain{c, node, c.length + 1, hops, c.gain}
			chains = append(chains, best[node-s.firstCandidate])
		}
	}
	return chains
}

// extend builds the chain that adds most for each candidate in it, again and again. The first may
// not start with a banned candidate. Once the budget is spent, it takes many chains at a time.
func (s *search) extend(banned []int32) {
	for end := s.steps + s.budget; len(s.built) < s.count && s.gain < s.most && s.ctx.Err() == nil; banned = nil {
		chains, gain := s.chains(banned), s.gain
		if chains == nil {
			return
		}
		rate := func(c *chain) float64 { return float64(c.gain-gain) / float64(c.length) }
		slices.SortStableFunc(chains, func(a, b *chain) int { return cmp.Compare(rate(b), rate(a)) })
		s.become(len(s.built), chains[0].list())
		least := rate(chains[0]) / 2
		for _, c := range chains[1:] {
			if s.steps <= end || rate(c) < least || s.ctx.Err() != nil {
				break
			}
			kept, before := len(s.built), s.gain
			s.become(kept, c.list())
			if len(s.built) > s.count || float64(s.gain-before) < least*float64(len(s.built)-kept) {
				s.keep(kept)
			}
		}
	}
}

// rebuild builds those of some candidates that are reached, each once it is.
func (s *search) rebuild(candidates []int32) {
	s.keep(0)
	for before := -1; before < len(s.built); {
		before = len(s.built)
		for _, c := range candidates {
			if !s.relays[c] && s.sends(c) {
				s.build(c)
			}
		}
	}
}

// prune takes back the built candidates without which the gain is the same.
func (s *search) prune() {
	best, end := s.choice(), s.steps+s.budget
	for i := len(best.built) - 1; i >= 0 && !s.past(end); i-- {
		s.become(0, best.built[:i])
		s.become(i, best.built[i+1:])
		if s.gain == best.gain {
			best = s.choice()
		}
	}
	s.rebuild(best.built)
}

// improve drops up to three candidates at random and extends the rest, until the budget is spent
// or that has long been in vain.
func (s *search) improve(best choice) choice {
	const mostDropped, failuresPerCandidate = 3, 50
	random, now, end := rand.New(rand.NewPCG(1, 1)), best, s.steps+s.budget
	var banned []int32 // the latest that were dropped, so that the search does not go back
	for failures := 0; failures < failuresPerCandidate*len(best.built) && !s.past(end); failures++ {
		rest := slices.Clone(now.built)
		for range min(1+random.IntN(mostDropped), len(rest)) {
			i := random.IntN(len(rest))
			banned = append(banned[max(0, len(banned)-2*mostDropped):], rest[i])
			rest = slices.Delete(rest, i, i+1)
		}
		s.rebuild(rest)
		// A start at random finds pairs of which neither is the best by itself.
		if usable := s.usable(); usable != nil && random.IntN(2) == 0 {
			s.build(usable[random.IntN(len(usable))])
		}
		s.extend(banned[random.IntN(len(banned)):])
		s.prune()
		if found := s.choice(); !now.beats(found) {
			now = found
		}
		if now.beats(best) {
			best, failures = now, 0
		}
	}
	return best
}

// tryAll tries every way to go on without the banned candidates, and keeps the best. It reports
// whether it did so by some number of steps. Any set of candidates that are all reached has one
// that is usable now, so none is missed.
func (s *search) tryAll(best *choice, banned []bool, end int64) bool {
	if (choice{s.built, s.gain}).beats(*best) {
		*best = s.choice()
	}
	kept := len(s.built)
	if kept == s.count || best.gain == s.most && kept+1 >= len(best.built) {
		return true
	}
	usable := slices.DeleteFunc(s.usable(), func(c int32) bool { return banned[c] })
	for _, c := range usable {
		s.build(c)
		if s.past(end) || !s.tryAll(best, banned, end) {
			return false
		}
		s.keep(kept)
		banned[c] = true
	}
	for _, c := range usable {
		banned[c] = false
	}
	return true
}
