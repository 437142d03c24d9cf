package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// A fittedSearch is the third search, and scratch state for one goroutine. It goes through a
// [kdtree.Fitted] tree, each of whose nodes has up to eight parts. A part is a leaf or another node.
//
// It has no queue. For each part that it has seen it keeps a bound: the least distance at which the
// part may still have a wanted site. Each round descends from the root, least bound first, until
// the pool has the nearest site left, and then decides that. The bounds stay for the next round,
// where a new cone can rule out a part high in the tree with all that was opened below it.
//
// It has no horizon either. Instead see [sphere] for sites in space, and [misses] for ranges that
// only just fall short.
type fittedSearch struct {
	selector
	fallback *fallback
	sources  *kdtree.Fitted // the fallback's, from the first run on
	misses   *misses        // nil for cover sets, whose points are not known in advance
	sphere   *sphere        // nil unless the sites have heights

	leaf      columns                     // scratch
	leafReach [fittedLeaf + lanes]float64 // scratch

	visits []*visit // scratch
	used   int      // of those, by this target

	best     pick    // the nearest candidate
	limit    bound   // parts beyond it can wait for a later round
	least    bound   // of the parts left by the last round
	closedAt float64 // all beyond this distance is hidden

	steps      int // the parts opened, for all targets so far
	roundStart int // steps, when this round began
	additions  int // how often a leaf has added to the pool
}

// A visit is what the search at one target knows of a node.
type visit struct {
	partBounds // of the sites that are not in the pool
	node       *kdtree.FittedNode
	applied    int   // how many cones the bounds allow for
	opened     uint8 // a bit for each part that has an entry in below or pooledTo
	below      [kdtree.MaxParts]*visit
	pooledTo   [kdtree.MaxParts]float64 // a leaf's sites up to this distance have gone to the pool
}

func newFittedSearch(l *leaders, t float64, f *fallback) *fittedSearch {
	s := &fittedSearch{selector: newSelector(l, t), fallback: f}
	if !l.net.Planar() && !l.net.OnEllipsoid() {
		s.sphere = new(sphere)
	}
	return s
}

// run fills kept for the target that has just begun.
func (s *fittedSearch) run() {
	if s.sources == nil {
		s.sources = s.fallback.sources()
		s.sites, s.positions = columnsOf(&s.sources.Points), s.sources.ID
	}
	s.used, s.least, s.closedAt = 0, 0, math.Inf(1)
	root := s.newVisit(s.sources.Root)
	best := pick{dist: math.Inf(1)}
	for s.least < never {
		s.roundStart = s.steps
		if s.sphere != nil {
			s.sphere.delay = 0
		}
		s.setBest(best)
		for j := root.applied; j < len(s.cones) && s.faults == 0; j++ {
			if c := &s.cones[j]; c.Slope > 0 { // only this search needs the inverse
				c.perSlope = (1 - geom.Margin) / c.Slope
			}
		}
		s.least = s.descend(root, conesBetween(0, len(s.cones)))
		if s.least > boundOf(s.closedAt) {
			s.least = never
		}
		best = s.decide(s.best, math.Float64frombits(uint64(s.least)))
	}
}

// setBest notes the nearest candidate, and limits the round to what may be tied with it. A round
// opens at least the nearest part that the last one left, or ties could hold it up for ever.
func (s *fittedSearch) setBest(best pick) {
	s.best = best
	tied := boundOf(best.dist + 2*s.tieWidth(best.dist))
	s.limit = min(max(tied, s.least), boundOf(s.closedAt), never-1)
}

func (s *fittedSearch) newVisit(node *kdtree.FittedNode) *visit {
	if s.used == len(s.visits) {
		s.visits = append(s.visits, new(visit))
	}
	v := s.visits[s.used]
	s.used++
	v.node, v.applied, v.opened = node, 0, 0
	kernels().boundParts(&v.partBounds, &s.view, &node.Fits)
	if s.rule.Symmetric() {
		s.narrowParts(v)
	}
	return v
}

// descend opens the parts of a node that lie within the limit, and returns its least bound.
// No cone but the overlapping ones can hide any of it.
func (s *fittedSearch) descend(v *visit, overlapping coneSet) bound {
	node := v.node
	if v.applied < len(s.cones) {
		if s.faults == 0 { // cones need not be counted, so only the new ones matter
			overlapping &= conesBetween(v.applied, len(s.cones))
		}
		v.applied = len(s.cones)
		if overlapping != 0 {
			kernels().raiseBounds(&v.partBounds, &s.view, &node.Fits, overlapping)
		}
	}
	if s.sphere != nil && len(s.cones) >= conesForSphere {
		s.trySphere()
	}
	for next := v.least(); ; {
		k := int(next & partBits)
		least := next &^ partBits
		if least > s.limit {
			return least
		}
		s.steps++
		additions := s.additions
		isNew := v.opened>>k&1 == 0
		v.opened |= 1 << k
		v.bounds[k] = never | bound(k)
		next = v.least() // of the others, before this one is opened, so that the processor can run ahead
		switch {
		case isNew && s.misses != nil && s.misses.known(node, k):
			continue
		case node.IsLeaf(k):
			if isNew {
				v.pooledTo[k] = s.near
			}
			least = s.openLeaf(v, k)
		default:
			if isNew {
				v.below[k] = s.newVisit(s.sources.Open(node, k))
			}
			least = s.descend(v.below[k], v.overlapping[k])
		}
		if least == never && isNew && s.additions == additions && s.misses != nil && !v.inRange(k) {
			s.misses.openedInVain(node, k)
		}
		v.bounds[k] = least | bound(k)
		if v.bounds[k] < next {
			next = v.bounds[k]
		}
	}
}

// inRange reports whether every site of part k reaches the target, so that none is a near miss.
func (v *visit) inRange(k int) bool { return v.node.MinRange[k] > 2*v.outer[k] }

// openLeaf returns a new bound for part k, a leaf. If its nearest wanted site is within the limit,
// that goes to the pool. The others go too only if one is tied with it.
func (s *fittedSearch) openLeaf(v *visit, k int) bound {
	lo, hi := int(v.node.Start[k]), int(v.node.Start[k+1])
	usualNear := s.near
	s.near = v.pooledTo[k]
	sites, from := &s.sites, lo
	if s.rule.Symmetric() {
		sites, from = s.narrowLeaf(lo, hi), 0
	}
	to := from + hi - lo
	first, second := kernelsFor(sites, to).nearestTwo(&s.view, sites, from, to, v.overlapping[k])
	dist, next := math.Sqrt(first), math.Sqrt(second)
	rest := boundOf(dist * (1 - geom.Margin))
	if rest <= s.limit {
		s.additions++
		before := len(s.pool)
		if next > dist+2*s.tieWidth(dist) {
			i := int32(lo) + int32(math.Float64bits(first)&siteBits)
			offset := s.sources.At(i).Sub(s.at)
			s.pool = append(s.pool, candidate{offset, offset.Norm(), i, int32(s.faults)})
			v.pooledTo[k] = dist + s.tieWidth(dist)
			rest = boundOf(next * (1 - geom.Margin))
		} else {
			s.collect(&s.sites, lo, hi)
			rest = never
		}
		s.setBest(s.nearer(s.best, s.pool.nearest(&s.view, before)))
	}
	s.near = usualNear
	return rest
}
