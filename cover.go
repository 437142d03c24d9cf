package earshot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/earshot-graph/earshot/internal/query/gridcover"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/spanner/shadow"
)

// A CoverMethod is a way to find cover sets.
type CoverMethod int

const (
	// CoverShadow applies the rule of [Graph.Spanner] at the point, with an infinite
	// stretch. It needs no preparation, and in the plane gives at most 6 sites.
	CoverShadow CoverMethod = iota
	// CoverGrid is the paper's Algorithm 6, a quadforest with power diagrams. It
	// is planar, much slower as a rule and gives larger sets, but has a
	// worst-case bound.
	CoverGrid
)

// WithCoverMethod chooses how to find cover sets. The default is [CoverShadow].
func WithCoverMethod(m CoverMethod) CoverOption { return setter(func(s *settings) { s.cover = m }) }

// A SiteOracle says whether one site reaches another by any number of links. A site
// reaches itself. An [Oracle] is one, and so is an [Index].
type SiteOracle interface {
	Reaches(source, target int) bool
}

// A Cover finds cover sets. The cover set of a point is a few sites that cover it,
// which is to have it in range, such that any other site that covers it links to one
// of them. [Oracle.ReachesPoint] needs no Cover; one serves to extend another oracle.
//
// Under [TwoWay], or with clients, the set is picked from a list of all the sites that cover the
// point, and may be larger. Each of the others then links to a relay of the set.
type Cover struct {
	graph   *Graph
	shadow  *shadow.Cover
	grid    *gridcover.Cover // nil unless chosen
	scratch sync.Pool        // of *[]int32
}

// Cover prepares to find cover sets.
func (g *Graph) Cover(ctx context.Context, opts ...CoverOption) (*Cover, error) {
	switch s := settingsOf(opts); s.cover {
	case CoverShadow:
		return g.shadowCover(), ctx.Err()
	case CoverGrid:
		if err := cmp.Or(g.refuseSymmetric("the grid method", "use the shadow method"), g.refuseClients("the grid method", "use the shadow method")); err != nil {
			return nil, err
		}
		if !g.net.Planar() {
			return nil, errors.New("the grid method needs sites in one plane: use the shadow method on the Earth or with heights")
		}
		grid, err := gridcover.New(ctx, g.net, s.job)
		if err != nil {
			return nil, err
		}
		c := g.shadowCover()
		c.grid = grid
		return c, nil
	default:
		return nil, fmt.Errorf("there is no cover method %d", s.cover)
	}
}

func (g *Graph) shadowCover() *Cover {
	return &Cover{graph: g, shadow: shadow.NewCover(g.net)}
}

// hasShadowCovers reports whether the shadow rule gives cover sets. That needs a site to link to
// all that lie in its range, and those to relay.
func (g *Graph) hasShadowCovers() bool { return !g.net.Rule.NeedsBothRanges() && !g.HasClients() }

// pickCoverSet takes the sites that cover a point, relays first and then the longest ranges, and
// keeps those that link to no relay before them.
func (g *Graph) pickCoverSet(point Point) (kept []int) {
	rank := func(p int) int {
		if g.Relays(p) {
			return 0
		}
		return 1
	}
	before := func(p, q int) int { return cmp.Or(rank(p)-rank(q), cmp.Compare(g.net.Range[q], g.net.Range[p]), p-q) }
	relays := 0 // they come first in kept
	for _, p := range slices.SortedFunc(g.Covering(point), before) {
		if slices.ContainsFunc(kept[:relays], func(q int) bool { return g.Linked(p, q) }) {
			continue
		}
		kept = append(kept, p)
		if g.Relays(p) {
			relays++
		}
	}
	return kept
}

// Set returns the cover set of a point in rising order. It is empty if no site
// covers the point, or if [Graph.CheckPoint] rejects it.
func (c *Cover) Set(point Point) []int {
	var sites []int
	c.some(point, func(p int) bool {
		sites = append(sites, p)
		return false
	})
	slices.Sort(sites)
	return sites
}

// ReachesPoint extends an oracle for the graph's sites to any point: it reports
// whether source reaches a site that covers the point. It asks o at most once for
// each site of the cover set.
func (c *Cover) ReachesPoint(o SiteOracle, source int, point Point) bool {
	g := c.graph
	if !g.has(source) {
		return false
	}
	if !g.Relays(source) { // it may cover the point and be left out of the set
		if at, ok := g.locate(point); ok && geom.Linked(g.net.Point(int32(source)), at, g.net.Range[source]) {
			return true
		}
	}
	return c.some(point, func(p int) bool { return g.Relays(p) && o.Reaches(source, p) })
}

// some reports whether test holds for a site of the point's cover set.
func (c *Cover) some(point Point, test func(p int) bool) bool {
	if !c.graph.hasShadowCovers() {
		return slices.ContainsFunc(c.graph.pickCoverSet(point), test)
	}
	net := c.graph.net
	at, ok := c.graph.locate(point)
	if !ok {
		return false
	}
	positions, _ := c.scratch.Get().(*[]int32)
	if positions == nil {
		positions = new([]int32)
	}
	defer c.scratch.Put(positions)
	onSurface := net.Geographic && point.Z == 0 || !net.Geographic && at.Z == net.Tree.Bounds().Min.Z
	if c.grid != nil && onSurface {
		*positions = c.grid.Append((*positions)[:0], at)
	} else { // the grid knows only its own plane
		*positions = c.shadow.Append((*positions)[:0], at, onSurface)
	}
	return slices.ContainsFunc(*positions, func(i int32) bool { return test(int(net.Tree.ID[i])) })
}

// DistanceTo returns the straight-line distance from site p to a point, or NaN if
// either does not exist.
func (g *Graph) DistanceTo(p int, point Point) float64 {
	at, ok := g.locate(point)
	if !ok || !g.has(p) {
		return math.NaN()
	}
	return geom.Distance(g.net.Point(int32(p)), at)
}
