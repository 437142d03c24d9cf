package annulus

import (
	"iter"
	"math"
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// An outlook is where the search for a cell's neighbours starts: the non-empty cells,
// a fixed number of levels up, that its neighbourhood meets. They are wider than the
// neighbourhood, so there are at most four. Each outlook comes from the one above it.
type outlook struct {
	level level
	count int32
	nodes [4]int32
}

// outer returns a number of diameters that no sites of two neighbours are apart.
func (d *decomposition) outer() float64 { return float64(2*(d.c+1)) * margin }

// levelFor returns the highest level at which sites within a squared distance may lie
// in neighbouring cells.
func (d *decomposition) levelFor(far2 float64) level {
	return levelWithin(math.Sqrt(far2) * margin / float64(d.c-2))
}

// findOutlooks finds the outlook that each inner node hands to its children.
func (d *decomposition) findOutlooks() {
	d.coarser = level(bits.Len(uint(2*math.Sqrt2*d.outer()) + 2))
	d.below = make([]outlook, len(d.nodes))
	for v := range int32(len(d.nodes)) {
		switch n := &d.nodes[v]; {
		case n.parent == v:
			_, far2 := n.box.distances2(&n.box)
			d.below[v] = outlook{d.levelFor(far2), 1, [4]int32{v}}
		case !n.isLeaf():
			d.below[v] = d.eachCell(v, func(outlook) {})
		}
	}
}

// eachCell visits those cells of v that may have neighbours, from the top down, and
// returns the outlook for the levels below. It takes O(1) time at each level that it
// does not skip, and those have a site at about the distance of a neighbour.
func (d *decomposition) eachCell(v int32, visit func(outlook)) outlook {
	n := &d.nodes[v]
	o := d.below[n.parent]
	for o.level >= n.level {
		next, far2, reach2 := outlook{level: o.level}, 0.0, 0.0
		for _, u := range o.nodes[:o.count] {
			far2 = max(far2, d.gather(&next, &n.box, u))
			reach2 = max(reach2, d.nodes[u].reach2)
		}
		highest := d.levelFor(far2)
		if o = next; o.level <= min(highest, d.levelFor(reach2), d.top) {
			visit(o)
		}
		o.level = min(o.level-1, highest)
	}
	return o
}

// gather adds to the outlook of b the parts of u that belong there, and returns the
// greatest squared distance to them.
func (d *decomposition) gather(o *outlook, b *box, u int32) (far2 float64) {
	n := &d.nodes[u]
	near2, whole2 := b.distances2(&n.box)
	switch {
	case near2 > n.reach2 || near2 > square(d.outer()*o.level.diameter()):
	case n.level <= o.level+d.coarser:
		o.nodes[o.count], far2 = u, whole2
		o.count++
	default:
		for w := n.child; w < n.end; w++ {
			far2 = max(far2, d.gather(o, b, w))
		}
	}
	return far2
}

// A neighbour is a cell in N(σ), how many cells from σ it lies in x and y, and the
// widened cones that contain it.
type neighbour struct {
	cell
	offset [2]int
	cones  conePair
}

// A walk lists the neighbours of one cell at a time.
type walk struct {
	*decomposition
	queue digraph.Queue
	steps int64 // the work done, which tests hold to the bounds

	level          level
	box            *box
	corner         [2]coord
	inner2, outer2 float64 // the sites of neighbours lie between these squared distances
}

// neighbours lists the neighbours of a cell of v that lie in the wanted cones, nearest
// first, except those that no link into the cell can leave. The caller may remove
// cones on the way. It takes O(c² log c) time.
func (w *walk) neighbours(v int32, o outlook, wanted coneSet) iter.Seq[neighbour] {
	return func(yield func(neighbour) bool) {
		w.queue.Reset()
		w.level, w.box = o.level, &w.nodes[v].box
		w.corner = w.box.corner(o.level)
		w.inner2 = square(max(float64(w.c-2)*o.level.diameter(), w.short) / margin)
		w.outer2 = square(w.outer() * o.level.diameter())
		for _, u := range o.nodes[:o.count] {
			w.offer(u, u+1)
		}
		for w.queue.Len() > 0 && !wanted.empty() {
			u, _ := w.queue.Pop()
			switch n := &w.nodes[u]; {
			case n.level <= w.level:
				if tau, ok := w.neighbourAt(u); ok && wanted.meets(tau.cones) && !yield(tau) {
					return
				}
			case w.compass.mayMeet(w.place(&n.box), wanted):
				w.offer(n.child, n.end)
			}
		}
	}
}

// worthQueuing is the fewest sites for which an inner node waits its turn, in the hope
// that its cones are no longer wanted by then.
const worthQueuing = 32

// offer queues those of the nodes [lo, hi) that may hold a neighbour. It divides at once
// an inner node that is small, or comes nearer than any neighbour.
func (w *walk) offer(lo, hi int32) {
	w.steps += int64(hi - lo)
	for u := lo; u < hi; u++ {
		n := &w.nodes[u]
		if n.reach2 < w.inner2 {
			continue
		}
		switch near2, far2 := w.box.distances2(&n.box); {
		case near2 > n.reach2 || near2 > w.outer2 || far2 < w.inner2:
		case n.level > w.level && (near2 < w.inner2 || n.hi-n.lo < worthQueuing):
			w.offer(n.child, n.end)
		default:
			w.queue.Push(u, near2)
		}
	}
}

// place returns a box in units of cells, with the centre of σ as the origin.
func (w *walk) place(b *box) geom.Box {
	at := func(c coord, axis int) float64 { return float64(c.minus(w.corner[axis])*(-w.level).side()) - 0.5 }
	return geom.Box{Min: geom.Point{X: at(b[0].min, 0), Y: at(b[1].min, 1)}, Max: geom.Point{X: at(b[0].max, 0), Y: at(b[1].max, 1)}}
}

// neighbourAt returns u's cell τ if d(σ, τ) is in [c−2, 2c) diameters, which whole
// numbers decide.
func (w *walk) neighbourAt(u int32) (tau neighbour, ok bool) {
	b, inverse := &w.nodes[u].box, (-w.level).side()
	x := int(b[0].min.floor(w.level).minus(w.corner[0]) * inverse)
	y := int(b[1].min.floor(w.level).minus(w.corner[1]) * inverse)
	gapX, gapY := max(x-1, -x-1, 0), max(y-1, -y-1, 0)
	if gap2 := gapX*gapX + gapY*gapY; gap2 < 2*(w.c-2)*(w.c-2) || gap2 >= 8*w.c*w.c {
		return tau, false
	}
	return neighbour{cell{u, w.level}, [2]int{x, y}, w.compass.containing([2]int{x, y})}, true
}
