package shadow

import (
	"math"
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: these bounds only choose where to search.

// A neighbourhood is what a group of targets share: a list of the sites near
// the group that may reach it, and the nodes that hold all the other such sites.
type neighbourhood struct {
	box      geom.Box // the group's
	flat     bool     // whether all sites have one Z
	flatSize int      // what size is unless the group is steep
	size     int      // how many sites it aims to list
	radius   float64  // the list has every such site within this distance of box

	// blurred says that each target should work out a blur of its own.
	blurred bool

	// complete says, for free points, that the list has every such site.
	complete bool

	columns
	position []int32
	gap2     []float64 // each site's squared distance from box

	frontier boxes
	longest  float64         // no site of the frontier reaches farther
	distant  boxes           // nodes with sites that a horizon does not vouch for
	steep    bool            // whether heights make those the most, so that the horizon is of no use
	heights  horizon.Heights // of the group, if sites have any
	tilt     float64         // the most, by tiltOf, of any node in frontier

	queue  digraph.Queue // by squared distance from box
	leaves []int32       // those that gave a site to the list
}

// radiusAt returns the distance from a point of the group within which the list has
// every site that may reach it.
func (n *neighbourhood) radiusAt(p geom.Point) float64 {
	inside := 0.0
	if b := &n.box; n.flat {
		inside = min(p.X-b.Min.X, b.Max.X-p.X, p.Y-b.Min.Y, b.Max.Y-p.Y)
	}
	return (n.radius + inside) * (1 - geom.Margin)
}

// listSize is how many sites a neighbourhood aims to list at ordinary stretches in a plane. A
// longer list slows every target, and a shorter one sends more of them to the frontier.
const listSize = 128

// listSizeFor scales listSize to the number of sites that a target will keep.
func listSizeFor(t float64, faults int) int {
	narrowness := min(max(0.85/math.Acos(1/t), 1), 4) // of the shadows
	return int(listSize * narrowness * float64(2+faults) / 2)
}

// gather makes the neighbourhood of a group: a leaf, or two small ones.
func (s *search) gather(group int32) {
	n := &s.shared
	s.group, n.box = group, s.tree.Nodes[group].Box
	s.blur = s.tree.Bounds().RoundingError(&n.box)
	n.position, n.leaves = n.position[:0], n.leaves[:0]
	n.queue.Reset()
	if n.size = n.flatSize; n.steep { // as the last group was
		n.size *= 3
	}
	n.blurred = s.tree.ErrorMatters(group, s.blur)
	for v := group; v > kdtree.Root; v /= 2 {
		s.enqueue(v ^ 1)
	}
	if s.tree.IsLeaf(group) {
		s.list(group, wholeLeaf)
	} else {
		s.list(2*group, wholeLeaf)
		s.list(2*group+1, wholeLeaf)
	}
	for budget, counted := 2*n.size, 0; n.queue.Len() > 0 && budget > 0 && len(n.position) < 8*n.size; budget-- {
		next, gap2 := n.queue.Peek()
		if len(n.position) >= max(n.size, counted+counted/8) && s.tree.IsLeaf(next) {
			if counted = len(n.position); n.countWithin(gap2) >= n.size {
				break
			}
		}
		if n.queue.Pop(); s.tree.IsLeaf(next) {
			s.list(next, wholeLeaf)
		} else {
			s.enqueue(2 * next)
			s.enqueue(2*next + 1)
		}
	}
	n.frontier.reset()
	n.distant.reset()
	n.radius, n.longest = math.Inf(1), 0
	if n.queue.Len() > 0 || len(n.position) > 2*n.size {
		s.trim()
	}
	n.copySites(s.tree)
}

// enqueue queues a node, if it may reach the group.
func (s *search) enqueue(v int32) {
	node := &s.tree.Nodes[v]
	gap2 := node.Gap2(&s.shared.box)
	if kdtree.MayReach(gap2, node.MaxRange, s.blur) {
		s.shared.queue.Push(v, gap2)
	}
}

// wholeLeaf is a set with every site of a leaf.
const wholeLeaf = math.MaxUint64

// list adds those of a set of a leaf's sites that may reach the neighbourhood's own.
func (s *search) list(leaf int32, set uint64) {
	n, t := &s.shared, s.tree
	count := len(n.position)
	if size := count + kdtree.LeafSize + lanes; size > len(n.gap2) {
		n.x, n.y, n.z = grown(n.x, 2*size), grown(n.y, 2*size), grown(n.z, 2*size)
		n.reach, n.gap2 = grown(n.reach, 2*size), grown(n.gap2, 2*size)
		n.position = append(make([]int32, 0, 2*size), n.position...)
	}
	position, box := n.position[:len(n.gap2)], n.box
	lo, hi := t.Span(leaf)
	for set &= 1<<(hi-lo) - 1; set != 0; set &= set - 1 {
		i := lo + int32(bits.TrailingZeros64(set))
		gap2 := box.Near2(t.At(i))
		position[count], n.gap2[count] = i, gap2
		count += oneIf(kdtree.MayReach(gap2, t.Range[i], s.blur))
	}
	if count > len(n.position) {
		n.leaves = append(n.leaves, leaf)
	}
	n.position = position[:count]
}

func (n *neighbourhood) countWithin(radius2 float64) int {
	count, limit := 0, math.Float64bits(radius2)
	for _, gap2 := range n.gap2[:len(n.position)] {
		count += int((math.Float64bits(gap2) - limit) >> 63) // 1 if less
	}
	return count
}

// trim sets a radius that holds about n.size sites, cuts the list to it, and
// makes the frontier.
func (s *search) trim() {
	n := &s.shared
	radius2 := 0.0
	if n.queue.Len() > 0 {
		_, radius2 = n.queue.Peek()
	} else {
		for _, gap2 := range n.gap2[:len(n.position)] {
			radius2 = max(radius2, gap2)
		}
	}
	for range 3 {
		count := n.countWithin(radius2)
		if count <= n.size+n.size/8 {
			break
		}
		radius2 *= float64(n.size) / float64(count)
	}
	count := 0
	for i, position := range n.position {
		n.position[count] = position
		count += oneIf(n.gap2[i] <= radius2)
	}
	n.position, n.radius = n.position[:count], math.Sqrt(radius2)
	for v := range n.queue.All {
		n.leaves = append(n.leaves, v)
	}
	s.makeFrontier(n.leaves)
}

// makeFrontier sorts nodes by whether the horizon can vouch for them.
func (s *search) makeFrontier(nodes []int32) {
	n, h := &s.shared, s.horizon
	if h != nil && h.HasHeights() {
		n.heights, n.tilt = h.Heights(s.group), 0
		for _, v := range nodes {
			if tilt := s.tiltOf(v); tilt <= h.Steepest {
				n.tilt = max(n.tilt, tilt)
			}
		}
		h.Band = h.BandFor(n.tilt)
	}
	for _, v := range nodes {
		if node := &s.tree.Nodes[v]; h == nil || s.vouchesFor(v, &n.box) {
			n.frontier.add(v, node)
			n.longest = max(n.longest, node.MaxRange*(1+geom.Margin)+s.blur)
		} else {
			n.distant.add(v, node)
		}
	}
	n.steep = h != nil && h.HasHeights() && len(n.distant.node) > len(n.frontier.node)
}

// tiltOf bounds how steeply the sources below a node, but for those of the list, lie above or
// below the group.
func (s *search) tiltOf(v int32) float64 {
	n := &s.shared
	gap := max(math.Sqrt(s.tree.Nodes[v].Gap2(&n.box)), n.radius)
	rise := max(s.horizon.Rise(v, n.heights), 0)
	if s.horizon.Earth {
		rise += horizon.HeightError
	}
	return rise / gap * (1 + geom.Margin)
}

// vouchesFor reports whether the horizon of any target in a box applies to all below a node.
func (s *search) vouchesFor(v int32, targets *geom.Box) bool {
	h := s.horizon
	return h.WithinLimit(&s.tree.Nodes[v], targets) && (!h.HasHeights() || s.tiltOf(v) <= s.shared.tilt)
}

// copySites fills the columns.
func (n *neighbourhood) copySites(t *kdtree.Tree) {
	for i, p := range n.position {
		n.x[i], n.y[i], n.z[i], n.reach[i] = t.X[p], t.Y[p], t.Z[p], t.Range[p]
	}
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
