package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// This file holds the deep search, which takes over the targets at which the ordinary
// one opens too many boxes. It goes through a fitted tree, whose bounds are tighter.

// A visit is what the deep search at one target knows of a fan.
type visit struct {
	verdict // of the sites that are not in the pool
	fan     *kdtree.Fan
	shades  int   // how many it has been judged by
	opened  uint8 // a bit for each part that has an entry in below or pooled
	below   [kdtree.FanSize]*visit
	pooled  [kdtree.FanSize]float64 // a leaf's sites up to this distance have gone to the pool
}

// A descent is the state of the deep search.
type descent struct {
	sources *kdtree.Fitted
	sites   columns // the sources'
	misses  *misses // nil for free points
	solid   bool    // whether the sites have heights
	visits  []*visit
	used    int // of visits

	best   pick    // the pool's nearest site
	pooled int     // counts the leaves that give sites to the pool
	tries  int     // grows with each enclosure that fails for the same shades
	gapRow int     // of the enclosure, where it last failed
	scaled []shade // scratch for enclosures
	limit  bound   // parts beyond it can wait
	least  bound   // limit stays at least this
}

func columnsOf(p *kdtree.Points) columns { return columns{p.X, p.Y, p.Z, p.Range} }

// searchDeep fills kept for the target that has just begun.
//
// Each round descends, nearest part first, until the pool has the nearest site left. The
// bounds stay for the next round, and so a new shade can rule out a part high in the tree
// with all that has been opened below it.
func (s *search) searchDeep() {
	d := &s.deep
	if d.sources == nil {
		d.sources = s.fallback.sources()
		d.sites = columnsOf(&d.sources.Points)
	}
	d.used, d.least, s.far = 0, 0, math.Inf(1)
	s.roster = roster{d.sources.ID, d.sources.Range}
	root, ready := s.newVisit(d.sources.Root), 0
	for best := (pick{dist: math.Inf(1)}); d.least < never; {
		s.started, d.tries = s.steps, 0
		s.setBest(best)
		for ; s.faults == 0 && ready < len(s.shades); ready++ {
			if c := &s.shades[ready]; c.Slope > 0 { // only this search needs the inverse
				c.perSlope = (1 - geom.Margin) / c.Slope
			}
		}
		// The next round goes at least this far, in case ties hold up the pool.
		if d.least = s.descend(root, shadesBetween(0, len(s.shades))); d.least > boundOf(s.dark) {
			d.least = never
		}
		best = s.drain(d.best, math.Float64frombits(uint64(d.least)))
	}
}

func (s *search) setBest(best pick) {
	d := &s.deep
	d.best, d.limit = best, min(max(boundOf(best.dist+2*s.tieWidth(best.dist)), d.least), boundOf(s.dark), never-1)
}

func (s *search) newVisit(fan *kdtree.Fan) *visit {
	d := &s.deep
	if d.used == len(d.visits) {
		d.visits = append(d.visits, new(visit))
	}
	v := d.visits[d.used]
	v.fan, v.shades, v.opened = fan, 0, 0
	survey(&v.verdict, &s.view, fan)
	d.used++
	return v
}

// descend opens the parts of a fan that lie within the limit, and returns its least bound.
// Only the touching shades fall on it.
func (s *search) descend(v *visit, touching shadeSet) bound {
	d, fan := &s.deep, v.fan
	if v.shades < len(s.shades) {
		if s.faults == 0 { // then those that it has met have no more to say
			touching &= shadesBetween(v.shades, len(s.shades))
		}
		if v.shades = len(s.shades); touching != 0 {
			judge(&v.verdict, &s.view, fan, touching)
		}
	}
	if d.solid && len(s.shades) >= leastToEnclose {
		s.tryToEnclose()
	}
	for next := v.least(); ; {
		least := next
		k := int(least & partBits)
		if least &^= partBits; least > d.limit {
			return least
		}
		pooled, fresh := d.pooled, v.opened>>k&1 == 0
		v.opened |= 1 << k
		v.bounds[k] = never | bound(k)
		next = v.least() // before the part is opened, so that the processor can run ahead
		switch s.steps++; {
		case fresh && d.misses != nil && d.misses.known(fan, k):
			least, fresh = never, false
		case fan.IsLeaf(k):
			if fresh {
				v.pooled[k] = s.near
			}
			least = s.openLeaf(v, k)
		default:
			if fresh {
				v.below[k] = s.newVisit(d.sources.Open(fan, k))
			}
			least = s.descend(v.below[k], v.touching[k])
		}
		if least == never && fresh && d.pooled == pooled && d.misses != nil && !v.inRange(k) {
			d.misses.openedInVain(fan, k)
		}
		if v.bounds[k] = least | bound(k); v.bounds[k] < next {
			next = v.bounds[k]
		}
	}
}

// inRange reports whether every site of part k reaches the target, so that none is a near miss.
func (v *visit) inRange(k int) bool { return v.fan.MinRange[k] > 2*v.outer[k] }

// openLeaf returns a new bound for part k, a leaf. It moves the nearest site to the pool if
// that is within the limit, and the others only if they are tied with it.
func (s *search) openLeaf(v *visit, k int) bound {
	d := &s.deep
	lo, hi, near := int(v.fan.Start[k]), int(v.fan.Start[k+1]), s.near
	s.near = v.pooled[k]
	first, second := nearestTwo(&s.view, &d.sites, lo, hi, v.touching[k])
	dist, next := math.Sqrt(first), math.Sqrt(second)
	rest := boundOf(dist * (1 - geom.Margin))
	if rest <= d.limit {
		before := len(s.pool)
		if d.pooled++; next > dist+2*s.tieWidth(dist) {
			i := int32(lo) + int32(math.Float64bits(first)&siteBits)
			offset := d.sources.At(i).Sub(s.at)
			s.pool = append(s.pool, candidate{offset, offset.Norm(), ^i, int32(s.faults)})
			v.pooled[k], rest = dist+s.tieWidth(dist), boundOf(next*(1-geom.Margin))
		} else {
			s.pool.collect(&s.view, &d.sites, lo, hi, byRoster)
			rest = never
		}
		s.setBest(s.nearer(d.best, s.pool.nearest(&s.view, before)))
	}
	s.near = near
	return rest
}
