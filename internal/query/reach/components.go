// Package reach finds the strong components of a network and answers whether one
// site reaches another.
//
// It works on the skeleton. [Condense] shrinks each strong component to a vertex, and
// each of those gets a [Place], which settles most queries. For the others, each run
// of components with nothing joining or leaving it becomes one node, and each node gets
// two short lists of hubs: one node reaches another when their lists meet. Nothing
// recurses.
package reach

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// A Condensation is a network's strong components, numbered so that every link
// between two of them leads to the lower number.
type Condensation struct {
	skeleton *digraph.Graph
	position []int32 // by site
	order    []int32 // by position: its component
	members  []int32 // the positions, component by component
	sites    []int32 // by component: how many it has
}

// Condense finds the strong components of a skeleton, given each site's vertex.
func Condense(skeleton *digraph.Graph, position []int32) *Condensation {
	c := &Condensation{skeleton: skeleton, position: position}
	c.sites = make([]int32, c.search())
	for _, v := range position {
		c.sites[c.order[v]]++
	}
	return c
}

// search is Tarjan's algorithm. It fills order and members, and returns the number
// of components.
func (c *Condensation) search() (count int32) {
	// A vertex's state is unseen, then its height on the stack of open vertices
	// counted up from lowest, and at last the complement of its component. So a
	// finished vertex compares above every open one when taken as unsigned.
	const unseen, lowest = 0, 1
	type frame struct{ vertex, edge, low uint32 }
	g := c.skeleton
	state := make([]int32, g.Len())
	c.members = make([]int32, 0, g.Len())
	open, path := make([]int32, 0, g.Len()), make([]frame, 0, g.Len())
	enter := func(v int32) {
		state[v] = int32(len(open)) + lowest
		open, path = append(open, v), append(path, frame{uint32(v), 0, uint32(state[v])})
	}
	for root := range int32(g.Len()) {
		if state[root] == unseen {
			enter(root)
		}
	descend:
		for len(path) > 0 {
			top := &path[len(path)-1]
			for _, w := range g.From(int32(top.vertex))[top.edge:] {
				top.edge++
				if state[w] == unseen {
					enter(w)
					continue descend
				}
				top.low = min(top.low, uint32(state[w]))
			}
			path = path[:len(path)-1]
			if top.low != uint32(state[top.vertex]) {
				parent := &path[len(path)-1]
				parent.low = min(parent.low, top.low)
				continue
			}
			for _, v := range open[top.low-lowest:] {
				state[v] = ^count
				c.members = append(c.members, v)
			}
			open = open[:top.low-lowest]
			count++
		}
	}
	for v := range state {
		state[v] = ^state[v]
	}
	c.order = state
	return count
}

// links returns the graph of the components, without repeated edges.
func (c *Condensation) links() *digraph.Graph {
	g := &digraph.Graph{Start: make([]int64, len(c.sites)+1)}
	lastSource := slices.Repeat([]int32{math.MaxInt32}, len(c.sites))
	for _, v := range c.members {
		from := c.order[v]
		for _, w := range c.skeleton.From(v) {
			if to := c.order[w]; to != from && lastSource[to] != from {
				lastSource[to] = from
				g.Target = append(g.Target, to)
			}
		}
		g.Start[from+1] = int64(len(g.Target))
	}
	return g
}

// Components numbers the strong components by falling size, ties by first site.
type Components struct {
	Of   []int32 // by site
	Size []int32 // by component
}

// Components returns the components as users see them.
func (c *Condensation) Components() *Components {
	r := &Components{Of: hugepage.Make[int32](len(c.position)), Size: make([]int32, len(c.sites))}
	if len(c.sites) == 0 {
		return r
	}
	next := make([]int32, slices.Max(c.sites)+1) // by size: the number to give out
	for _, size := range c.sites {
		next[size]++
	}
	larger := int32(0)
	for size := len(next) - 1; size > 0; size-- {
		if count := next[size]; count > 0 {
			next[size], larger = larger, larger+count
		}
	}
	for site, v := range c.position {
		r.Of[site] = c.order[v]
	}
	number := slices.Clone(c.sites) // the size, until it is the number's complement
	for site, component := range r.Of {
		if size := number[component]; size > 0 {
			number[component] = ^next[size]
			r.Size[next[size]] = size
			next[size]++
		}
		r.Of[site] = ^number[component]
	}
	return r
}
