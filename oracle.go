package earshot

import (
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/query/reach"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// An Oracle answers, exactly, whether a site reaches another by any number of links.
type Oracle struct {
	sites      *reach.Oracle
	graph      *Graph
	components *Components
	cover      *Cover
}

// Oracle builds the graph's oracle, in O(n) memory on every input. The graph keeps
// it, so later calls cost nothing; a graph from an [Index] has one from the start.
func (g *Graph) Oracle(ctx context.Context, opts ...Option) (*Oracle, error) {
	if o := g.oracle.Load(); o != nil {
		return o, nil
	}
	condensed, err := g.condense(ctx, opts)
	if err != nil {
		return nil, err
	}
	sites, err := condensed.Oracle(ctx, settingsOf(opts).job.Threads)
	if err != nil {
		return nil, err
	}
	return g.keepOracle(sites, componentsOf(condensed.Components())), nil
}

// keepOracle gives g an oracle, unless it has one, and returns the one that it has.
func (g *Graph) keepOracle(sites *reach.Oracle, components *Components) *Oracle {
	g.oracle.CompareAndSwap(nil, &Oracle{sites, g, components, g.shadowCover()})
	return g.oracle.Load()
}

// Graph returns the graph that o answers for.
func (o *Oracle) Graph() *Graph { return o.graph }

// Components returns the graph's strong components.
func (o *Oracle) Components() *Components { return o.components }

// Reaches reports whether there is a path of links from source to target. A site
// reaches itself. It is false if either site does not exist.
func (o *Oracle) Reaches(source, target int) bool { return o.sites.Reaches(source, target) }

// AppendReaches appends to dst the answer of [Oracle.Reaches] for each pair of source
// and target. It is faster for many pairs, because it overlaps their reads from memory.
func (o *Oracle) AppendReaches(dst []bool, pairs [][2]int) []bool {
	start := len(dst)
	dst = slices.Grow(dst, len(pairs))[:start+len(pairs)]
	o.sites.ReachesEach(dst[start:], pairs)
	return dst
}

// ReachesPoint reports whether source reaches a site whose range holds the point.
// No site reaches a point that [Graph.CheckPoint] rejects.
func (o *Oracle) ReachesPoint(source int, point Point) bool {
	if o.sites.IsSink(source) && o.components.Size(o.components.Of(source)) == 1 {
		at, ok := o.graph.locate(point) // the source has no links, so only it can help
		return ok && geom.Linked(o.graph.net.Point(int32(source)), at, o.graph.net.Range[source])
	}
	return o.cover.ReachesPoint(o.sites, source, point)
}
