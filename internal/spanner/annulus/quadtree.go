package annulus

import (
	"cmp"
	"context"
	"slices"
	"sort"
	"sync/atomic"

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

func (s *site) disk() geom.Site { return geom.Site{X: s.at[0].hi, Y: s.at[1].hi, Range: s.reach} }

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
// each level from its own up to, but not including, its parent's. A root has no
// cells that matter, because nothing in its part is left to be their neighbour.
type node struct {
	box        box
	reach2     float64 // no link from these sites has a greater squared length
	level      level
	child, end int32 // the children are the nodes [child, end)
	lo, hi     int32 // the sites are [lo, hi)
	largest    int32 // the site with the longest range, the paper's m
	parent     int32 // a root is its own parent
}

func (n *node) isLeaf() bool { return n.child == n.end }

// A forest is a quadtree for each part of the input, stored with every chain of only
// children as one node. Nodes come in order of depth, and sites in Z order.
type forest struct {
	sites  []site
	nodes  []node
	bottom level        // the paper's level 0, at which cells are not divided
	steps  atomic.Int64 // the work of the whole construction, which tests hold to the bounds
}

// newForest reorders the sites within each part. The parts end at the given indices.
// It takes O(n log n) time at any depth: one sort, and a binary search for each node.
func newForest(ctx context.Context, sites []site, ends []int32, bottom level) (*forest, error) {
	f := &forest{sites: sites, nodes: make([]node, 0, 2*len(sites)), bottom: bottom}
	lo, comparisons := int32(0), int64(0)
	for _, hi := range ends {
		slices.SortFunc(sites[lo:hi], func(a, b site) int {
			if comparisons++; ctx.Err() != nil {
				return 0
			}
			return compareZ(&a, &b)
		})
		if lo < hi {
			f.add(lo, hi, int32(len(f.nodes)))
		}
		lo = hi
	}
	f.steps.Add(comparisons)
	for v := 0; v < len(f.nodes) && ctx.Err() == nil; v++ {
		if f.nodes[v].level > bottom {
			f.divide(int32(v))
		}
	}
	for v := len(f.nodes) - 1; v >= 0; v-- {
		f.describe(&f.nodes[v])
	}
	return f, ctx.Err()
}

// compareZ orders two sites as the quarters of the smallest cell that holds both: by
// row, and then by column.
func compareZ(a, b *site) int {
	if a.at[1].commonLevel(b.at[1]) >= a.at[0].commonLevel(b.at[0]) {
		return cmp.Compare(a.at[1].hi, b.at[1].hi)
	}
	return cmp.Compare(a.at[0].hi, b.at[0].hi)
}

// commonLevel returns the level of the smallest cell that holds two sites.
func (f *forest) commonLevel(p, q int32) level {
	a, b := &f.sites[p].at, &f.sites[q].at
	return max(f.bottom, a[0].commonLevel(b[0]), a[1].commonLevel(b[1]))
}

// add appends the node of the sites [lo, hi).
func (f *forest) add(lo, hi, parent int32) {
	f.nodes = append(f.nodes, node{level: f.commonLevel(lo, hi-1), lo: lo, hi: hi, parent: parent})
}

// divide gives v a child for each of its non-empty quarters.
func (f *forest) divide(v int32) {
	n := f.nodes[v]
	f.nodes[v].child = int32(len(f.nodes))
	for lo := n.lo; lo < n.hi; {
		size := int32(sort.Search(int(n.hi-lo), func(i int) bool { return f.commonLevel(lo, lo+int32(i)) == n.level }))
		f.add(lo, lo+size, v)
		lo += size
	}
	f.nodes[v].end = int32(len(f.nodes))
}

// describe finds a node's box and longest range, given those of its children.
func (f *forest) describe(n *node) {
	n.box, n.largest = f.sites[n.lo].box(), n.lo
	include := func(b box, largest int32) {
		if n.box.include(&b); f.sites[largest].reach > f.sites[n.largest].reach {
			n.largest = largest
		}
	}
	for p := n.lo; n.isLeaf() && p < n.hi; p++ {
		include(f.sites[p].box(), p)
	}
	for u := n.child; u < n.end; u++ {
		include(f.nodes[u].box, f.nodes[u].largest)
	}
	n.reach2 = square(f.sites[n.largest].reach * margin)
}
