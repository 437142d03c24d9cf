package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// A search applies the shadow rule at one target after another. It is scratch
// state for one goroutine.
//
// Floating point only rules sites out, and only beyond doubt. A site that
// survives to be the nearest is kept at once if that too is beyond doubt; the
// exact predicates decide the rest.
type search struct {
	view
	tree    *kdtree.Tree
	sites   columns // the tree's own
	t, inv  float64 // the stretch and its inverse
	horizon *horizon.Horizon
	leaders *leaders // needed only if sites may fail

	kept     []int32 // positions, once for each leader kept; shades has an entry for each
	pool     pool
	roster   roster
	leads    digraph.Queue // nodes, by distance
	sifted   []lead        // scratch
	dark     float64       // the distance of the horizon, or of an enclosure
	darkened int           // the shades that it has taken in
	shared   neighbourhood
	opened   boxes // scratch for the descendants of a node

	group    int32 // the target's, or a leaf near the last free point
	focus    kdtree.RoundingErrors
	fallback *fallback
	deep     descent

	steps   int // the nodes opened so far, for all targets
	started int // steps, when this target began or last took overtime
}

func newSearch(net *network.Network, t float64, faults int, fallback *fallback, land *horizon.Terrain) *search {
	return &search{
		view: view{faults: faults},
		tree: net.Tree, sites: columnsOf(&net.Tree.Points),
		t: t, inv: 1 / t, horizon: horizon.New(land, faults),
		shared: neighbourhood{flat: net.Planar(), flatSize: listSizeFor(t, faults)},
		focus:  kdtree.NewRoundingErrors(net.Tree), fallback: fallback,
		deep: descent{solid: !net.Planar() && !net.OnEllipsoid()},
	}
}

var noShade = shade{Cone: horizon.Cone{Start: 1, Slope: 1}}

// begin starts on a new target.
func (s *search) begin(at geom.Point) {
	s.at, s.near, s.dark, s.started = at, 0, math.Inf(1), s.steps
	s.kept, s.shades, s.pool = s.kept[:0], s.shades[:0], s.pool[:0]
	s.leads.Reset()
	s.darkened, s.window = 0, horizon.Boundless
}

// updateHorizon brings dark up to date for a search that has come as far as near, and returns
// the sectors that are open there if it did. It is called only when there are nodes to rule out.
func (s *search) updateHorizon(near float64) horizon.Sectors {
	h := s.horizon
	if h == nil || s.shared.steep || len(s.shades) < max(s.darkened+1, 3*(s.faults+1)) { // fewer cannot close
		return horizon.Sectors{}
	}
	if s.darkened == 0 {
		h.Reset(s.at)
	}
	for i := s.darkened; i < len(s.shades); i++ {
		h.Add(&s.shades[i].Cone)
	}
	open, dark := h.From(near)
	s.dark, s.darkened = min(s.dark, dark), len(s.shades)
	return open
}

// atSite fills kept for a position in the group whose neighbourhood is gathered. It
// reports false if it gives up.
func (s *search) atSite(position int32) bool {
	s.begin(s.tree.At(position))
	hood := &s.shared
	if hood.blurred {
		s.blur = s.focus.At(s.at, s.group)
	}

	// First the sites within a radius that the neighbourhood is sure to hold.
	radius := hood.radiusAt(s.at)
	s.far = radius
	s.collectList()
	best := s.drain(s.pool.nearest(&s.view, 0), radius)
	if math.IsInf(radius, 1) {
		return true
	}

	// Then the nodes that reach beyond it, unless the horizon has closed.
	s.near, s.far = radius, math.Inf(1)
	s.addLeads(&hood.distant, s.far)
	if open := s.updateHorizon(radius); s.dark > radius {
		if s.darkened > 0 && len(hood.distant.node) == 0 {
			s.window = s.horizon.Window(open, radius, min(s.dark, hood.longest, s.horizon.Limit))
		}
		s.addLeads(&hood.frontier, s.dark)
	}
	return s.finish(best)
}

// collectList adds the neighbourhood's sites to the pool.
func (s *search) collectList() {
	hood := &s.shared
	s.roster = roster{hood.position, hood.reach}
	s.pool.collect(&s.view, &hood.columns, 0, len(hood.position), byRoster)
}

// leadsForStep is how many queued leads put off sifting them anew by one step.
const leadsForStep = 3

// finish follows the leads, nearest first, until no site is left to keep. The
// pool's nearest site is best. It reports false if it gives up.
func (s *search) finish(best pick) bool {
	// The leads have met the first sifted shades, and stale of them have been opened since.
	for sifted, stale := len(s.shades), 0; s.leads.Len() > 0; {
		node, dist := s.leads.Peek()
		if best = s.drain(best, dist); len(s.shades) > sifted {
			// A new shade rules out few leads of a long queue, so that waits for more.
			if stale++; stale*leadsForStep >= s.leads.Len() {
				s.resift(sifted, dist)
				sifted, stale = len(s.shades), 0
				continue
			}
		}
		if s.leads.Pop(); !s.step() {
			return false
		}
		if !s.tree.IsLeaf(node) {
			s.open(node)
			continue
		}
		lo, hi := s.tree.Span(node)
		before := len(s.pool)
		s.far = math.Inf(1)
		if s.pool.collect(&s.view, &s.sites, int(lo), int(hi), byPosition); len(s.pool) > before {
			best = s.nearer(best, s.pool.nearest(&s.view, before))
		}
	}
	s.drain(best, math.Inf(1))
	return true
}
