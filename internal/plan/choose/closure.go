package choose

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/query/reach"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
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
	covering := coveringSites(net, c.component)
	for i, point := range d.points {
		if i%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for _, site := range covering(point) {
			from, to = append(from, c.component[site]), append(to, count+int32(i))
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

// coveringSites returns a function that gives a few sites that cover a point, such that any other
// that does reaches one of them. Each call may overwrite the last one's result.
func coveringSites(net *network.Network, component []int32) func(geom.Point) []int32 {
	if net.Rule.Symmetric() {
		return reach.OneOfEachCovering(net, component)
	}
	cover := shadow.NewCover(net)
	var set []int32
	return func(point geom.Point) []int32 {
		set = cover.Append(set[:0], point, net.Planar() && point.Z == net.Tree.Bounds().Min.Z)
		for i, position := range set {
			set[i] = net.Tree.ID[position]
		}
		return set
	}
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
