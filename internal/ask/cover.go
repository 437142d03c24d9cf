package ask

import (
	"context"
	"slices"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// CoverMethods has the name of each [earshot.CoverMethod].
var CoverMethods = []string{earshot.CoverShadow: "shadow", earshot.CoverGrid: "grid"}

// Cover asks for the sites whose range holds a point, or only for its cover set.
type Cover struct {
	Point   earshot.Point
	Minimal bool
	Method  earshot.CoverMethod // of finding the cover set
}

// A CoverAnswer is the answer to [Cover].
type CoverAnswer struct {
	Sites []int // rising
	point earshot.Point
}

func (q Cover) Ask(ctx context.Context, n *Network) (CoverAnswer, error) {
	find, err := q.Prepare(ctx, n)
	if err != nil {
		return CoverAnswer{}, err
	}
	return CoverAnswer{find(q.Point), q.Point}, nil
}

// Prepare returns what finds the sites for any number of points.
func (q Cover) Prepare(ctx context.Context, n *Network) (func(earshot.Point) []int, error) {
	if !q.Minimal {
		return func(point earshot.Point) []int { return slices.Sorted(n.Covering(point)) }, nil
	}
	cover, err := n.cover(ctx, q.Method)
	return cover.Set, err
}

// Table has a row id,distance for each of the sites, measured to the point.
func (a CoverAnswer) Table(n *Network) export.Table {
	return export.NewTable(n.IDs, len(a.Sites), nil,
		export.SiteField("id", func(i int) int { return a.Sites[i] }),
		export.RealField("distance", func(i int) float64 { return n.DistanceTo(a.Sites[i], a.point) }),
	).AtSites(n.Graph)
}

// cover prepares to find cover sets, once for each method.
func (n *Network) cover(ctx context.Context, method earshot.CoverMethod) (_ *earshot.Cover, err error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.covers[method] == nil {
		n.covers[method], err = n.Cover(ctx, earshot.WithCoverMethod(method), n.threads(), n.step("Preparing"))
	}
	return n.covers[method], err
}
