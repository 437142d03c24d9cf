package power

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// stride is how many entries of a chain go to one copy in its parent.
const stride = 4

// chains locates a point by separating chains, after Edelsbrunner, Guibas and Stolfi.
//
// Think of an edge as the interval of x from its left centre to its right one. The
// intervals of a row follow each other without gap or overlap, so a binary search on
// x finds the point's cell. The chains are the nodes of an interval tree: each has the
// edges whose intervals hold its x and no ancestor's, at most one in each row. Either
// child gets at most half of the edges, so the depth is logarithmic.
//
// A chain lists its edges by row. Only the root's list is searched: with the copies,
// an entry leads to within stride places of the right one in each child (fractional
// cascading). A copy of a copy is rarer by the same factor, so the space is linear.
type chains struct {
	nodes   []chain // children come before their parent
	entries []entry // the chains' lists, one after the other
	root    list
}

type chain struct {
	x     float64
	child [2]int32 // left and right, or noChain
}

// An entry serves the rows from its own to the next entry's.
type entry struct {
	row         int32
	left, right int32     // the chain's edge in these rows, if it has one
	down        [2]uint32 // the entries of the children that serve row
}

// A list names a chain and its entries [lo, hi).
type list struct {
	node   int32
	lo, hi uint32
}

const (
	noChain = -1
	// fence is the row of a list's first entry, which serves the rows from 0. It ends
	// a scan of the list before.
	fence = math.MaxInt32
)

// locate returns a disk of least power at p, which lies in the given row, and the
// number of entries that it read below the root.
func (c *chains) locate(disks []disk, p geom.Point, row int32) (best int32, steps int) {
	later := c.entries[c.root.lo+1 : c.root.hi]
	at := c.root.lo + uint32(sort.Search(len(later), func(i int) bool { return later[i].row > row }))
	// The centre of p's cell has an x from lo to hi. No edge of the row between them
	// belongs to an ancestor, so a chain with an x between them has the row's edge.
	lo, hi := math.Inf(-1), math.Inf(1)
	for v := c.root.node; v != noChain && lo < hi; steps++ {
		for ; c.entries[at+1].row <= row; steps++ {
			at++
		}
		n, e, side := &c.nodes[v], &c.entries[at], 0
		switch {
		case n.x >= hi:
		case n.x < lo:
			side = 1
		case noWorse(disks[e.left], disks[e.right], p):
			best, hi = e.left, disks[e.left].x
		default:
			best, lo, side = e.right, disks[e.right].x, 1
		}
		v, at = n.child[side], e.down[side]
	}
	return best, steps
}

type chainBuilder struct {
	chains
	ctx   context.Context
	disks []disk
	spare []edge
}

// newChains builds the tree of one or more sorted edges, which it reorders.
func newChains(ctx context.Context, disks []disk, edges []edge) (chains, error) {
	b := chainBuilder{ctx: ctx, disks: disks}
	b.entries = make([]entry, 0, len(edges)*stride/(stride-1)+1)
	b.root = b.build(edges)
	b.entries = append(b.entries, entry{row: fence})
	return b.chains, ctx.Err()
}

// build adds the subtree of some sorted edges.
func (b *chainBuilder) build(edges []edge) list {
	if len(edges) == 0 || len(edges) > pollEvery && b.ctx.Err() != nil {
		return list{node: noChain}
	}
	x := b.disks[edges[len(edges)/2].left].x
	left, end := 0, 0
	b.spare = b.spare[:0]
	for ; end < len(edges) && b.disks[edges[end].left].x <= x; end++ {
		if e := edges[end]; b.disks[e.right].x <= x && e.left != e.right {
			edges[left] = e
			left++
		} else {
			b.spare = append(b.spare, e)
		}
	}
	own := edges[left:end]
	copy(own, b.spare)
	slices.SortFunc(own, func(a, b edge) int { return cmp.Compare(a.row, b.row) })
	return b.add(x, own, [2]list{b.build(edges[:left]), b.build(edges[end:])})
}

// add adds a chain, whose list merges its own edges with the copies from its children.
func (b *chainBuilder) add(x float64, own []edge, children [2]list) list {
	first := uint32(len(b.entries))
	e := entry{fence, own[0].left, own[0].right, [2]uint32{children[0].lo, children[1].lo}}
	nextCopy := func(side int) int32 {
		if i := e.down[side] + stride; i < children[side].hi {
			return b.entries[i].row
		}
		return fence
	}
	for own = own[1:]; ; {
		b.entries = append(b.entries, e)
		if e.row = min(nextCopy(0), nextCopy(1)); len(own) > 0 && own[0].row <= e.row {
			e.row, e.left, e.right, own = own[0].row, own[0].left, own[0].right, own[1:]
		}
		if e.row == fence {
			break
		}
		for side, child := range children {
			for e.down[side]+1 < child.hi && b.entries[e.down[side]+1].row <= e.row {
				e.down[side]++
			}
		}
	}
	b.nodes = append(b.nodes, chain{x, [2]int32{children[0].node, children[1].node}})
	return list{int32(len(b.nodes) - 1), first, uint32(len(b.entries))}
}
