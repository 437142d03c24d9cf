package ask

import (
	"context"

	"github.com/earshot-graph/earshot"
)

// Links asks for the links that leave From and enter To, each of which is all sites unless
// it is given. Its table is [export.LinkTable].
type Links struct{ From, To Sites }

func (q Links) Ask(ctx context.Context, n *Network) (*earshot.Links, error) {
	if err := n.resolve(&q.From, &q.To); err != nil {
		return nil, err
	}
	return n.Links(ctx, q.From.Numbers, q.To.Numbers, n.threads(), n.step("Counting links"))
}
