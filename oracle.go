package earshot

import (
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/query/reach"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// An Oracle answers, exactly, whether a site reaches another by any number of links.
type Oracle struct {
	sites      *reach.Oracle    // of the relays
	extension  *reach.Extension // nil if the graph has shadow covers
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
	components, err := g.componentsFrom(ctx, condensed, opts)
	if err != nil {
		return nil, err
	}
	return g.keepOracle(sites, components, settingsOf(opts).job.Threads), nil
}

// keepOracle gives g an oracle, unless it has one, and returns the one that it has.
func (g *Graph) keepOracle(sites *reach.Oracle, components *Components, threads int) *Oracle {
	o := &Oracle{sites: sites, graph: g, components: components, cover: g.shadowCover()}
	if !g.hasShadowCovers() {
		o.extension = sites.Extend(g.net, threads)
	}
	g.oracle.CompareAndSwap(nil, o)
	return g.oracle.Load()
}

// Graph returns the graph that o answers for.
func (o *Oracle) Graph() *Graph { return o.graph }

// Components returns the graph's strong components.
func (o *Oracle) Components() *Components { return o.components }

// Reaches reports whether there is a path of links from source to target. A site
// reaches itself. It is false if either site does not exist.
func (o *Oracle) Reaches(source, target int) bool {
	if g := o.graph; g.HasClients() {
		return g.has(source) && g.has(target) && o.extension.Reaches(int32(source), int32(target))
	}
	return o.sites.Reaches(source, target)
}

// AppendReaches appends to dst the answer of [Oracle.Reaches] for each pair of source
// and target. It is faster for many pairs, because it overlaps their reads from memory.
func (o *Oracle) AppendReaches(dst []bool, pairs [][2]int) []bool {
	if o.graph.HasClients() {
		for _, pair := range pairs {
			dst = append(dst, o.Reaches(pair[0], pair[1]))
		}
		return dst
	}
	start := len(dst)
	dst = slices.Grow(dst, len(pairs))[:start+len(pairs)]
	o.sites.ReachesEach(dst[start:], pairs)
	return dst
}

// ReachesPoint reports whether source covers the point, or reaches a relay that does.
// No site reaches a point that [Graph.CheckPoint] rejects.
func (o *Oracle) ReachesPoint(source int, point Point) bool {
	if o.extension != nil {
		at, ok := o.graph.locate(point)
		return ok && o.graph.has(source) && o.extension.ReachesPoint(int32(source), at)
	}
	if o.sites.IsSink(source) && o.components.Size(o.components.Of(source)) == 1 {
		at, ok := o.graph.locate(point) // the source has no links, so only it can help
		return ok && geom.Linked(o.graph.net.Point(int32(source)), at, o.graph.net.Range[source])
	}
	return o.cover.ReachesPoint(o.sites, source, point)
}
