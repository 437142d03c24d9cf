// Package gridcover finds cover sets in the plane with the paper's own structure
// (Lemma 4.4 and Algorithm 6): a quadforest whose cells have power diagrams.
//
// A cover set of a point is a set of sites that cover it, such that every site that
// covers the point is one of them or links to one. With Ψ the ratio of the longest
// range to the shortest positive one, building takes O(n log n log Ψ) expected time
// and O(n log Ψ) space, a query O(log n log Ψ), and a set has O(1) sites.
package gridcover

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/space/power"
)

// A Cover is immutable, and safe for concurrent queries.
type Cover struct {
	tree *kdtree.Tree
	grid
	home  []path // by position
	nodes []node
	roots map[rootKey]int32
	// sorted has all positions, by x and then y. Those with range 0 are in no cell.
	sorted []int32
}

// A node stands for the non-empty cells, one above the other, that hold the same sites.
type node struct {
	level    int32    // of the smallest of those cells
	children [4]int32 // by quadrant, or none
	site     int32    // any of its positions, whose path is the cells' too
	maxRange float64  // of its sites

	members []int32 // the positions in the diagram
	diagram *power.Diagram
}

// none marks an empty quadrant.
const none = -1

var errNotPlanar = errors.New("the grid method needs sites in one plane")

// New builds the structure of a planar network.
func New(ctx context.Context, net *network.Network, job parallel.Job) (*Cover, error) {
	if !net.Planar() {
		return nil, errNotPlanar
	}
	tree := net.Tree
	c := &Cover{tree: tree, grid: newGrid(net.Range), home: make([]path, tree.Len()), roots: map[rootKey]int32{}}
	keys := make([]rootKey, tree.Len())
	err := parallel.For(ctx, job.Threads, tree.Len(), 1024, func(_, lo, hi int) {
		for i := int32(lo); i < int32(hi); i++ {
			if tree.Range[i] > 0 {
				a := c.addressOf(tree.At(i))
				c.home[i], keys[i] = c.pathTo(a), c.rootOf(a, 0, 0)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	groups := map[rootKey][]int32{}
	for i, key := range keys {
		if c.sorted = append(c.sorted, int32(i)); tree.Range[i] > 0 {
			groups[key] = append(groups[key], int32(i))
		}
	}
	slices.SortFunc(c.sorted, func(a, b int32) int { return c.compare(a, tree.At(b)) })
	for i, key := range keys {
		if sites := groups[key]; len(sites) > 0 && sites[0] == int32(i) {
			c.roots[key] = c.plant(ctx, sites, c.top)
		}
	}
	if err := c.addDiagrams(ctx, job); err != nil {
		return nil, err
	}
	return c, nil
}

// compare orders a position and a point by x, then y.
func (c *Cover) compare(i int32, p geom.Point) int {
	return cmp.Or(cmp.Compare(c.tree.X[i], p.X), cmp.Compare(c.tree.Y[i], p.Y))
}

// plant adds the subtree of the sites in one cell, and returns its root. Once ctx
// is done it stops short.
func (c *Cover) plant(ctx context.Context, sites []int32, level int32) int32 {
	n := node{site: sites[0], children: [4]int32{none, none, none, none}}
	for ; level > 0 && len(sites) > 1 && ctx.Err() == nil; level-- {
		first := c.home[n.site].quadrant(level - 1)
		if slices.ContainsFunc(sites, func(i int32) bool { return c.home[i].quadrant(level-1) != first }) {
			n.level = level
			break
		}
	}
	// Above level 0 a cell is only asked about points beyond the near cells.
	least := 0.0
	if n.level > 0 {
		least = near * c.side(n.level) * (1 - geom.Margin)
	}
	var quadrants [4][]int32
	for _, i := range sites {
		if n.maxRange = max(n.maxRange, c.tree.Range[i]); c.tree.Range[i] >= least {
			n.members = append(n.members, i)
		}
		if n.level > 0 {
			q := c.home[i].quadrant(n.level - 1)
			quadrants[q] = append(quadrants[q], i)
		}
	}
	for q, part := range quadrants {
		if len(part) > 0 {
			n.children[q] = c.plant(ctx, part, n.level-1)
		}
	}
	c.nodes = append(c.nodes, n)
	return int32(len(c.nodes) - 1)
}

func (c *Cover) addDiagrams(ctx context.Context, job parallel.Job) error {
	buffers := parallel.NewLocal(job.Threads, func() *[]geom.Site { return new([]geom.Site) })
	return job.For(ctx, len(c.nodes), min(len(c.nodes)/256+1, 64), func(worker, lo, hi int) {
		disks := buffers.Get(worker)
		for v := lo; v < hi; v++ {
			n := &c.nodes[v]
			*disks = (*disks)[:0]
			for _, i := range n.members {
				*disks = append(*disks, geom.Site{X: c.tree.X[i], Y: c.tree.Y[i], Range: c.tree.Range[i]})
			}
			n.diagram, _ = power.New(ctx, *disks) // For returns the only error, ctx's
		}
	})
}

// mayReach is false only if no site of n reaches a point whose cell, of the given
// side, lies (dx, dy) cells away.
func (n *node) mayReach(dx, dy int32, side float64) bool {
	x, y := max(dx, -dx, 1)-1, max(dy, -dy, 1)-1
	return math.Sqrt(float64(x*x+y*y))*side <= n.maxRange*(1+geom.Margin)
}
