package annulus

import (
	"context"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A site is one position of the network.
type site struct {
	at       [2]coord
	reach    float64
	position int32
}

func (s *site) box() box { return box{{s.at[0], s.at[0]}, {s.at[1], s.at[1]}} }

func (s *site) point() geom.Point { return geom.Point{X: s.at[0].hi, Y: s.at[1].hi} }

func (s *site) linksTo(q *site) bool { return geom.Linked(s.point(), q.point(), s.reach) }

func loadSites(ctx context.Context, tree *kdtree.Tree, threads int) ([]site, error) {
	sites := make([]site, tree.Len())
	return sites, parallel.For(ctx, threads, len(sites), 1024, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			sites[i] = site{[2]coord{asWritten(tree.X[i]), asWritten(tree.Y[i])}, tree.Range[i], int32(i)}
		}
	})
}

// A node stands for all the non-empty cells that hold one set of sites: one cell at
// each level from its own up to, but not including, its parent's.
type node struct {
	box         box
	reach2      float64 // no link from these sites has a greater squared length
	level       level
	child, end  int32 // the children are the nodes [child, end)
	lo, hi      int32 // the sites are [lo, hi)
	largest     int32 // the site with the longest range, the paper's m
	parent      int32 // a root is its own parent
	root, depth int32
}

func (n *node) isLeaf() bool { return n.child == n.end }

// A forest is a quadtree for each part of the input, stored with every chain of only
// children as one node. Nodes come in order of depth, and sites in Z order.
type forest struct {
	sites  []site
	nodes  []node
	bottom level // the paper's level 0, at which cells are not divided
}

// newForest reorders the sites within each part. The parts end at the given indices.
func newForest(ctx context.Context, sites []site, ends []int32, bottom level) (*forest, error) {
	f := &forest{sites: sites, nodes: make([]node, 0, 2*len(sites)), bottom: bottom}
	lo := int32(0)
	for root, hi := range ends {
		f.add(node{lo: lo, hi: hi, parent: int32(root), root: int32(root)})
		lo = hi
	}
	for v := 0; v < len(f.nodes) && ctx.Err() == nil; v++ {
		if f.nodes[v].level > bottom {
			f.divide(int32(v))
		}
	}
	f.findLargest()
	return f, ctx.Err()
}

// add describes the sites of n and appends it, unless it has none.
func (f *forest) add(n node) {
	if n.lo == n.hi {
		return
	}
	n.box, n.largest = f.sites[n.lo].box(), n.lo
	for i := n.lo + 1; i < n.hi; i++ {
		b := f.sites[i].box()
		n.box.include(&b)
	}
	n.level = n.box.enclosingLevel(f.bottom)
	f.nodes = append(f.nodes, n)
}

// divide gives v a child for each of its non-empty quarters.
func (f *forest) divide(v int32) {
	n := f.nodes[v]
	corner := n.box.corner(n.level - 1)
	split := func(lo, hi int32, axis int) int32 {
		for i := lo; i < hi; i++ {
			if f.sites[i].at[axis].floor(n.level-1) == corner[axis] {
				f.sites[lo], f.sites[i] = f.sites[i], f.sites[lo]
				lo++
			}
		}
		return lo
	}
	mid := split(n.lo, n.hi, 1)
	cuts := [...]int32{n.lo, split(n.lo, mid, 0), mid, split(mid, n.hi, 0), n.hi}
	f.nodes[v].child = int32(len(f.nodes))
	for i := range 4 {
		f.add(node{lo: cuts[i], hi: cuts[i+1], parent: v, root: n.root, depth: n.depth + 1})
	}
	f.nodes[v].end = int32(len(f.nodes))
}

// findLargest finds each node's longest range, once the sites are in their places.
func (f *forest) findLargest() {
	for v := len(f.nodes) - 1; v >= 0; v-- {
		n := &f.nodes[v]
		consider := func(p int32) {
			if f.sites[p].reach > f.sites[n.largest].reach {
				n.largest = p
			}
		}
		for p := n.lo; n.isLeaf() && p < n.hi; p++ {
			consider(p)
		}
		for w := n.child; w < n.end; w++ {
			consider(f.nodes[w].largest)
		}
		n.reach2 = square(f.sites[n.largest].reach * margin)
	}
}

// ceiling returns the level above the highest of v's cells. A root has no cells that
// matter, because nothing in its part is left to be their neighbour.
func (f *forest) ceiling(v int32) level { return f.nodes[f.nodes[v].parent].level }
