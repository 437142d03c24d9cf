package shadow

import (
	"cmp"

	"github.com/earshot-graph/earshot/internal/geom"
)

// breakTie chooses the next site to decide when several lie at about the least
// distance d. It returns −1 if a site from bound on could still come first.
//
// Order matters only between sites of which one shadows the other, and the earlier
// of those always shadows the later. So any site will do that no earlier site of
// the pool shadows, and the exact order is needed only for pairs that are close.
func (s *search) breakTie(d, bound float64) int {
	p := &s.pool
	dist := p.dist[:p.n]
	chosen := 0
	for dist[chosen] != d {
		chosen++
	}
	for changed := true; changed; {
		changed = false
		limit := dist[chosen] + s.tieWidth(dist[chosen])
		if limit >= bound {
			return -1
		}
		for i, other := range dist {
			if other <= limit && i != chosen && s.mayShadow(i, chosen) && s.precedes(i, chosen) {
				chosen, changed = i, true
			}
		}
	}
	return chosen
}

// mayShadow is false only if the pool's site i surely does not shadow site j.
func (s *search) mayShadow(i, j int) bool {
	p := &s.pool
	apart := geom.Point{X: p.x[i] - p.x[j], Y: p.y[i] - p.y[j], Z: p.z[i] - p.z[j]}.Norm()
	return apart+p.dist[i]*s.inv <= p.dist[j]+2*s.tieWidth(p.dist[j])
}

// precedes reports whether the rule takes the pool's site i before site j.
func (s *search) precedes(i, j int) bool {
	a, b := s.positionOf(i), s.positionOf(j)
	order := geom.CompareDistances(s.at, s.tree.At(a), s.tree.At(b))
	return cmp.Or(order, cmp.Compare(s.tree.ID[a], s.tree.ID[b])) < 0
}
