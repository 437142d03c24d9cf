package verify

import (
	"cmp"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

const (
	// siteKeyShare is the share of its distance at which a site is queued among the nodes. Below 1
	// it lets a site cast its shadow before all leaves at about its distance are opened.
	siteKeyShare = 0.8
	// So many of a target's edges, times faults + 1, cast their shadows untested. Of the farther
	// ones most are hidden or, up to leastUsefulStretch, hide next to nothing.
	nearEdges, leastUsefulStretch = 16, 1 + 1e-6
)

// A targetCheck measures those links into a target that no shadow hides, roughly nearest first.
type targetCheck struct {
	*measurer
	shadows
	horizon horizon
	target  int32
	edgeTo  []int32       // by position: the target plus 1, if an edge settles its link
	edges   []int64       // those edges
	queue   digraph.Queue // nodes, and positions as their complements
}

func (c *targetCheck) checkTarget(q int32, worst *worstLink) {
	tree := c.net.Tree
	c.target, c.worst = q, worst
	c.reset(tree.At(q), tree.Nodes[kdtree.Root].MaxRange, c.faults+1)
	c.takeEdges()
	c.queue.Reset()
	c.horizon.reset()
	hasHorizon := c.faults == 0 && c.net.Planar()
	leaf := tree.LeafOf(q)
	c.queue.Push(leaf, 0)
	for v := leaf; v > kdtree.Root; v /= 2 {
		c.consider(v ^ 1)
	}
	for c.queue.Len() > 0 {
		v, key := c.queue.Pop()
		switch {
		case v < 0:
			c.test(^v)
			if c.ctx.Err() != nil {
				return
			}
		case hasHorizon && key > 0 && c.horizon.outside(&c.shadows, key):
			return
		case c.hidesBox(&tree.Nodes[v].Box):
		case tree.IsLeaf(v):
			c.openLeaf(v)
		default:
			c.consider(2 * v)
			c.consider(2*v + 1)
		}
	}
}

// acceptedStretch returns the stretch up to which links need not be measured.
func (c *targetCheck) acceptedStretch() float64 { return min(max(c.worst.stretch, 1)*(1+tie), c.limit) }

// takeEdges settles the links that are edges, unless a failure could take the edge and leave
// the link, and lets the nearest cast their shadows.
func (c *targetCheck) takeEdges() {
	tree, q := c.net.Tree, c.target
	if c.edgeTo == nil {
		c.edgeTo = make([]int32, tree.Len())
	}
	c.edges = c.edges[:0]
	for e := c.start[q]; e < c.start[q+1] && len(c.members(q)) == 1; e++ {
		if p := c.source[e]; c.edgeTo[p] != q+1 && len(c.members(p)) == 1 {
			c.edgeTo[p] = q + 1
			c.edges = append(c.edges, e)
			if c.worst.losesTo(1, p, q) {
				*c.worst = worstLink{stretch: 1, p: p, q: q, sites: Pair{tree.ID[p], tree.ID[q]}}
			}
		}
	}
	few, accepted := nearEdges*c.need, c.acceptedStretch()
	if len(c.edges) > few {
		slices.SortStableFunc(c.edges, func(a, b int64) int { return cmp.Compare(c.length[a], c.length[b]) })
	}
	for i, e := range c.edges {
		if r := tree.At(c.source[e]); i < few || accepted > leastUsefulStretch && !c.hidesSite(r) {
			c.add(r, c.length[e]/accepted, 1)
		}
	}
}

// consider queues a node, unless none of its sites reaches the target or needs a check.
func (c *targetCheck) consider(v int32) {
	if c.worst.stretch == unreached {
		if first, _ := c.net.Tree.Span(v); c.worst.failsBy(first) {
			return
		}
	}
	node := &c.net.Tree.Nodes[v]
	if near2 := node.Near2(c.origin); kdtree.MayReach(near2, node.MaxRange, c.maxError) {
		c.queue.Push(v, near2)
	}
}

// openLeaf queues a leaf's sites whose links are still to be settled.
func (c *targetCheck) openLeaf(v int32) {
	tree := c.net.Tree
	lo, hi := tree.Span(v)
	for _, s := range c.filter(&tree.Points, lo, hi) {
		if p := s.position; p != c.target && c.edgeTo[p] != c.target+1 && geom.Linked(tree.At(p), c.origin, tree.Range[p]) {
			c.queue.Push(^p, siteKeyShare*siteKeyShare*s.distance*s.distance)
		}
	}
}

// test measures the link from p, if it still needs that, and casts its shadow.
func (c *targetCheck) test(p int32) {
	at := c.net.Tree.At(p)
	if c.worst.failsBy(p) || c.hidesSite(at) {
		return
	}
	length := c.measure(p, c.target, c.worst)
	if length != unreached {
		c.add(at, length/c.acceptedStretch(), len(c.senders))
	}
}
