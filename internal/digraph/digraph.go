// Package digraph stores sparse directed graphs as flat adjacency arrays.
package digraph

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/parallel"
)

// A Graph lists the targets of each vertex's edges, one vertex after another.
type Graph struct {
	Start  []int64 // vertex v's edges are Target[Start[v]:Start[v+1]]
	Target []int32
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return len(g.Start) - 1 }

// From returns the targets of v's edges.
func (g *Graph) From(v int32) []int32 { return g.Target[g.Start[v]:g.Start[v+1]] }

// A Batch is a share of a graph's edges, grouped by target.
type Batch struct {
	// runs holds, for each target, the sources of its edges and then the
	// target's complement, which is negative.
	runs []int32
}

// Add records edges into target from each of sources.
func (b *Batch) Add(target int32, sources ...int32) {
	if len(sources) > 0 {
		b.runs = append(append(b.runs, sources...), ^target)
	}
}

// Take returns the edges added so far, in no more memory than they need, and
// leaves b empty for reuse.
func (b *Batch) Take() Batch {
	taken := Batch{slices.Clone(b.runs)}
	b.runs = b.runs[:0]
	return taken
}

// Assemble joins batches into a graph on n vertices. Each vertex's targets come
// in rising order of rank, which must be distinct, so the result does not depend
// on how the edges were split into batches.
func Assemble(ctx context.Context, threads, n int, batches []Batch, rank []int32) (*Graph, error) {
	g := &Graph{Start: make([]int64, n+1)}
	eachBatch := func(body func(runs []int32)) error {
		return parallel.For(ctx, threads, len(batches), 16, func(_, lo, hi int) {
			for _, b := range batches[lo:hi] {
				body(b.runs)
			}
		})
	}
	if err := eachBatch(g.countRuns); err != nil {
		return nil, err
	}
	for v := range n {
		g.Start[v+1] += g.Start[v]
	}
	g.Target = make([]int32, g.Start[n])
	if err := eachBatch(g.placeRuns); err != nil {
		return nil, err
	}
	err := parallel.For(ctx, threads, n, 1<<13, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			sortByRank(g.From(int32(v)), rank)
		}
	})
	if err != nil {
		return nil, err
	}
	return g, nil
}

func (g *Graph) countRuns(runs []int32) {
	for _, source := range runs {
		if source >= 0 {
			atomic.AddInt64(&g.Start[source], 1)
		}
	}
}

// placeRuns fills each vertex's list from its end, which leaves Start right.
func (g *Graph) placeRuns(runs []int32) {
	var target int32
	for _, v := range slices.Backward(runs) {
		if v < 0 {
			target = ^v
		} else {
			g.Target[atomic.AddInt64(&g.Start[v], -1)] = target
		}
	}
}

func sortByRank(targets, rank []int32) {
	var ranks, sorted [16]int32
	if len(targets) > len(ranks) {
		slices.SortFunc(targets, func(a, b int32) int { return cmp.Compare(rank[a], rank[b]) })
		return
	}
	for i, v := range targets {
		ranks[i], sorted[i] = rank[v], v
	}
	// Counting the smaller ranks has no branch to mispredict.
	for i, r := range ranks[:len(targets)] {
		place := int32(0)
		for _, other := range ranks[:len(targets)] {
			place -= (other - r) >> 31
		}
		targets[place] = sorted[i]
	}
}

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
	g.countRuns(sources)
	for v := range n {
		g.Start[v+1] += g.Start[v]
	}
	for i, v := range slices.Backward(sources) {
		g.Start[v]--
		g.Target[g.Start[v]] = targets[i]
	}
	return g
}
