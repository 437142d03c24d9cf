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
	target  int32 // a position
	// Under a symmetric rule: the range of the member being checked, and the least that a source must have.
	targetRange, leastRange float64
	edgeTo                  []int32                  // by position: the target plus 1, if an edge settles its link
	edges                   []int64                  // those edges
	scratch                 [kdtree.LeafSize]float64 // for reaches
	queue                   digraph.Queue            // nodes, and positions as their complements
}

// checkTarget checks the links into a position. Under a symmetric rule they depend on which of its
// members survive, so it takes in turn each that may be left with the longest range.
func (c *targetCheck) checkTarget(q int32, worst *worstLink) {
	c.target, c.worst = q, worst
	if !c.net.Rule.Symmetric() {
		c.checkMember()
		return
	}
	for i, member := range c.members(q) {
		if own := c.net.Range[member]; i == 0 || own < c.targetRange {
			c.targetRange, c.leastRange = own, own
			c.checkMember()
		}
	}
}

func (c *targetCheck) checkMember() {
	tree, q := c.net.Tree, c.target
	c.reset(tree.At(q), c.net.Rule.Reach(tree.Nodes[kdtree.Root].MaxRange, c.targetRange), c.faults+1)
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
		if p := c.source[e]; c.edgeTo[p] != q+1 && len(c.members(p)) == 1 && tree.Range[p] >= c.leastRange {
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
	near2, reach := node.Near2(c.origin), c.net.Rule.Reach(node.MaxRange, c.targetRange)
	if node.MaxRange >= c.leastRange && kdtree.MayReach(near2, reach, c.maxError) {
		c.queue.Push(v, near2)
	}
}

// openLeaf queues a leaf's sites whose links are still to be settled.
func (c *targetCheck) openLeaf(v int32) {
	tree := c.net.Tree
	lo, hi := tree.Span(v)
	for _, s := range c.filter(&tree.Points, lo, c.reaches(tree.Range[lo:hi])) {
		if p := s.position; p != c.target && c.edgeTo[p] != c.target+1 && c.isSource(tree.At(p), tree.Range[p]) {
			c.queue.Push(^p, siteKeyShare*siteKeyShare*s.distance*s.distance)
		}
	}
}

// reaches returns from how far the sites of a leaf link to the target, given their ranges.
func (c *targetCheck) reaches(ranges []float64) []float64 {
	if !c.net.Rule.Symmetric() {
		return ranges
	}
	for i, sourceRange := range ranges {
		c.scratch[i] = c.net.Rule.Reach(sourceRange, c.targetRange)
	}
	return c.scratch[:len(ranges)]
}

// test measures the link from p, if it still needs that, and casts its shadow.
func (c *targetCheck) test(p int32) {
	at := c.net.Tree.At(p)
	if c.worst.failsBy(p) || c.hidesSite(at) {
		return
	}
	length := c.measure(p, c.target, c.worst)
	if length != unreached {
		c.add(at, length/c.acceptedStretch(), c.sourcesAt(p))
	}
}

// isSource reports whether a site has a link to the target that this check answers for.
func (c *targetCheck) isSource(at geom.Point, sourceRange float64) bool {
	return sourceRange >= c.leastRange && c.net.Rule.Links(at, c.origin, sourceRange, c.targetRange)
}

// sourcesAt counts the sources at position p, up to faults + 1, given that there is one.
func (c *targetCheck) sourcesAt(p int32) int {
	members, n := c.members(p), 1
	for n < len(members) && c.isSource(c.net.Tree.At(p), c.net.Range[members[n]]) {
		n++
	}
	return n
}
