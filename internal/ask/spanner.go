package ask

import (
	"context"

	"github.com/earshot-graph/earshot"
)

// DefaultStretch is the stretch if a user gives none.
const DefaultStretch = 1.5

// SpannerMethods lists the constructions, the most useful first.
var SpannerMethods = []earshot.Method{earshot.Shadow, earshot.Greedy, earshot.Yao, earshot.Spread, earshot.Ratio, earshot.General}

// Names returns the names of some constructions.
func Names(methods []earshot.Method) (names []string) {
	for _, m := range methods {
		names = append(names, m.String())
	}
	return names
}

// Spanner asks for a spanner. Its table is [export.SpannerTable].
type Spanner struct {
	Stretch float64
	Method  earshot.Method
	Faults  int
}

func (q Spanner) Ask(ctx context.Context, n *Network) (*earshot.Spanner, error) {
	return n.Spanner(ctx, q.Stretch, earshot.WithMethod(q.Method), earshot.WithFaults(q.Faults), n.threads(), n.step("Building"))
}

// Check tries the question on no sites, so that it can be refused before a large file is read.
func (q Spanner) Check(ctx context.Context) error {
	empty, err := earshot.New(nil)
	if err == nil {
		_, err = q.Ask(ctx, &Network{Graph: empty})
	}
	return err
}
