package shadow

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// A listSearch is the second search, and scratch state for one goroutine. At each target it
//
//  1. decides the sites of its neighbourhood's list, which often closes the horizon;
//  2. queues those of the neighbourhood's nodes that are still wanted;
//  3. opens the nearest node of the queue, which is one step, until none is left or the
//     budget is spent. A leaf adds candidates to the pool, and another node adds nodes.
type listSearch struct {
	selector
	hood neighbourhood

	horizon   *horizon.Horizon // nil if there is none
	inHorizon int              // how many of the cones it has
	closedAt  float64          // the distance at which it has closed, or +Inf

	queue    digraph.Queue  // nodes, by distance
	boxes    boxes          // scratch
	filtered []boxCandidate // scratch

	fallback *fallback
	steps    int // for all targets so far
}

const (
	// A new cone rules out few nodes of a long queue. So filtering the queue anew waits one
	// step for every nodesForDelay nodes in it.
	nodesForDelay = 3
	// conesToClose is the fewest that can surround a target, as each holds under half of the directions.
	conesToClose = 3
)

func newListSearch(l *leaders, t float64, land *horizon.Terrain, f *fallback) *listSearch {
	s := &listSearch{selector: newSelector(l, t), horizon: horizon.New(land, l.faults), fallback: f}
	s.sites = columnsOf(&s.tree.Points)
	s.hood = neighbourhood{tree: s.tree, horizon: s.horizon, planar: l.net.Planar(), levelSize: listSizeFor(t, l.faults)}
	return s
}

func (s *listSearch) begin(at geom.Point, roundingError float64) {
	s.selector.begin(at, roundingError)
	s.queue.Reset()
	s.inHorizon, s.closedAt = 0, math.Inf(1)
}

// run fills kept for a position whose neighbourhood is gathered. It reports false if it gives up.
func (s *listSearch) run(position int32) (finished bool) {
	hood := &s.hood
	s.begin(s.tree.At(position), hood.roundingError)
	if hood.errorMatters {
		s.roundingError = s.roundingErrors.At(s.at, hood.node)
	}

	// First the sites within a radius that the list is sure to hold.
	radius := hood.radiusAt(s.at)
	s.far = radius
	s.collect(&hood.list, 0, len(hood.list.position))
	best := s.decide(s.pool.nearest(&s.view, 0), radius)
	if math.IsInf(radius, 1) {
		return true
	}

	// Then the nodes that reach beyond it. A horizon that is nearly closed confines them to a window.
	s.near = radius
	s.enqueue(&hood.otherNodes, math.Inf(1))
	open := s.updateHorizon(radius)
	if s.closedAt > radius {
		if s.inHorizon > 0 && len(hood.otherNodes.node) == 0 {
			s.window = s.horizon.Window(open, radius, min(s.closedAt, hood.longest, s.horizon.Limit))
		}
		s.enqueue(&hood.levelNodes, s.closedAt)
	}
	return s.searchQueue(best)
}

// searchQueue opens the queue's nodes, nearest first, until no site is left to keep. The
// nearest candidate so far is best. It reports false if it gives up.
func (s *listSearch) searchQueue(best pick) (finished bool) {
	applied := len(s.cones) // the queue has been filtered by this many cones
	delay := 0              // the steps for which newer cones have waited
	budgetStart := s.steps
	for s.queue.Len() > 0 {
		node, dist := s.queue.Peek()
		best = s.decide(best, dist)
		if len(s.cones) > applied {
			delay++
			if delay*nodesForDelay >= s.queue.Len() {
				s.filterQueue(applied, dist)
				applied, delay = len(s.cones), 0
				continue
			}
		}
		s.steps++
		if taken := s.steps - budgetStart; taken > s.budget() {
			s.fallback.charge(taken)
			if s.fallback.spent() {
				return false
			}
			budgetStart = s.steps
		}
		s.queue.Pop()
		if s.tree.IsLeaf(node) {
			best = s.openLeaf(node, best)
		} else {
			s.openInner(node)
		}
	}
	s.decide(best, math.Inf(1))
	return true
}

// openLeaf adds a leaf's wanted sites to the pool. It returns the nearest of those and best.
func (s *listSearch) openLeaf(leaf int32, best pick) pick {
	lo, hi := s.tree.Span(leaf)
	before := len(s.pool)
	s.far = math.Inf(1)
	s.collect(&s.sites, int(lo), int(hi))
	if len(s.pool) == before {
		return best
	}
	return s.nearer(best, s.pool.nearest(&s.view, before))
}

// openInner queues the descendants of a node, a few levels down.
func (s *listSearch) openInner(node int32) {
	s.boxes.reset()
	for v, end := s.tree.Descendants(node); v < end; v++ {
		s.boxes.add(v, &s.tree.Nodes[v])
	}
	s.enqueue(&s.boxes, s.farthest(node))
}

// enqueue queues the boxes that may hold a wanted site within far.
func (s *listSearch) enqueue(b *boxes, far float64) {
	if len(b.node) == 0 {
		return
	}
	s.far = far
	s.filtered = slices.Grow(s.filtered, len(b.node)+lanes)
	out := s.filtered[:cap(s.filtered)]
	count := kernels().filterBoxes(out, &s.view, b)
	for _, c := range out[:count] {
		if !s.rule.Symmetric() || s.mayBeSource(c.dist*c.dist, b.reach[c.index]) {
			s.queue.Push(b.node[c.index], c.dist)
		}
	}
}

// filterQueue drops the nodes that the cones from first on rule out. None is nearer than near.
func (s *listSearch) filterQueue(first int, near float64) {
	s.updateHorizon(near)
	s.boxes.reset()
	far := s.closedAt
	for node, dist := range s.queue.All {
		if limit := s.farthest(node); dist <= limit {
			s.boxes.add(node, &s.tree.Nodes[node])
			far = max(far, limit)
		}
	}
	s.queue.Reset()
	all := s.cones
	if s.faults == 0 { // one cone is enough to hide a node, and no earlier one did
		s.cones = all[first:]
	}
	s.enqueue(&s.boxes, far)
	s.cones = all
}

// updateHorizon brings closedAt up to date for a search that has come as far as near. If it had
// new cones to add, it returns the sectors that are open there.
func (s *listSearch) updateHorizon(near float64) horizon.Sectors {
	h := s.horizon
	if h == nil || s.hood.steep || len(s.cones) == s.inHorizon || len(s.cones) < conesToClose*(s.faults+1) {
		return horizon.Sectors{}
	}
	if s.inHorizon == 0 {
		h.Reset(s.at)
	}
	for ; s.inHorizon < len(s.cones); s.inHorizon++ {
		h.Add(&s.cones[s.inHorizon].Cone)
	}
	open, closedAt := h.From(near)
	s.closedAt = min(s.closedAt, closedAt)
	return open
}

// farthest returns the distance beyond which no site below node can be kept.
func (s *listSearch) farthest(node int32) float64 {
	if s.closedAt <= math.MaxFloat64 && !s.hood.horizonApplies(node, &geom.Box{Min: s.at, Max: s.at}) {
		return math.Inf(1)
	}
	return s.closedAt
}
