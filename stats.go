package earshot

import (
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Stats summarises a graph. Without sites, every field is zero.
type Stats struct {
	Sites     int
	Positions int // distinct ones
	Links     int64

	MinRange, MedianRange, MaxRange float64
	// Min and Max bound the coordinates as they were given.
	Min, Max Point
}

// Stats summarises g. It counts the links exactly, without listing them, in O(n) memory.
func (g *Graph) Stats(ctx context.Context, opts ...Option) (Stats, error) {
	n := g.Len()
	links, err := g.net.CountLinks(ctx, settingsOf(opts).job)
	if err != nil || n == 0 {
		return Stats{}, err
	}
	box := geom.Box{Min: g.net.Site(0).Point(), Max: g.net.Site(0).Point()}
	for i := range int32(n) {
		box.Include(g.net.Site(i).Point())
	}
	ranges := slices.Clone(g.net.Range)
	slices.Sort(ranges)
	return Stats{
		Sites: n, Positions: g.net.Tree.Len(), Links: links,
		MinRange: ranges[0], MedianRange: (ranges[(n-1)/2] + ranges[n/2]) / 2, MaxRange: ranges[n-1],
		Min: Point(box.Min), Max: Point(box.Max),
	}, nil
}
