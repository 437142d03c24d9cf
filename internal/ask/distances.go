package ask

import (
	"context"
	"math"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// Distances asks for the shortest paths through a spanner from one site.
type Distances struct {
	From    Sites
	Through Spanner
}

// A DistancesAnswer is the answer to [Distances].
type DistancesAnswer struct{ *earshot.Distances }

func (q Distances) Ask(ctx context.Context, n *Network) (a DistancesAnswer, err error) {
	if err := n.resolve(&q.From); err != nil {
		return a, err
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.spanner == nil || n.spannerKind != q.Through {
		if n.spanner, err = q.Through.Ask(ctx, n); err != nil {
			return a, err
		}
		n.spannerKind = q.Through
	}
	a.Distances, err = n.spanner.Distances(ctx, q.From.Numbers[0])
	return a, err
}

// Table has a row id,distance,parent for each site that is reached.
func (a DistancesAnswer) Table(n *Network) export.Table {
	return export.TreeTable(n.Graph, n.IDs, export.Tree{
		Reaches: func(site int) bool { return a.To(site) < math.Inf(1) },
		Parent:  a.Parent,
		Value:   export.RealField("distance", a.To),
	})
}
