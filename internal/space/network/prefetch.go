package network

import (
	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// PrefetchStep is how many sites each stage of prefetching runs ahead of the next.
const PrefetchStep = 16

// PrefetchEdges asks for what the coming positions' edges will need. In input order they
// lie all over memory, behind three levels of indirection. Call it before
// every PrefetchStep-th position.
func (net *Network) PrefetchEdges(edges *digraph.Graph, coming []int32) {
	stage := func(k int) []int32 {
		return coming[min(k*PrefetchStep, len(coming)):min((k+1)*PrefetchStep, len(coming))]
	}
	var buf [16 * PrefetchStep]int
	wanted := buf[:0]
	for _, p := range stage(3) {
		wanted = append(wanted, int(p))
	}
	cpu.Prefetch(edges.Start, wanted)

	wanted = wanted[:0]
	for _, p := range stage(2) {
		wanted = append(wanted, int(edges.Start[p]), int(edges.Start[p+1]-1))
	}
	cpu.Prefetch(edges.Target, wanted)

	wanted = wanted[:0]
	for _, p := range stage(1) {
		wanted = append(wanted, int(p))
		row := edges.From(p)
		for _, q := range row[:min(len(row), len(buf)/PrefetchStep-1)] {
			wanted = append(wanted, int(q))
		}
	}
	tree := net.Tree
	cpu.Prefetch(tree.ID, wanted)
	cpu.Prefetch(tree.X, wanted)
	cpu.Prefetch(tree.Y, wanted)
	cpu.Prefetch(tree.Z, wanted)
}
