// Package digraph stores sparse directed graphs as flat adjacency arrays.
package digraph

import "slices"

// A Graph lists the targets of each vertex's edges, one vertex after another.
type Graph struct {
	Start  []int64 // vertex v's edges are Target[Start[v]:Start[v+1]]
	Target []int32
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return len(g.Start) - 1 }

// From returns the targets of v's edges.
func (g *Graph) From(v int32) []int32 { return g.Target[g.Start[v]:g.Start[v+1]] }

// Reverse returns the graph with every edge turned round, each vertex's targets
// in rising order.
func (g *Graph) Reverse() *Graph {
	n := g.Len()
	r := &Graph{Start: make([]int64, n+1), Target: make([]int32, len(g.Target))}
	for _, v := range g.Target {
		r.Start[v]++
	}
	for v := range n {
		r.Start[v+1] += r.Start[v]
	}
	for v := int32(n) - 1; v >= 0; v-- {
		for _, w := range g.From(v) {
			r.Start[w]--
			r.Target[r.Start[w]] = v
		}
	}
	return r
}

// FromEdges returns the graph on n vertices with the edges sources[i]→targets[i].
// Each vertex's edges keep their order.
func FromEdges(n int, sources, targets []int32) *Graph {
	g := &Graph{Start: make([]int64, n+1), Target: make([]int32, len(targets))}
	for _, v := range sources {
		g.Start[v]++
	}
	for v := range n {
		g.Start[v+1] += g.Start[v]
	}
	for i, v := range slices.Backward(sources) {
		g.Start[v]--
		g.Target[g.Start[v]] = targets[i]
	}
	return g
}
