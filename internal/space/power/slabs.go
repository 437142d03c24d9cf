package power

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// leafEdges is the most edges that a leaf holds.
const leafEdges = 24

// slabs is a search tree of trapezoids, after Preparata. A trapezoid is split along
// the edge nearest the middle of its list that crosses all its rows. If none does,
// it is cut near the median of the edges' ends.
//
// Two splits in a row halve the list or lead to a cut, and a cut is expected to
// leave a constant share of the ends, so the expected depth is O(log n). As in a
// segment tree, an edge falls into O(log n) pieces.
type slabs struct {
	nodes []node // in preorder, so a node's first child follows it
	edges []edge // the leaves' lists
}

type nodeKind uint8

const (
	leafNode  nodeKind = iota // lists edges[a:b]
	cutNode                   // the second child has the rows from a on
	splitNode                 // the second child is on disk b's side of its edge with disk a
)

type node struct {
	kind   nodeKind
	a, b   uint32
	second uint32
}

// locate returns a disk of least power at p, which lies in the given row.
func (s *slabs) locate(disks []disk, p geom.Point, row int32) int32 {
	var best int32 // the disk on p's side of the latest edge
	for at := uint32(0); ; {
		switch n := &s.nodes[at]; {
		case n.kind == leafNode:
			for _, e := range s.edges[n.a:n.b] {
				if e.lo <= row && row < e.hi {
					if noWorse(disks[e.left], disks[e.right], p) {
						return e.left
					}
					best = e.right
				}
			}
			return best
		case n.kind == cutNode && uint32(row) < n.a:
			at++
		case n.kind == cutNode:
			at = n.second
		case noWorse(disks[n.a], disks[n.b], p):
			best, at = int32(n.a), at+1
		default:
			best, at = int32(n.b), n.second
		}
	}
}

type slabBuilder struct {
	slabs
	ctx    context.Context
	random *rand.Rand
	spare  [][]edge // lists to reuse
}

// newSlabs builds the tree of sorted edges in the rows 0..top. It overwrites edges.
func newSlabs(ctx context.Context, edges []edge, top int32, random *rand.Rand) (slabs, error) {
	b := slabBuilder{ctx: ctx, random: random}
	b.edges = make([]edge, 0, len(edges)*3/2)
	b.build(edges, 0, top+1, 0)
	return b.slabs, ctx.Err()
}

// build adds the subtree of the edges in the rows [lo, hi), below depth cuts.
func (b *slabBuilder) build(edges []edge, lo, hi int32, depth int) {
	at := len(b.nodes)
	if len(edges) <= leafEdges {
		b.nodes = append(b.nodes, node{kind: leafNode, a: uint32(len(b.edges)), b: uint32(len(b.edges) + len(edges))})
		b.edges = append(b.edges, edges...)
		return
	}
	if len(edges) > pollEvery && b.ctx.Err() != nil {
		return
	}
	if i := middleCrossing(edges, lo, hi); i >= 0 {
		b.nodes = append(b.nodes, node{kind: splitNode, a: uint32(edges[i].left), b: uint32(edges[i].right)})
		b.build(edges[:i], lo, hi, depth)
		b.nodes[at].second = uint32(len(b.nodes))
		b.build(edges[i+1:], lo, hi, depth)
		return
	}
	row := b.medianEnd(edges, lo, hi)
	b.nodes = append(b.nodes, node{kind: cutNode, a: uint32(row)})
	if depth == len(b.spare) {
		b.spare = append(b.spare, nil)
	}
	b.spare[depth] = slices.Grow(b.spare[depth][:0], len(edges))
	below, above := divide(edges, b.spare[depth][:len(edges)], row)
	b.build(below, lo, row, depth+1)
	b.nodes[at].second = uint32(len(b.nodes))
	b.build(above, row, hi, depth+1)
}

// divide returns the edges that reach below a row, in spare, and those that reach
// it or above, in place.
func divide(edges, spare []edge, row int32) (below, above []edge) {
	i, j := 0, 0
	for _, e := range edges {
		spare[i], edges[j] = e, e
		i += int(uint32(e.lo-row) >> 31) // e.lo < row, without a branch
		j += int(uint32(row-e.hi) >> 31)
	}
	return spare[:i], edges[:j]
}

// middleCrossing returns the place nearest the middle of an edge that is in all the
// rows [lo, hi), or −1.
func middleCrossing(edges []edge, lo, hi int32) int {
	crosses := func(e edge) bool { return (lo-e.lo)|(e.hi-hi) >= 0 }
	for i, j := (len(edges)-1)/2, len(edges)/2; i >= 0; i, j = i-1, j+1 {
		if crosses(edges[i]) {
			return i
		}
		if crosses(edges[j]) {
			return j
		}
	}
	return -1
}

// medianEnd estimates the median of the ends between lo and hi, of which every edge
// has one or two.
func (b *slabBuilder) medianEnd(edges []edge, lo, hi int32) int32 {
	var sample [7]int32
	for i := range sample {
		draw := b.random.IntN(2 * len(edges))
		e := edges[draw/2]
		if sample[i] = e.lo; e.lo <= lo || e.hi < hi && draw%2 == 0 {
			sample[i] = e.hi
		}
	}
	slices.Sort(sample[:])
	return sample[len(sample)/2]
}
