package earshot

import (
	"context"
	"fmt"
	"math"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/query/coverage"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A Coverage says how each of some points is covered. Points are numbered as they were given.
type Coverage struct {
	sites, nearest []int32
	distance       []float64
}

// Coverage counts, exactly, the senders whose range holds each point, and finds the nearest.
// Its memory is in proportion to the sites and the points, however many cover each.
func (g *Graph) Coverage(ctx context.Context, points []Point, senders Senders, opts ...Option) (*Coverage, error) {
	if err := g.checkDemand(points, nil); err != nil {
		return nil, err
	}
	job := settingsOf(opts).job
	net, number, err := g.sendersOf(ctx, senders, job)
	if err != nil {
		return nil, err
	}
	tree, c := g.treeOf(points, job.Threads), new(Coverage)
	if c.sites, err = net.CountCovering(ctx, tree, job); err != nil {
		return nil, err
	}
	if c.nearest, c.distance, err = coverage.Nearest(ctx, net, tree, job.Threads); err != nil {
		return nil, err
	}
	for i, site := range c.nearest {
		if site >= 0 {
			c.nearest[i] = number(site)
		}
	}
	return c, nil
}

// Len returns the number of points.
func (c *Coverage) Len() int { return len(c.sites) }

// Sites returns the number of senders that cover a point.
func (c *Coverage) Sites(point int) int { return max(entry(c.sites, point), 0) }

// Nearest returns the sender that is nearest to a point, in range or not, and the first of
// several. It is −1 if there is none.
func (c *Coverage) Nearest(point int) int { return entry(c.nearest, point) }

// Distance returns the distance from a point to its nearest sender, or +Inf if there is none.
func (c *Coverage) Distance(point int) float64 {
	if c.Nearest(point) < 0 {
		return math.Inf(1)
	}
	return c.distance[point]
}

// checkDemand returns an error for the first bad point or weight. The weights may be nil.
func (g *Graph) checkDemand(points []Point, weights []float64) error {
	switch {
	case weights != nil && len(weights) != len(points):
		return fmt.Errorf("there are %d weights for %d points of demand: give each point one", len(weights), len(points))
	case len(points) > math.MaxInt32-g.Len():
		return fmt.Errorf("sites and points of demand are more than the limit of %d: merge close points, and add their weights", math.MaxInt32)
	}
	for i, weight := range weights {
		if geom.CheckRange(weight) != nil {
			return fmt.Errorf("demand %d: the weight is %g: give 0, or a number from 1e-100 to 1e100", i, weight)
		}
	}
	for i, point := range points {
		if err := g.CheckPoint(point); err != nil {
			return fmt.Errorf("demand %d: %w", i, err)
		}
	}
	return nil
}

// treeOf returns a tree of points, with their numbers as the IDs. An invalid one lies at the origin.
func (g *Graph) treeOf(points []Point, threads int) *kdtree.Tree {
	column := func() []float64 { return hugepage.Make[float64](len(points)) }
	p := kdtree.Points{X: column(), Y: column(), Z: column(), Range: column(), ID: hugepage.Make[int32](len(points))}
	parallel.Sweep(threads, len(points), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			at, _ := g.locate(points[i])
			p.X[i], p.Y[i], p.ID[i] = at.X, at.Y, int32(i)
			if at.Z != 0 { // a column that is never written takes no memory
				p.Z[i] = at.Z
			}
		}
	})
	return kdtree.Build(p, threads)
}
