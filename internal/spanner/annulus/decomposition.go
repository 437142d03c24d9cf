package annulus

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// A cell is a non-empty grid cell, named by the node that has its sites.
type cell struct {
	node  int32
	level level
}

// A decomposition is a c-separated annulus decomposition (Definition 3.2). Its
// neighbourhood relation is never stored: a walk lists it for one cell at a time.
type decomposition struct {
	*forest
	k, c int
	top  level // the highest level that has cells
	// short is zero unless the decomposition is partial. Then another spanner serves
	// the links up to this length, and pairs of cells that have no other are left out.
	short float64
	// chosen lists the cells of an augmented compressed quadtree. It is nil when
	// every non-empty cell up to the top takes part.
	chosen *cellSet

	assignments []assignment // in order of node and level
	firstOf     []int        // by node: where its assignments start
}

// An assignment puts a site in the set R of a cell.
type assignment struct {
	cell
	site int32
}

func (d *decomposition) has(c cell) bool {
	return c.level <= d.top && (d.chosen == nil || d.chosen.has(c))
}

// assign puts each site in R of the cells whose diameter, times some number from
// least to 2(c+1), is its range. There are at most two.
func (d *decomposition) assign(least int) {
	for leaf := range d.nodes {
		for p := d.nodes[leaf].lo; d.nodes[leaf].isLeaf() && p < d.nodes[leaf].hi; p++ {
			d.assignSite(p, int32(leaf), least)
		}
	}
	slices.SortFunc(d.assignments, func(a, b assignment) int {
		return cmp.Or(cmp.Compare(a.node, b.node), cmp.Compare(a.level, b.level), cmp.Compare(a.site, b.site))
	})
	d.firstOf = make([]int, len(d.nodes)+1)
	for _, a := range d.assignments {
		d.firstOf[a.node+1]++
	}
	for v := range d.nodes {
		d.firstOf[v+1] += d.firstOf[v]
	}
}

func (d *decomposition) assignSite(p, v int32, least int) {
	reach := d.sites[p].reach
	lowest := max(d.bottom, levelWithin(reach/margin/float64(2*(d.c+1)))+1)
	for l := lowest; l <= levelWithin(reach*margin/float64(least)); l++ {
		for ; l >= d.ceiling(v); v = d.nodes[v].parent {
			if v == d.nodes[v].root {
				return
			}
		}
		if d.has(cell{v, l}) {
			d.assignments = append(d.assignments, assignment{cell{v, l}, p})
		}
	}
}

// appendSources appends the sites that may send edges from a cell: m, and then R.
func (d *decomposition) appendSources(dst []int32, c cell) []int32 {
	n := &d.nodes[c.node]
	dst = append(dst, n.largest)
	if n.hi-n.lo == 1 {
		return dst
	}
	own := d.assignments[d.firstOf[c.node]:d.firstOf[c.node+1]]
	i := sort.Search(len(own), func(i int) bool { return own[i].level >= c.level })
	for ; i < len(own) && own[i].level == c.level; i++ {
		if own[i].site != n.largest {
			dst = append(dst, own[i].site)
		}
	}
	return dst
}

// A neighbour is a cell in N(σ), and how many cells from σ it lies in x and y.
type neighbour struct {
	cell
	offset [2]int
}

// A walk lists the neighbours of one cell at a time.
type walk struct {
	*decomposition
	found []neighbour

	level          level
	box            *box
	corner         [2]coord
	inner2, outer2 float64 // the sites of neighbours lie between these squared distances
	later2         float64 // no neighbour at a higher level has a site nearer than this
}

// neighbours lists the neighbours of σ, except those that no link into σ can leave.
// The list is valid until the next call. It also returns the next level at which
// σ's node may have any.
func (w *walk) neighbours(sigma cell) (found []neighbour, next level) {
	n := &w.nodes[sigma.node]
	w.found, w.level, w.box, w.corner = w.found[:0], sigma.level, &n.box, n.box.corner(sigma.level)
	outer := float64(2*(w.c+1)) * margin
	w.inner2 = square(max(float64(w.c-2)*sigma.level.diameter(), w.short) / margin)
	w.outer2 = square(outer * sigma.level.diameter())
	w.later2 = math.Inf(1)
	w.descend(&w.nodes[n.root])
	return w.found, max(sigma.level, levelWithin(math.Sqrt(w.later2)/outer)) + 1
}

func (w *walk) descend(parent *node) {
	for v := parent.child; v < parent.end; v++ {
		n := &w.nodes[v]
		switch near2, far2 := w.box.distances2(&n.box); {
		case near2 > n.reach2 || far2 < w.inner2:
		case near2 > w.outer2:
			w.later2 = min(w.later2, near2)
		case n.level > w.level:
			w.descend(n)
		default:
			w.later2 = 0
			w.try(cell{v, w.level})
		}
	}
}

// try lists τ if d(σ, τ) is in [c−2, 2c) diameters, which whole numbers decide.
func (w *walk) try(tau cell) {
	b, inverse := &w.nodes[tau.node].box, (-w.level).side()
	x := int(b[0].min.floor(w.level).minus(w.corner[0]) * inverse)
	y := int(b[1].min.floor(w.level).minus(w.corner[1]) * inverse)
	gapX, gapY := max(x-1, -x-1, 0), max(y-1, -y-1, 0)
	if gap2 := gapX*gapX + gapY*gapY; 2*(w.c-2)*(w.c-2) <= gap2 && gap2 < 8*w.c*w.c && w.has(tau) {
		w.found = append(w.found, neighbour{tau, [2]int{x, y}})
	}
}
