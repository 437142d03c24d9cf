package shadow

import (
	"math"
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: these bounds only choose where to search.

// A neighbourhood is what the list searches at the targets below one node share: a list of the
// sites near them that may reach them, and the nodes that hold all the other such sites.
//
//	[ ] [ ]   [    ]
//	[ ] . · · · . [ ]       q q   the targets, in their box
//	   · · q q · ·          · ·   the list, which is whole within radius of the box
//	[ ] ' · · · ' [ ]       [ ]   the nodes
//	[    ]  [ ] [ ]
type neighbourhood struct {
	tree      *kdtree.Tree
	horizon   *horizon.Horizon // nil if there is none
	planar    bool             // whether all sites have one Z
	levelSize int              // what size is unless the neighbourhood is steep

	node          int32
	box           geom.Box // the targets'
	roundingError float64  // of an offset from any of them
	errorMatters  bool     // whether each should work out a smaller one

	list   columns
	gap2   []float64 // each listed site's squared distance from box
	size   int       // how many sites it aims to list
	radius float64

	levelNodes boxes           // those at about the targets' height, to which a horizon applies
	longest    float64         // no site of theirs reaches farther
	otherNodes boxes           // those that lie too steeply above or below, or too far on the Earth
	steep      bool            // whether heights make those the most, so that a horizon is of no use
	heights    horizon.Heights // of the targets, if sites have any
	tilt       float64         // the most, by tiltOf, of any level node

	queue digraph.Queue // nodes yet to be listed, by squared distance from box
	nodes []int32       // scratch: the leaves that gave a site to the list, and at last the queue too
}

const (
	// listSize is how many sites a neighbourhood aims to list in a plane, for shadows of at least
	// usualHalfAngle. A longer list slows every target, and a shorter one sends more on to the nodes.
	listSize       = 128
	usualHalfAngle = 0.85 // that of t = 1.5, about
	// A target keeps more sites if shadows are narrower, so the list grows too, up to this factor.
	maxNarrowness = 4
	// In space a target keeps about this many times the sites that it would in a plane.
	steepFactor = 3
	// Leaves may overlap, or add few sites. So listing stops after this many nodes, or this
	// many sites, for each site that it aims at.
	maxNodesFactor, maxSitesFactor = 2, 8
	// A list that holds every site is still trimmed if it is this many times too long.
	trimFactor = 2
	// Counting the list takes a pass over it. So the size is met only to one part in
	// sizeTolerance, and trim corrects its radius at most trimTries times.
	sizeTolerance, trimTries = 8, 3
)

// listSizeFor scales listSize to the number of sites that a target will keep.
func listSizeFor(t float64, faults int) int {
	narrowness := min(max(usualHalfAngle/math.Acos(1/t), 1), maxNarrowness)
	return int(listSize * narrowness * float64(2+faults) / 2)
}

// radiusAt returns the distance from a target within which the list has every site that may reach it.
func (n *neighbourhood) radiusAt(p geom.Point) float64 {
	inside := 0.0
	if b := &n.box; n.planar {
		inside = min(p.X-b.Min.X, b.Max.X-p.X, p.Y-b.Min.Y, b.Max.Y-p.Y)
	}
	return (n.radius + inside) * (1 - geom.Margin)
}

// reset empties the list, for the targets in a box.
func (n *neighbourhood) reset(box geom.Box) {
	n.box = box
	n.roundingError = n.tree.Bounds().RoundingError(&n.box)
	n.list.position, n.nodes = n.list.position[:0], n.nodes[:0]
}

// gather makes the neighbourhood of a leaf, or of the parent of two.
func (n *neighbourhood) gather(node int32) {
	n.node = node
	n.reset(n.tree.Nodes[node].Box)
	n.errorMatters = n.tree.ErrorMatters(node, n.roundingError)
	n.size = n.levelSize
	if n.steep { // as the last one was
		n.size *= steepFactor
	}
	n.queue.Reset()
	for v := node; v > kdtree.Root; v /= 2 {
		n.enqueue(v ^ 1) // its sibling
	}
	if n.tree.IsLeaf(node) {
		n.addSites(node, wholeLeaf)
	} else {
		n.addSites(2*node, wholeLeaf)
		n.addSites(2*node+1, wholeLeaf)
	}
	n.listNearest()
	n.levelNodes.reset()
	n.otherNodes.reset()
	n.radius, n.longest = math.Inf(1), 0
	if n.queue.Len() > 0 || len(n.list.position) > trimFactor*n.size {
		n.trim()
		n.sortNodes()
	}
	n.copySites()
}

// listNearest lists the queue's nodes, nearest first, until size sites are nearer than the rest.
func (n *neighbourhood) listNearest() {
	counted := 0 // the list's length at the last count
	for range maxNodesFactor * n.size {
		listed := len(n.list.position)
		if n.queue.Len() == 0 || listed >= maxSitesFactor*n.size {
			return
		}
		next, gap2 := n.queue.Peek()
		if listed >= max(n.size, counted+counted/sizeTolerance) && n.tree.IsLeaf(next) {
			if n.countWithin(gap2) >= n.size {
				return
			}
			counted = listed
		}
		n.queue.Pop()
		if n.tree.IsLeaf(next) {
			n.addSites(next, wholeLeaf)
		} else {
			n.enqueue(2 * next)
			n.enqueue(2*next + 1)
		}
	}
}

// enqueue queues a node, if it may reach the box.
func (n *neighbourhood) enqueue(v int32) {
	node := &n.tree.Nodes[v]
	if gap2 := node.Gap2(&n.box); kdtree.MayReach(gap2, node.MaxRange, n.roundingError) {
		n.queue.Push(v, gap2)
	}
}

// wholeLeaf is a set with every site of a leaf.
const wholeLeaf = math.MaxUint64

// addSites lists those of a set of a leaf's sites that may reach the box.
func (n *neighbourhood) addSites(leaf int32, set uint64) {
	list, tree := &n.list, n.tree
	count := len(list.position)
	if size := count + kdtree.LeafSize + lanes; size > len(n.gap2) {
		grow(2*size, &list.x, &list.y, &list.z, &list.reach, &n.gap2)
		list.position = append(make([]int32, 0, 2*size), list.position...)
	}
	position, box := list.position[:len(n.gap2)], n.box
	lo, hi := tree.Span(leaf)
	for set &= 1<<(hi-lo) - 1; set != 0; set &= set - 1 {
		i := lo + int32(bits.TrailingZeros64(set))
		gap2 := box.Near2(tree.At(i))
		position[count], n.gap2[count] = i, gap2
		count += oneIf(kdtree.MayReach(gap2, tree.Range[i], n.roundingError))
	}
	if count > len(list.position) {
		n.nodes = append(n.nodes, leaf)
	}
	list.position = position[:count]
}

func (n *neighbourhood) countWithin(radius2 float64) (count int) {
	limit := math.Float64bits(radius2)
	for _, gap2 := range n.gap2[:len(n.list.position)] {
		count += int((math.Float64bits(gap2) - limit) >> 63) // 1 if less
	}
	return count
}

// trim sets a radius that holds about size sites, and cuts the list to it.
func (n *neighbourhood) trim() {
	position := n.list.position
	var radius2 float64
	if n.queue.Len() > 0 {
		_, radius2 = n.queue.Peek()
	} else {
		radius2 = slices.Max(n.gap2[:len(position)])
	}
	for range trimTries {
		count := n.countWithin(radius2)
		if count <= n.size+n.size/sizeTolerance {
			break
		}
		radius2 *= float64(n.size) / float64(count)
	}
	count := 0
	for i, p := range position {
		position[count] = p
		count += oneIf(n.gap2[i] <= radius2)
	}
	n.list.position = position[:count]
	n.radius = math.Sqrt(radius2)
}

// sortNodes divides the nodes that may have sites beyond radius into level ones and others.
func (n *neighbourhood) sortNodes() {
	for v := range n.queue.All {
		n.nodes = append(n.nodes, v)
	}
	h := n.horizon
	if h != nil && h.HasHeights() {
		n.heights, n.tilt = h.Heights(n.node), 0
		for _, v := range n.nodes {
			if tilt := n.tiltOf(v); tilt <= h.Steepest {
				n.tilt = max(n.tilt, tilt)
			}
		}
		h.Band = h.BandFor(n.tilt)
	}
	for _, v := range n.nodes {
		if node := &n.tree.Nodes[v]; h == nil || n.horizonApplies(v, &n.box) {
			n.levelNodes.add(v, node)
			n.longest = max(n.longest, node.MaxRange*(1+geom.Margin)+n.roundingError)
		} else {
			n.otherNodes.add(v, node)
		}
	}
	n.steep = h != nil && h.HasHeights() && len(n.otherNodes.node) > len(n.levelNodes.node)
}

// tiltOf bounds how steeply the sources below a node, but for those of the list, lie above or
// below the targets.
func (n *neighbourhood) tiltOf(v int32) float64 {
	gap := max(math.Sqrt(n.tree.Nodes[v].Gap2(&n.box)), n.radius)
	rise := max(n.horizon.Rise(v, n.heights), 0)
	if n.horizon.Earth {
		rise += horizon.HeightError
	}
	return rise / gap * (1 + geom.Margin)
}

// horizonApplies reports whether the horizon of any target in a box applies to all below a node.
func (n *neighbourhood) horizonApplies(v int32, targets *geom.Box) bool {
	h := n.horizon
	return h.WithinLimit(&n.tree.Nodes[v], targets) && (!h.HasHeights() || n.tiltOf(v) <= n.tilt)
}

// copySites fills the list's other columns from its positions.
func (n *neighbourhood) copySites() {
	list, t := &n.list, n.tree
	for i, p := range list.position {
		list.x[i], list.y[i], list.z[i], list.reach[i] = t.X[p], t.Y[p], t.Z[p], t.Range[p]
	}
}
