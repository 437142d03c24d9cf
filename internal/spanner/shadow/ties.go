package shadow

// Not portable: floats only filter, and exact tests decide.

// breakTie returns the site to keep next, given an admitted site of the pool that is
// tied for nearest. It returns −1 if a site from bound on could still come first.
//
// Order matters only between sites of which one shadows the other, and the earlier
// of those always shadows the later. So any site will do that no earlier site of
// the pool shadows, and the exact order is needed only for pairs that are close.
func (s *search) breakTie(chosen int, bound float64) int {
	p := s.pool
	for changed := true; changed; {
		changed = false
		limit := p[chosen].dist + s.tieWidth(p[chosen].dist)
		if limit >= bound {
			return -1
		}
		for i := range p {
			if p[i].dist <= limit && i != chosen && s.mayShadow(i, chosen) && s.precedes(i, chosen) {
				if s.admits(i) {
					chosen, changed = i, true
				} else {
					p[i].ruleOut()
				}
			}
		}
	}
	return chosen
}

// dropTied rules out, in one pass, the sites at about distance d that cannot be kept.
func (s *search) dropTied(d float64) {
	limit := d + s.tieWidth(d)
	for i := range s.pool {
		if s.pool[i].dist <= limit && !s.admits(i) {
			s.pool[i].ruleOut()
		}
	}
}

// mayShadow is false only if the pool's site i surely does not shadow site j.
func (s *search) mayShadow(i, j int) bool {
	a, b := &s.pool[i], &s.pool[j]
	apart := a.offset.Sub(b.offset).Norm()
	return apart+a.dist*s.inv <= b.dist+2*s.tieWidth(b.dist)
}

// precedes reports whether the rule takes the pool's site i before site j.
func (s *search) precedes(i, j int) bool {
	return s.tree.Precedes(s.at, s.positionOf(i), s.positionOf(j))
}
