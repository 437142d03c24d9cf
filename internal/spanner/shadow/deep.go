package shadow

import (
	"math"
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// This file holds the deep search, which takes over the targets at which the ordinary
// one opens too many boxes. It goes through a fitted tree, whose bounds are tighter.

// A visit is what the deep search at one target knows of a fan.
type visit struct {
	fan     *kdtree.Fan
	verdict // of the sites that are not in the pool
	below   [kdtree.FanSize]*visit
	shades  int // how many it has been judged by, or −1
}

// A descent is the state of the deep search.
type descent struct {
	sources *kdtree.Fitted
	sites   columns // the sources'
	misses  *misses // nil for free points
	view    view    // the search's, with only some of its shades
	solid   bool    // whether the sites have heights
	visits  []*visit
	used    int // of visits

	best   pick    // the pool's nearest site
	pooled int     // counts the leaves that go to the pool
	tries  int     // grows with each enclosure that fails for the same shades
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
	d.used, d.least = 0, 0
	d.view = view{at: s.at, blur: s.blur, near: s.near, far: math.Inf(1), shades: d.view.shades, faults: s.faults}
	root := d.newVisit(d.sources.Root)
	for best := (pick{dist: math.Inf(1)}); d.least < never; {
		s.started, d.tries = s.steps, 0
		s.setBest(best)
		// The next round goes at least this far, in case ties hold up the pool.
		if d.least = s.descend(root, 1<<min(len(s.shades), 64)-1); d.least > boundOf(s.dark) {
			d.least = never
		}
		best = s.drain(d.best, math.Float64frombits(uint64(d.least)))
	}
}

func (s *search) setBest(best pick) {
	d := &s.deep
	d.best, d.limit = best, min(max(boundOf(best.dist+2*s.tieWidth(best.dist)), d.least), boundOf(s.dark), never-1)
}

func (d *descent) newVisit(fan *kdtree.Fan) *visit {
	if d.used == len(d.visits) {
		d.visits = append(d.visits, new(visit))
	}
	v := d.visits[d.used]
	v.fan, v.shades, v.verdict, v.below = fan, -1, verdict{}, [kdtree.FanSize]*visit{}
	d.used++
	return v
}

// descend opens the parts of a fan that lie within the limit, and returns its least bound.
// Only the touching shades fall on it.
func (s *search) descend(v *visit, touching shadeSet) bound {
	d, fan := &s.deep, v.fan
	if v.shades < len(s.shades) {
		s.rejudge(v, touching)
	}
	if d.solid {
		s.tryToEnclose()
	}
	for {
		b := &v.bounds
		least := min(min(b[0], b[1], b[2], b[3]), min(b[4], b[5], b[6], b[7]))
		k := int(least & partBits)
		if least &^= partBits; least > d.limit {
			return least
		}
		pooled, fresh := d.pooled, v.below[k] == nil
		switch s.steps++; {
		case d.misses != nil && d.misses.known(fan, k):
			least, fresh = never, false
		case fan.IsLeaf(k):
			least = s.openLeaf(int(fan.Start[k]), int(fan.Start[k+1]), v.touching[k])
		default:
			if fresh {
				v.below[k] = d.newVisit(d.sources.Open(fan, k))
			}
			least = s.descend(v.below[k], v.touching[k])
		}
		if least == never && fresh && d.pooled == pooled && d.misses != nil {
			d.misses.openedInVain(fan, k)
		}
		b[k] = least | bound(k)
	}
}

// rejudge brings a visit's bounds up to date with the shades.
func (s *search) rejudge(v *visit, touching shadeSet) {
	first := 0
	if s.faults == 0 { // then the shades that it has met have no more to say
		first = max(v.shades, 0)
	}
	if view := s.narrow(touching, first); len(view.shades) > 0 || v.shades < 0 {
		judge(&v.verdict, view, v.fan)
	}
	v.shades = len(s.shades)
}

// narrow returns a view with those shades of a set that are numbered first or higher.
func (s *search) narrow(set shadeSet, first int) *view {
	v := &s.deep.view
	v.shades = v.shades[:0]
	for ; set != 0; set &= set - 1 {
		for j := bits.TrailingZeros64(uint64(set)); j < len(s.shades); j += 64 {
			if j >= first {
				v.shades = append(v.shades, s.shades[j])
			}
		}
	}
	return v
}

// openLeaf returns a new bound for the sites [lo, hi) of the fitted tree. It moves them to
// the pool only if the nearest is within the limit, which keeps the pool small.
func (s *search) openLeaf(lo, hi int, touching shadeSet) bound {
	d, p := &s.deep, &s.pool
	if b := boundOf(nearest(s.narrow(touching, 0), &d.sites, lo, hi) * (1 - geom.Slack)); b > d.limit {
		return b
	}
	if d.best.dist > math.MaxFloat64 {
		p.n = 0
	}
	before := p.n
	d.pooled++
	p.reserve(hi - lo)
	if collect(p, &d.view, &d.sites, lo, hi, 0); p.n > before {
		for i := before; i < p.n; i++ {
			p.tag[i].site = d.sources.ID[p.tag[i].site]
		}
		s.setBest(s.nearer(d.best, sweep(p, &s.view, &noShade, before)))
	}
	return never
}
