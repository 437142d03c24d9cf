package packet

import (
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// This file applies the rule to the pool's nearest sites.

// keepNearest takes each lane's nearest candidate out of the pool, keeps it if the rule does, and
// applies its cone.
func (s *Search) keepNearest() {
	var picked laneSet
	for lane := range s.active.all {
		picked |= s.pick(lane)
	}
	if s.active == 0 {
		return
	}
	earlier := len(s.cones)
	next := extend(&s.cones)
	linked, outside := kernels().makeCone(&s.state, next)
	undecided := picked &^ (linked & outside)
	for lane := range undecided.all {
		stays := s.testLink(lane)
		if stays && outside>>lane&1 == 0 {
			stays = s.testShadows(lane)
		}
		if !stays {
			next.clear(lane)
			s.kept[lane] = s.kept[lane][:len(s.kept[lane])-1]
			picked &^= 1 << lane
		}
	}
	if s.ExtraRange != nil {
		for lane := range picked.all {
			s.returnToPool(lane)
		}
	}
	kernels().applyCone(&s.state, next)
	s.boxMargin = 2*margin + 8*unit*float32(len(s.cones)) // a mean of cones has rounding from each
	if picked == 0 {
		s.cones = s.cones[:earlier]
		return
	}
	s.budget += budgetForSite * picked.len()
	if s.Terrain != nil {
		kernels().addToHorizon(&s.state, next)
	}
}

// pick moves a lane's nearest candidate from the pool to the end of kept, and returns the lane
// as a set. If it has none, or that is the target itself, the set is empty and best is infinite.
func (s *Search) pick(lane int) laneSet {
	if s.best[lane] == infinity {
		s.end(lane)
		if s.tooLong && !(s.closed2[lane] < longest*longest/4) {
			s.failed |= 1 << lane
		}
		return 0
	}
	l, i := s.nearest(lane)
	l.dist[i][lane] = -1
	p := l.first + int32(i)
	if p == s.first+int32(lane) {
		s.best[lane] = infinity
		return 0
	}
	s.offset.set(lane, s.Tree.At(p).Sub(s.target(lane)).Scale(s.scale))
	s.reach[lane] = l.reach[i]
	if s.Net.Rule.Symmetric() {
		s.reach[lane] = s.sureReach(p, l.reach[i], lane)
	}
	s.kept[lane] = append(s.kept[lane], p)
	return 1 << lane
}

// nearest returns where in the pool a lane's nearest site is.
func (s *Search) nearest(lane int) (l *leaf, i uint32) {
	number := uint32(s.bestAt[lane])
	return &s.pool[number/kdtree.LeafSize], number % kdtree.LeafSize
}

// returnToPool puts the site that a lane has just kept back into the pool, if it has another leader.
// It is then tied with itself, and so undecided.
func (s *Search) returnToPool(lane int) {
	p, leaders := s.last(lane)
	if _, ok := s.ExtraRange(p, leaders); ok {
		l, i := s.nearest(lane)
		l.dist[i][lane] = s.best[lane]
	}
}

// last returns the last position of a lane's kept, and how many of its leaders are there.
func (s *Search) last(lane int) (p int32, leaders int) {
	kept := s.kept[lane]
	p = kept[len(kept)-1]
	for leaders < len(kept) && kept[len(kept)-1-leaders] == p {
		leaders++
	}
	return p, leaders
}

// testLink reports whether the last site of a lane's kept is a source of the target, exactly.
func (s *Search) testLink(lane int) bool {
	p, leaders := s.last(lane)
	reach := s.Net.Tree.Range[p]
	if leaders > 1 {
		reach, _ = s.ExtraRange(p, leaders-1)
	}
	linked := s.Net.Rule.IsSource(s.Tree.At(p), s.target(lane), reach, s.Net.Tree.Range[s.first+int32(lane)])
	if !linked {
		s.budget -= undecidedCost
	}
	return linked
}

// testShadows reports whether the earlier sites of a lane's kept let the last one stay, by exact
// tests. It fails the lane if that site should have come before one that it shadows.
func (s *Search) testShadows(lane int) bool {
	s.budget -= undecidedCost
	p, leaders := s.last(lane)
	tree, q, at := s.Tree, s.target(lane), s.Tree.At(p)
	shadows := leaders - 1
	late := false
	for _, r := range s.kept[lane][:len(s.kept[lane])-leaders] {
		if tree.Precedes(q, p, r) {
			late = late || geom.Shadows(at, tree.At(r), q, s.T)
		} else if geom.Shadows(tree.At(r), at, q, s.T) {
			shadows++
			if shadows > s.Faults {
				return false
			}
		}
	}
	if late {
		s.failed |= 1 << lane
		s.end(lane)
	}
	return !late
}

func (s *Search) end(lane int) {
	s.active &^= 1 << lane
	s.ceiling[lane] = -1
}
