package earshot

import (
	"context"
	"fmt"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/shadow"
)

// MaxFaults is the most failed sites that [WithFaults] takes.
const MaxFaults = shadow.MaxFaults

// A FaultOption adjusts both [Graph.Spanner] and [Graph.Verify].
type FaultOption interface {
	SpannerOption
	VerifyOption
}

// WithFaults asks that the edges still be a spanner of the remaining sites after any k sites
// fail, for k from 0 to [MaxFaults]. Only method [Shadow] builds such a spanner: it keeps p→q
// unless k + 1 kept edges each make it needless, and so about k + 1 times as many edges.
//
// Of the sites that share a position, each has edges to the next k + 1 in the cycle, and the
// k + 1 with the longest ranges have the other edges. Under [TwoWay] and [Overlap] every edge
// is kept in both directions.
func WithFaults(k int) FaultOption { return setter(func(s *settings) { s.spanner.faults = k }) }

func checkFaults(k int) error {
	if k < 0 || k > MaxFaults {
		return fmt.Errorf("the number of faults is %d: choose from 0 to %d", k, MaxFaults)
	}
	return nil
}

func (g *Graph) tolerantSpanner(ctx context.Context, t float64, s settings) (*Spanner, error) {
	if err := checkFaults(s.spanner.faults); err != nil {
		return nil, err
	}
	if s.spanner.method != Shadow {
		return nil, fmt.Errorf("method %v cannot allow for faults: use method %v, or no faults", s.spanner.method, Shadow)
	}
	edges, err := shadow.BuildTolerant(ctx, g.net, t, s.spanner.faults, s.job)
	if err != nil {
		return nil, err
	}
	walked := network.HoldEdges(func() *digraph.Graph { return g.net.BetweenLeaders(edges, s.job.Threads) })
	return &Spanner{graph: g, stretch: t, bySite: edges, edgeHolder: walked}, nil
}

// appendTolerant is [Spanner.AppendEdges] for a spanner with faults.
func (h *Spanner) appendTolerant(dst []Edge, first, end int) []Edge {
	net := h.graph.net
	for p := first; p < end; p++ {
		at := net.Point(int32(p))
		for _, q := range h.bySite.From(int32(p)) {
			dst = append(dst, Edge{p, int(q), geom.Distance(at, net.Point(q))})
		}
	}
	return dst
}
