package annulus

import (
	"cmp"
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
	k, c    int
	compass *compass
	top     level // the highest level that has cells
	// short is zero unless the decomposition is partial. Then another spanner serves
	// the links up to this length, and pairs of cells that have no other are left out.
	short float64

	coarser level     // how far above a cell those of its outlook are
	below   []outlook // by inner node: for the levels below its own

	assignments []assignment // in order of node and level
	firstOf     []int        // by node: where its assignments start
}

// An assignment puts a site in the set R of a cell.
type assignment struct {
	cell
	site int32
}

// decompose takes the cells of a forest up to the level top.
func decompose(f *forest, t float64, top level, short float64) *decomposition {
	d := &decomposition{forest: f, top: top, short: short}
	d.k, d.c = constantsFor(t)
	d.compass = newCompass(d.k, d.c)
	d.findOutlooks()
	down := make([]int32, 0, topLevel-bottomLevel+1)
	for v := int32(0); int(v) < len(d.nodes) && d.nodes[v].parent == v; v++ {
		d.assign(append(down, v))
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
	return d
}

// assign puts sites in R of the cells whose diameter, times some number from c to
// 2(c+1), is their range. There are at most two, and a cell's m is left out. It takes
// the sites of the last of some nodes, which lead down from a root.
func (d *decomposition) assign(down []int32) {
	n := &d.nodes[down[len(down)-1]]
	for u := n.child; u < n.end; u++ {
		d.assign(append(down, u))
	}
	for p := n.lo; n.isLeaf() && p < n.hi; p++ {
		reach := d.sites[p].reach
		lowest := max(d.bottom, levelWithin(reach/margin/float64(2*(d.c+1)))+1)
		for l := lowest; l <= min(d.top, levelWithin(reach*margin/float64(d.c))); l++ {
			i := sort.Search(len(down), func(i int) bool { return d.nodes[down[i]].level <= l })
			if i > 0 && d.nodes[down[i]].largest != p {
				d.assignments = append(d.assignments, assignment{cell{down[i], l}, p})
			}
		}
	}
}

// assigned returns R of a cell, and where it starts among all the assignments.
func (d *decomposition) assigned(c cell) (first int, set []assignment) {
	own := d.assignments[d.firstOf[c.node]:d.firstOf[c.node+1]]
	lo := sort.Search(len(own), func(i int) bool { return own[i].level >= c.level })
	hi := sort.Search(len(own), func(i int) bool { return own[i].level > c.level })
	return d.firstOf[c.node] + lo, own[lo:hi]
}
