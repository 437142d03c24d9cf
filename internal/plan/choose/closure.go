package choose

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/query/reach"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/shadow"
)

// A closure models paths of any length among relays, by a graph without cycles. Its vertices are
// the strong components, and then the points of the demand. The sets are the components that no
// other reaches. The elements are the components, or else the points.
type closure struct {
	component []int32 // by site
	down, up  *digraph.Graph
	first     int32   // the vertex of element 0
	set       []int32 // by vertex, or −1
}

func newClosure(ctx context.Context, net *network.Network, d demand, reverse bool, threads int) (*model, error) {
	skeleton, err := shadow.Build(ctx, net, math.Inf(1), parallel.Job{Threads: threads})
	if err != nil {
		return nil, err
	}
	components := reach.Condense(skeleton, net.Position).Components()
	c, count := &closure{component: components.Of}, int32(len(components.Size))
	of := func(position int32) int32 { return c.component[net.Tree.ID[position]] }
	var from, to []int32
	for p := range int32(skeleton.Len()) {
		for _, q := range skeleton.From(p) {
			if of(p) != of(q) {
				from, to = append(from, of(p)), append(to, of(q))
			}
		}
	}
	if reverse {
		from, to = to, from
	}
	cover := shadow.NewCover(net.Under(network.OneWay, nil))
	var set []int32
	lastPoint := slices.Repeat([]int{-1}, int(count)) // by component: the last that it has an edge to
	for i, point := range d.points {
		if i%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if set = set[:0]; net.Rule.NeedsBothRanges() { // then a cover set does not stand for the others
			net.Tree.Covering(point, func(p int32) bool { set = append(set, p); return true })
		} else {
			set = cover.Append(set, point, net.Planar() && point.Z == net.Tree.Bounds().Min.Z)
		}
		for _, p := range set {
			if net.Rule.Symmetric() && lastPoint[of(p)] == i {
				continue
			}
			from, to, lastPoint[of(p)] = append(from, of(p)), append(to, count+int32(i)), i
		}
	}
	c.down = digraph.FromEdges(int(count)+len(d.points), from, to)
	c.up = c.down.Reverse()

	m := &model{allNeeded: d.ofSites, newWalker: func() walker { return &closureWalker{closure: c, seen: make([]bool, c.down.Len())} }}
	c.set = slices.Repeat([]int32{-1}, c.down.Len())
	for site, v := range c.component {
		if c.set[v] < 0 && len(c.up.From(v)) == 0 {
			c.set[v] = int32(len(m.site))
			m.site = append(m.site, int32(site))
		}
	}
	if !d.ofSites {
		c.first = count
		m.weights = inUnits(d.weights)
		return m, nil
	}
	m.scale = 1
	for _, size := range components.Size {
		m.units = append(m.units, int64(size))
	}
	return m, nil
}

type closureWalker struct {
	*closure
	seen  []bool // by vertex; beyond alone leaves marks
	found []int32
	work  int64
}

func (w *closureWalker) steps() int64 { return w.work }

// search returns the unmarked vertices that start leads to, and marks them.
func (w *closureWalker) search(g *digraph.Graph, start int32) []int32 {
	var edges int64
	w.found, edges = g.Search(w.found[:0], w.seen, start)
	w.work += edges
	return w.found
}

func (w *closureWalker) forget() {
	for _, v := range w.found {
		w.seen[v] = false
	}
}

func (w *closureWalker) beyond(site int32, visit func(lo, hi int32)) {
	for _, v := range w.search(w.down, w.component[site]) {
		if v >= w.first {
			visit(v-w.first, v-w.first+1)
		}
	}
}

func (w *closureWalker) reached(site int32, visit func(lo, hi int32)) {
	w.beyond(site, visit)
	w.forget()
}

func (w *closureWalker) reaching(element int32, visit func(set int32)) {
	for _, v := range w.search(w.up, w.first+element) {
		if w.set[v] >= 0 {
			visit(w.set[v])
		}
	}
	w.forget()
}
