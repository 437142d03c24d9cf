package earshot

import (
	"context"
	"fmt"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/annulus"
	"github.com/earshot-graph/earshot/internal/spanner/greedy"
	"github.com/earshot-graph/earshot/internal/spanner/shadow"
	"github.com/earshot-graph/earshot/internal/spanner/yao"
)

// A Method is a way to build a spanner. All give the stretch that is asked for.
//
// Shadow and Greedy take any input. The others follow the paper, and keep more edges.
// They need sites in a plane, and a stretch of at least 1.05, or 1.001 for Yao. For
// an infinite stretch they use the weakest constants that keep all reachability.
type Method int

const (
	// Shadow keeps a link unless a shorter edge makes it needless. It is the default.
	Shadow Method = iota
	// Yao keeps the shortest link into each site through each of a number of cones.
	Yao
	// Spread is Theorem 3.1: a quadtree, with edges chosen by envelopes of disks.
	Spread
	// Ratio is Theorem 3.12: a quadforest, and a Euclidean spanner for short links.
	Ratio
	// General is Theorem 3.18: a compressed quadtree, with edges chosen by power
	// diagrams along its heavy paths.
	General
	// Greedy takes the links shortest first, and keeps one unless the edges so far have a
	// path within the stretch. It keeps little more than half of Shadow's edges, and takes
	// several times as long. [Graph.BFS] cannot walk its spanner.
	Greedy
)

type construction struct {
	name       string
	minStretch float64
	build      func(context.Context, *network.Network, float64, parallel.Job) (*digraph.Graph, error)
}

var constructions = [...]construction{
	Shadow:  {"shadow", 1, shadow.Build},
	Yao:     {"yao", yao.MinStretch, yao.Build},
	Spread:  {"spread", annulus.MinStretch, annulus.Spread},
	Ratio:   {"ratio", annulus.MinStretch, annulus.Ratio},
	General: {"general", annulus.MinStretch, annulus.General},
	Greedy:  {"greedy", 1, greedy.Build},
}

func (m Method) known() bool { return 0 <= m && int(m) < len(constructions) }

// String returns the method's name in lower case, as the command takes it.
func (m Method) String() string {
	if !m.known() {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return constructions[m].name
}

// spannerSettings is the part of settings that [Graph.Spanner] reads.
type spannerSettings struct {
	method Method
	faults int // Graph.Verify reads this too
}

// WithMethod chooses how a spanner is built. The default is [Shadow].
func WithMethod(m Method) SpannerOption { return setter(func(s *settings) { s.spanner.method = m }) }

// check says why m cannot build a spanner of net with stretch t, if it cannot.
func (m Method) check(net *network.Network, t float64) error {
	switch {
	case !m.known():
		return fmt.Errorf("there is no %v: choose Shadow, Greedy, Yao, Spread, Ratio or General", m)
	case t < constructions[m].minStretch:
		return fmt.Errorf("method %v would need too many cones for a stretch of %g: choose at least %g, or use method %v",
			m, t, constructions[m].minStretch, Shadow)
	case m == Shadow || m == Greedy || net.Planar():
		return nil
	case net.Geographic:
		return fmt.Errorf("method %v works only in the plane, and these sites are on the Earth: use method %v", m, Shadow)
	}
	return fmt.Errorf("method %v works only in the plane, and these sites differ in z: use method %v", m, Shadow)
}
