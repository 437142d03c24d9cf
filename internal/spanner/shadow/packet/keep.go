package packet

import (
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// This file applies the rule to the pool's nearest sites.

// keepNearest takes each lane's nearest site out of the pool, keeps it if the rule does, and
// casts its shade.
func (s *Search) keepNearest() {
	var picked laneSet
	for lane := range s.active.all {
		if s.pick(lane) {
			picked |= 1 << lane
		}
	}
	if s.active == 0 {
		return
	}
	earlier := len(s.shades)
	next := extend(&s.shades)
	linked, lit := cast(&s.state, next)
	for lane := range (picked &^ (linked & lit)).all {
		if !s.links(lane) || lit>>lane&1 == 0 && !s.settle(lane) {
			next.clear(lane)
			s.kept[lane], picked = s.kept[lane][:len(s.kept[lane])-1], picked&^(1<<lane)
		}
	}
	if s.Deputy != nil {
		for lane := range picked.all {
			s.recall(lane)
		}
	}
	sweep(&s.state, next)
	s.margin = 2*slack + 8*unit*float32(len(s.shades))
	if picked == 0 {
		s.shades = s.shades[:earlier]
	} else if s.credit += creditForSite * picked.len(); s.Terrain != nil {
		darken(&s.state, next)
	}
}

// pick moves a lane's nearest site from the pool to the end of kept, and reports whether
// there was one. If not, best is infinite.
func (s *Search) pick(lane int) bool {
	if s.best[lane] == infinity {
		if s.end(lane); s.clipped && !(s.dark2[lane] < longest*longest/4) {
			s.failed |= 1 << lane
		}
		return false
	}
	l, i := s.nearest(lane)
	l.dist[i][lane] = -1
	p := l.first + int32(i)
	if p == s.first+int32(lane) {
		s.best[lane] = infinity
		return false
	}
	s.offset.set(lane, s.Tree.At(p).Sub(s.target(lane)).Scale(s.scale))
	s.reach[lane], s.kept[lane] = l.reach[i], append(s.kept[lane], p)
	return true
}

// nearest returns where in the pool a lane's nearest site is.
func (s *Search) nearest(lane int) (l *leaf, i uint32) {
	number := uint32(s.bestAt[lane])
	return &s.pool[number/kdtree.LeafSize], number % kdtree.LeafSize
}

// recall puts the site that a lane has just kept back into the pool, if it has another leader.
// It is then tied with itself, and so in doubt.
func (s *Search) recall(lane int) {
	p, leaders := s.last(lane)
	if _, ok := s.Deputy(p, leaders); ok {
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

// links reports whether the last site of a lane's kept links to the target, exactly.
func (s *Search) links(lane int) bool {
	p, leaders := s.last(lane)
	reach := s.Tree.Range[p]
	if leaders > 1 {
		reach, _ = s.Deputy(p, leaders-1)
	}
	linked := geom.Linked(s.Tree.At(p), s.target(lane), reach)
	if !linked {
		s.credit -= workForDoubt
	}
	return linked
}

// settle reports whether the earlier sites of a lane's kept let the last one stay, by exact
// tests. It fails the lane if that site should have come before one that it shadows.
func (s *Search) settle(lane int) bool {
	s.credit -= workForDoubt
	p, leaders := s.last(lane)
	tree, q, at := s.Tree, s.target(lane), s.Tree.At(p)
	shadows, late := leaders-1, false
	for _, r := range s.kept[lane][:len(s.kept[lane])-leaders] {
		if tree.Precedes(q, p, r) {
			late = late || geom.Shadows(at, tree.At(r), q, s.T)
		} else if geom.Shadows(tree.At(r), at, q, s.T) {
			if shadows++; shadows > s.Faults {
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

func (s *Search) end(lane int) { s.active, s.ceiling[lane] = s.active&^(1<<lane), -1 }
