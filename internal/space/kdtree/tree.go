// Package kdtree is a flat, balanced k-d tree over points with ranges.
//
// The tree has no pointers. Node 1 is the root, node v has the children 2v and
// 2v+1, and all leaves lie at one depth. The points are stored as columns in the
// order of the leaves; a point's place in that order is its position number.
// The same input gives the same tree on any number of threads.
package kdtree

import (
	"cmp"
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

const (
	// Root is the number of the root node.
	Root = 1
	// LeafSize is the most points that a leaf holds.
	LeafSize = 32
	// align divides the start of every leaf, so that vector code meets a
	// ragged end only in the last one.
	align = 4
)

// Points are the columns of a set of points with ranges. All have one length.
type Points struct {
	X, Y, Z, Range []float64
	ID             []int32
}

// Len returns the number of points.
func (p *Points) Len() int { return len(p.ID) }

// At returns point i.
func (p *Points) At(i int32) geom.Point { return geom.Point{X: p.X[i], Y: p.Y[i], Z: p.Z[i]} }

// Precedes reports whether point a is nearer to q than point b, or exactly as near with a lower ID.
func (p *Points) Precedes(q geom.Point, a, b int32) bool {
	return cmp.Or(geom.CompareDistances(q, p.At(a), p.At(b)), cmp.Compare(p.ID[a], p.ID[b])) < 0
}

// Append adds a point.
func (p *Points) Append(at geom.Point, reach float64, id int32) {
	p.X, p.Y, p.Z = append(p.X, at.X), append(p.Y, at.Y), append(p.Z, at.Z)
	p.Range, p.ID = append(p.Range, reach), append(p.ID, id)
}

// A Node describes the points below it.
type Node struct {
	geom.Box
	MaxRange float64
}

// A Tree is immutable once built. An empty tree is one leaf without points.
type Tree struct {
	Points
	Nodes []Node // indexed by node number; entry 0 is unused
}

// LeavesFor returns the number of leaves in a tree of n points.
func LeavesFor(n int) int { return 1 << bits.Len(uint(max(n-1, 0)/LeafSize)) }

// Leaves returns the number of leaves, which is also the first leaf's number.
func (t *Tree) Leaves() int32 { return int32(len(t.Nodes) / 2) }

// IsLeaf reports whether node v has no children.
func (t *Tree) IsLeaf(v int32) bool { return v >= t.Leaves() }

// Descendants returns the nodes [first, end) up to three levels below the inner node v, so
// that they fill a vector of eight. Only the first step from a node may be shorter than that.
func (t *Tree) Descendants(v int32) (first, end int32) {
	const levels = 3
	down := (bits.Len32(uint32(t.Leaves()))-bits.Len32(uint32(v))-1)%levels + 1
	return v << down, (v + 1) << down
}

// Bounds returns the box of all points.
func (t *Tree) Bounds() *geom.Box { return &t.Nodes[Root].Box }

// Span returns the positions [lo, hi) below node v.
func (t *Tree) Span(v int32) (lo, hi int32) {
	depth := bits.Len32(uint32(v)) - 1
	n := int64(t.Len())
	groups, rank := (n+align-1)/align, int64(v)-1<<depth
	return int32(rank * groups >> depth * align), int32(min((rank+1)*groups>>depth*align, n))
}

// LeafOf returns the leaf that holds position i.
func (t *Tree) LeafOf(i int32) int32 {
	groups, leaves := (int64(t.Len())+align-1)/align, int64(t.Leaves())
	return int32(leaves + ((int64(i)/align+1)*leaves-1)/groups)
}
