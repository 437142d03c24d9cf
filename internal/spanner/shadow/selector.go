package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// A selector applies the rule at one target after another. It is the part that the list and fitted
// searches have in common: a search adds candidates to the pool, and calls decide once it knows
// that the pool has all of them up to some distance.
//
// Floating point rules a site out, or keeps it, only where its margins make that sure.
// Exact tests settle what is undecided.
type selector struct {
	view
	tree           *kdtree.Tree // the network's SourceTree
	leaders        *leaders
	t, inv         float64 // the stretch and its inverse
	roundingErrors kdtree.RoundingErrors

	rule        network.Rule
	targetRange float64
	filter      network.SourceFilter

	sites     columns // in the order of the tree that the search goes through
	positions []int32 // of those; nil if that is the k-d tree, where site i is position i
	pool      pool
	kept      []int32 // positions, once for each leader kept; cones has an entry for each
}

func newSelector(l *leaders, t float64) selector {
	s := selector{
		view: view{faults: l.faults}, tree: l.tree, leaders: l, t: t, inv: 1 / t,
		roundingErrors: kdtree.NewRoundingErrors(l.tree), rule: l.net.Rule,
	}
	s.setTargetRange(0)
	return s
}

// begin starts on a new target. A near of 0 leaves out the target itself.
func (s *selector) begin(at geom.Point, roundingError float64) {
	s.at, s.roundingError = at, roundingError
	s.near, s.far, s.window = 0, math.Inf(1), horizon.Boundless
	s.kept, s.cones, s.pool = s.kept[:0], s.cones[:0], s.pool[:0]
}

// decide keeps or drops the candidates in order, for as long as they are surely nearer
// than bound. The nearest is best. It returns the nearest one left.
func (s *selector) decide(best pick, bound float64) pick {
	for best.dist+s.tieWidth(best.dist) < bound {
		i, earlier := best.index, len(s.cones)
		if s.qualifies(i) {
			if best.tied {
				i = s.breakTie(i, bound)
			}
			if i < 0 {
				return s.update(earlier)
			}
			s.keep(i)
			if s.leaders.extra != nil {
				s.keepExtraLeaders(i)
			}
		} else if best.tied {
			s.dropTied(best.dist)
		}
		s.pool[i].ruleOut()
		best = s.update(earlier)
	}
	return best
}

// emptyCone holds no point.
var emptyCone = cone{Cone: horizon.Cone{Start: 1, Slope: 1}}

// update applies the cones from first on to the pool, and picks the nearest candidate left.
func (s *selector) update(first int) pick {
	if first == len(s.cones) {
		s.pool.applyCone(&emptyCone, 0) // which still removes those ruled out
	}
	for j := first; j < len(s.cones); j++ {
		s.pool.applyCone(&s.cones[j], 0)
	}
	return s.pool.nearest(&s.view, 0)
}

func (s *selector) positionOf(c *candidate) int32 {
	if s.positions == nil {
		return c.site
	}
	return s.positions[c.site]
}

// qualifies reports whether candidate i is a source of the target, and at most faults kept sites shadow it.
func (s *selector) qualifies(i int) bool {
	c := &s.pool[i]
	reach := s.filter.Reach(s.sites.reach[c.site])
	surelyLinked := c.dist < reach*(1-geom.Margin)-s.roundingError
	if p := s.positionOf(c); !surelyLinked && !s.isSource(p, s.leaders.net.Tree.Range[p]) {
		return false
	}
	return s.shadowsOn(c) <= s.faults
}

// shadowsOn counts the kept sites that shadow a candidate.
func (s *selector) shadowsOn(p *candidate) (count int) {
	for j := range s.cones {
		c := &s.cones[j]
		switch along := p.offset.Dot(c.Dir); {
		case along-c.outerStart < c.outerSlope*p.dist: // surely outside
		case along-c.Start >= c.Slope*p.dist:
			count++
		default:
			r := s.tree.At(s.kept[j])
			count += oneIf(geom.Shadows(r, s.tree.At(s.positionOf(p)), s.at, s.t))
			if c.Slope > s.inv+4*geom.Margin { // other sites may be undecided too, so narrow the margin
				s.setConePrecisely(c, r)
			}
		}
	}
	return count
}

// maxAngleError is the most, in radians, by which rounding error may turn a cone. A site so
// near its target that it could be more would hide little, and gets a precise cone.
const maxAngleError = 0x1p-20

// keep records an edge from candidate i, and adds its cone.
func (s *selector) keep(i int) {
	p := &s.pool[i]
	s.kept = append(s.kept, s.positionOf(p))
	s.cones = append(s.cones, cone{})
	c := &s.cones[len(s.cones)-1] // filled in place, which is measurably faster
	switch sideError := 2 * s.roundingError; {
	case p.dist == 0:
		// A site at the point of a cover set shadows all others: whatever reaches the
		// point reaches the site.
		c.Start = -1
	case sideError > maxAngleError*p.dist:
		s.setConePrecisely(c, s.tree.At(s.positionOf(p)))
	default:
		s.setCone(c, p.offset, p.dist, sideError)
	}
}

// setConePrecisely uses the site's offset as written, which is slow but has no absolute error.
func (s *selector) setConePrecisely(c *cone, site geom.Point) {
	offset := geom.Offset(site, s.at)
	s.setCone(c, offset, offset.Norm(), 0)
}

// setCone sets the cone of a site at an offset of length d, whose direction may be off by
// sideError/d. The formula and its margins are those of geom's shadowFilter.
func (s *selector) setCone(c *cone, offset geom.Point, d, sideError float64) {
	k := 1 / d
	start := d * (1 - s.inv*s.inv) / 2
	startMargin := 3*s.roundingError + geom.Margin*d
	slopeMargin := sideError*k + geom.Margin
	c.Dir.X, c.Dir.Y, c.Dir.Z = k*offset.X, k*offset.Y, k*offset.Z
	c.Start, c.Slope = start+startMargin, s.inv+slopeMargin
	c.outerStart, c.outerSlope = start-startMargin, s.inv-slopeMargin
	c.slope2, c.perSlope = c.Slope*c.Slope, 0
}

// breakTie returns the candidate to keep next, given one that qualifies and is tied for
// nearest. It returns −1 if a site from bound on could still come first.
//
// Order matters only between sites of which one shadows the other, and the earlier
// of those always shadows the later. So any candidate will do that no earlier one
// shadows, and the exact order is needed only for pairs that are close.
func (s *selector) breakTie(chosen int, bound float64) int {
	p := s.pool
	for changed := true; changed; {
		changed = false
		limit := p[chosen].dist + s.tieWidth(p[chosen].dist)
		if limit >= bound {
			return -1
		}
		for i := range p {
			a, b := &p[i], &p[chosen]
			if a.dist <= limit && a != b && s.mayShadow(a, b) && s.tree.Precedes(s.at, s.positionOf(a), s.positionOf(b)) {
				if s.qualifies(i) {
					chosen, changed = i, true
				} else {
					a.ruleOut()
				}
			}
		}
	}
	return chosen
}

// dropTied rules out, in one pass, the candidates at about distance d that do not qualify.
func (s *selector) dropTied(d float64) {
	limit := d + s.tieWidth(d)
	for i := range s.pool {
		if s.pool[i].dist <= limit && !s.qualifies(i) {
			s.pool[i].ruleOut()
		}
	}
}

// mayShadow is false only if a surely does not shadow b.
func (s *selector) mayShadow(a, b *candidate) bool {
	apart := a.offset.Sub(b.offset).Norm()
	return apart+a.dist*s.inv <= b.dist+2*s.tieWidth(b.dist)
}
