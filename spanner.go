package earshot

import (
	"context"
	"errors"
	"iter"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// An Edge is a link that a spanner keeps.
type Edge struct {
	Source, Target int
	Length         float64
}

// A Spanner is a sparse subgraph in which every link p→q of its graph has a path
// no longer than Stretch·|pq|.
//
// Sites that share a position are joined in a cycle of zero-length edges, and the
// one with the longest range has all their other edges. [WithFaults] adds to both.
// Under [TwoWay] and [Overlap] it has each edge in both directions.
type Spanner struct {
	graph    *Graph
	stretch  float64
	method   Method
	edges    *digraph.Graph  // between positions; the cycles are implied
	cycles   *network.Cycles // a pointer, since a Spanner must stay comparable
	inCycles int64           // the number of their edges
	// With faults, bySite has all the edges instead, between sites.
	bySite *digraph.Graph
	// This holds edges between positions that, with the cycles, are enough while no site
	// fails. They are what searches walk.
	edgeHolder
}

type edgeHolder = network.EdgeHolder

// Spanner builds a spanner with stretch t, which must exceed 1. An infinite t gives
// the skeleton, which bounds no length but keeps all reachability.
//
// [WithMethod] chooses the construction. The default is [Shadow]:
// for each site q it takes the sites that link to q, nearest first and ties in
// input order, and keeps p→q unless some kept r→q has |pr| + |rq|/t ≤ |pq|. In the
// plane a site then has at most 18 incoming edges at t = 1.5, 12 at t = 2 and 6 in
// the skeleton, plus one if it shares its position. The time hardly depends on the
// number of links.
//
// Under [TwoWay] and [Overlap], q takes only the sites whose range is at least its own,
// and keeps p→q with q→p. Those numbers then bound the pairs that a site keeps.
func (g *Graph) Spanner(ctx context.Context, t float64, opts ...SpannerOption) (*Spanner, error) {
	if err := checkStretch(t); err != nil {
		return nil, err
	}
	if err := g.refuseClients("a spanner", "every link of a client may be needed, so build one of the relays alone"); err != nil {
		return nil, err
	}
	s := settingsOf(opts)
	if m := s.spanner.method; m.known() && m != Shadow && m != Greedy {
		if err := g.refuseSymmetric("method "+m.String(), "use method shadow or greedy"); err != nil {
			return nil, err
		}
	}
	if err := s.spanner.method.check(g.net, t); err != nil {
		return nil, err
	}
	if s.spanner.faults != 0 {
		return g.tolerantSpanner(ctx, t, s)
	}
	edges, err := constructions[s.spanner.method].build(ctx, g.net, t, s.job)
	if err != nil {
		return nil, err
	}
	h := &Spanner{graph: g, stretch: t, method: s.spanner.method, edges: edges, cycles: new(g.net.Cycles(0))}
	h.edgeHolder = network.HoldEdges(func() *digraph.Graph { return edges })
	var members [2]int32
	for site := range g.net.Next {
		h.inCycles += int64(len(h.cycles.Append(members[:0], int32(site))))
	}
	return h, nil
}

// Graph returns the graph that h spans.
func (h *Spanner) Graph() *Graph { return h.graph }

// Stretch returns the stretch that h guarantees.
func (h *Spanner) Stretch() float64 { return h.stretch }

// Len returns the number of edges.
func (h *Spanner) Len() int64 {
	if h.bySite != nil {
		return int64(len(h.bySite.Target))
	}
	return int64(len(h.edges.Target)) + h.inCycles
}

// checkWalk says why Algorithm 5 cannot walk h, if it cannot.
func (h *Spanner) checkWalk() error {
	if h.method == Greedy {
		return errors.New("a search cannot walk a greedy spanner: Algorithm 5 needs each link to have a path within its source's range, " +
			"and greedy paths may leave it; give a spanner of another method, or none")
	}
	return nil
}

// Edges yields all edges, in order of source and then target.
func (h *Spanner) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) { h.yieldEdges(0, h.graph.Len(), yield) }
}

// EdgesFrom yields the edges that leave site p, in order of target.
func (h *Spanner) EdgesFrom(p int) iter.Seq[Edge] {
	return func(yield func(Edge) bool) { h.yieldEdges(p, p+1, yield) }
}

// sourcesAtOnce is how many sites' edges an iterator fetches together.
const sourcesAtOnce = 512

func (h *Spanner) yieldEdges(first, end int, yield func(Edge) bool) {
	batch := make([]Edge, 0, 16)
	for ; first < end; first += sourcesAtOnce {
		batch = h.AppendEdges(batch[:0], first, first+min(sourcesAtOnce, end-first))
		for _, e := range batch {
			if !yield(e) {
				return
			}
		}
	}
}

// AppendEdges appends the edges that leave the sites from first up to but not
// including end, in the order of [Spanner.Edges]. It lets several goroutines share
// the work of reading a large spanner.
func (h *Spanner) AppendEdges(dst []Edge, first, end int) []Edge {
	net := h.graph.net
	if first, end = max(first, 0), min(end, net.Len()); first >= end {
		return dst
	}
	if h.bySite != nil {
		return h.appendTolerant(dst, first, end)
	}
	positions := net.Position[first:end]
	for i, position := range positions {
		if i%network.PrefetchStep == 0 {
			net.PrefetchEdges(h.edges, positions[i:])
		}
		dst = h.appendRow(dst, first+i, position)
	}
	return dst
}

// appendRow appends the edges of site p, which lies at position.
func (h *Spanner) appendRow(dst []Edge, p int, position int32) []Edge {
	net := h.graph.net
	start := len(dst)
	if int(net.Tree.ID[position]) == p {
		at := net.Tree.At(position)
		for _, q := range h.edges.From(position) {
			dst = append(dst, Edge{p, int(net.Tree.ID[q]), geom.Distance(at, net.Tree.At(q))})
		}
	}
	var members [2]int32
	for _, q := range h.cycles.Append(members[:0], int32(p)) {
		dst = append(dst, Edge{Source: p, Target: int(q)})
		for i := len(dst) - 1; i > start && dst[i].Target < dst[i-1].Target; i-- {
			dst[i], dst[i-1] = dst[i-1], dst[i]
		}
	}
	return dst
}
