package ask

import (
	"context"
	"iter"

	"github.com/earshot-graph/earshot"
)

// Verify asks whether some edges are a spanner. If not, the error says why, as that of [earshot.Graph.Verify] does.
type Verify struct {
	Edges          iter.Seq[earshot.Edge]
	Stretch        float64
	Faults, Sample int
	EveryLink      bool
}

func (q Verify) Ask(ctx context.Context, n *Network) (earshot.Verification, error) {
	opts := []earshot.VerifyOption{earshot.WithFaults(q.Faults), earshot.WithSample(q.Sample), n.threads(), n.step("Verifying")}
	if q.EveryLink {
		opts = append(opts, earshot.WithEveryLink())
	}
	return n.Verify(ctx, q.Edges, q.Stretch, opts...)
}
