package ask

import (
	"context"

	"github.com/earshot-graph/earshot"
)

// Reach asks whether one site reaches another, or a point, by any number of hops.
type Reach struct {
	From, To Sites
	Point    *earshot.Point // in place of To
	Method   earshot.CoverMethod
}

func (q Reach) Ask(ctx context.Context, n *Network) (bool, error) {
	if err := n.resolve(&q.From, &q.To); err != nil {
		return false, err
	}
	from := q.From.Numbers[0]
	switch {
	case q.Point != nil:
		oracle, cover, err := q.Prepare(ctx, n)
		if cover == nil {
			return err == nil && oracle.ReachesPoint(from, *q.Point), err
		}
		return err == nil && cover.ReachesPoint(oracle, from, *q.Point), err
	case n.Graph == nil:
		return n.Index.Reaches(from, q.To.Numbers[0]), nil
	}
	oracle, err := n.oracle(ctx)
	return err == nil && oracle.Reaches(from, q.To.Numbers[0]), err
}

func (n *Network) oracle(ctx context.Context) (*earshot.Oracle, error) {
	return n.Oracle(ctx, n.threads(), n.step("Building the oracle"))
}

// Prepare returns what answers any number of such questions. The cover is nil for the default
// method, since the oracle then answers for points by itself.
func (q Reach) Prepare(ctx context.Context, n *Network) (oracle *earshot.Oracle, cover *earshot.Cover, err error) {
	if q.Method != earshot.CoverShadow {
		if cover, err = n.cover(ctx, q.Method); err != nil {
			return nil, nil, err
		}
	}
	oracle, err = n.oracle(ctx)
	return oracle, cover, err
}
