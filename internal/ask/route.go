package ask

import (
	"context"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// Route asks for a best path from one site to another, or to a point.
type Route struct {
	From, To   Sites
	Point      *earshot.Point // in place of To
	ByDistance bool           // or else by hops
	Search     *earshot.Tree  // from From, to spare a route by hops its own
}

// A RouteAnswer is the answer to [Route].
type RouteAnswer struct {
	Sites   []int // nil if there is no route
	Summary RouteSummary
}

// A RouteSummary has the figures of a route. They include the last step to a point.
type RouteSummary struct {
	Reachable bool     `json:"reachable"`
	Hops      *int     `json:"hops"`
	Length    *float64 `json:"length"`
}

func (q Route) Ask(ctx context.Context, n *Network) (RouteAnswer, error) {
	if err := n.resolve(&q.From, &q.To); err != nil {
		return RouteAnswer{}, err
	}
	sites, err := q.path(ctx, n)
	if len(sites) == 0 {
		return RouteAnswer{}, err
	}
	hops := len(sites) - 1
	length := n.Along(sites)[hops]
	if q.Point != nil {
		length += n.DistanceTo(sites[hops], *q.Point)
		hops++
	}
	return RouteAnswer{sites, RouteSummary{true, &hops, &length}}, err
}

func (q Route) path(ctx context.Context, n *Network) ([]int, error) {
	from := q.From.Numbers[0]
	switch {
	case q.Point != nil && q.Search != nil:
		return n.PathToPoint(q.Search, *q.Point), nil
	case q.Point != nil:
		search, err := BFS{From: Site(from)}.Ask(ctx, n)
		if err != nil {
			return nil, err
		}
		return n.PathToPoint(search.Tree, *q.Point), nil
	case q.ByDistance:
		return n.RouteByDistance(ctx, from, q.To.Numbers[0], n.threads(), n.step("Searching"))
	case q.Search != nil:
		return q.Search.Path(q.To.Numbers[0]), nil
	}
	return n.RouteByHops(ctx, from, q.To.Numbers[0], n.threads(), n.step("Searching"))
}

// Table has a row id,distance for each site along the route. There must be one.
func (a RouteAnswer) Table(n *Network) export.Table {
	return export.RouteTable(n.Graph, a.Sites, n.IDs)
}
