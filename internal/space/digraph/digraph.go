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

// Append adds a vertex with edges to targets. Start must have its first entry, 0.
func (g *Graph) Append(targets []int32) {
	g.Target = append(g.Target, targets...)
	g.Start = append(g.Start, int64(len(g.Target)))
}

// SumStarts turns the counts in Start into their running sums.
func (g *Graph) SumStarts() {
	sum := int64(0)
	for v, count := range g.Start {
		sum += count
		g.Start[v] = sum
	}
}

// Reverse returns the graph with every edge turned round, each vertex's targets
// in rising order.
func (g *Graph) Reverse() *Graph { return g.Transpose(g.Len(), make([]int32, len(g.Target))) }

// Transpose is Reverse for a graph whose targets are n vertices of another kind. It stores
// the edges in buffer, which is as long as Target.
func (g *Graph) Transpose(n int, buffer []int32) *Graph {
	r := &Graph{Start: make([]int64, n+1), Target: buffer}
	for _, v := range g.Target {
		r.Start[v]++
	}
	r.SumStarts()
	for v := int32(g.Len()) - 1; v >= 0; v-- {
		for _, w := range g.From(v) {
			r.Start[w]--
			r.Target[r.Start[w]] = v
		}
	}
	return r
}

// Search appends to found the roots and the vertices that they lead to, breadth first, and
// marks them as seen. It leaves out those seen before, and returns how many edges it read.
func (g *Graph) Search(found []int32, seen []bool, roots ...int32) (_ []int32, edges int64) {
	for next, targets := len(found), roots; ; next++ {
		for _, v := range targets {
			if !seen[v] {
				seen[v] = true
				found = append(found, v)
			}
		}
		if next == len(found) {
			return found, edges
		}
		targets = g.From(found[next])
		edges += int64(len(targets))
	}
}

// Vertices returns 0, 1, ..., n−1.
func Vertices(n int) []int32 {
	all := make([]int32, n)
	for v := range all {
		all[v] = int32(v)
	}
	return all
}

// FromEdges returns the graph on n vertices with the edges sources[i]→targets[i].
// Each vertex's edges keep their order.
func FromEdges(n int, sources, targets []int32) *Graph {
	g := &Graph{Start: make([]int64, n+1), Target: make([]int32, len(targets))}
	for _, v := range sources {
		g.Start[v]++
	}
	g.SumStarts()
	for i, v := range slices.Backward(sources) {
		g.Start[v]--
		g.Target[g.Start[v]] = targets[i]
	}
	return g
}
