package earshot

import (
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/network"
)

func init() {
	network.OfGraph = func(g any) *network.Network { return g.(*Graph).net }
	network.EdgesOf = func(h any) *digraph.Graph { return h.(*Spanner).walked.get() }
}
