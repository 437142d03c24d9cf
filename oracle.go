package earshot

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/query/reach"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// An Oracle answers, exactly, whether a site reaches another by any number of links.
type Oracle struct {
	sites      *reach.Oracle            // of the relays
	extension  *func() *reach.Extension // built on first use; a pointer, since an Oracle must stay comparable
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
	o.extension = new(memory.OnceValue(func() *reach.Extension { return sites.Extend(g.net, threads) }))
	g.oracle.CompareAndSwap(nil, o)
	return g.oracle.Load()
}

func (o *Oracle) extended() *reach.Extension { return (*o.extension)() }

// Graph returns the graph that o answers for.
func (o *Oracle) Graph() *Graph { return o.graph }

// Components returns the graph's strong components.
func (o *Oracle) Components() *Components { return o.components }

// Reaches reports whether there is a path of links from source to target. A site
// reaches itself. It is false if either site does not exist.
func (o *Oracle) Reaches(source, target int) bool {
	if g := o.graph; g.HasClients() {
		return g.has(source) && g.has(target) && o.extended().Reaches(int32(source), int32(target))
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
	if !o.graph.hasShadowCovers() {
		at, ok := o.graph.locate(point)
		return ok && o.graph.has(source) && o.extended().ReachesPoint(int32(source), at)
	}
	if o.sites.IsSink(source) && o.components.Size(o.components.Of(source)) == 1 {
		at, ok := o.graph.locate(point) // the source has no links, so only it can help
		return ok && geom.Linked(o.graph.net.Point(int32(source)), at, o.graph.net.Range[source])
	}
	return o.cover.ReachesPoint(o.sites, source, point)
}

// ReachesPoints returns the answer of [Oracle.ReachesPoint] for each source and the point at
// the same place in points. It is faster for many, because it takes close points in turn.
func (o *Oracle) ReachesPoints(ctx context.Context, sources []int, points []Point, opts ...Option) ([]bool, error) {
	if len(sources) != len(points) || len(points) > math.MaxInt32 {
		return nil, fmt.Errorf("there are %d sources for %d points: give each point one, and at most %d at a time", len(sources), len(points), math.MaxInt32)
	}
	g, job := o.graph, settingsOf(opts).job
	tree, extension, answers := g.treeOf(points, job.Threads), o.extended(), make([]bool, len(points))
	return answers, job.For(ctx, tree.Len(), 1<<12, func(_, lo, hi int) {
		search := reach.PointSearch{Extension: extension}
		for position := int32(lo); position < int32(hi); position++ {
			i, at, sure := tree.ID[position], tree.At(position), false
			if g.has(sources[i]) && at != (geom.Point{}) { // where an invalid point would lie
				answers[i], sure = search.Try(int32(sources[i]), at)
			}
			if !sure {
				answers[i] = o.ReachesPoint(sources[i], points[i])
			}
		}
	})
}
