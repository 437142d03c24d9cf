package route

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// Distances runs Dijkstra's algorithm from a site over a spanner's edges between
// positions and the cycles of its stacks. It returns each site's distance, +Inf if
// it is not reached, and its parent, −1 if it has none.
func Distances(ctx context.Context, net *network.Network, spanner *digraph.Graph, source int32) (dist []float64, parent []int32, err error) {
	tree := net.Tree
	dist, parent = slices.Repeat([]float64{math.Inf(1)}, net.Len()), slices.Repeat([]int32{none}, net.Len())
	best, via := slices.Repeat([]float64{math.Inf(1)}, tree.Len()), slices.Repeat([]int32{none}, tree.Len())
	var queue digraph.Queue
	best[net.Position[source]] = 0
	queue.Push(net.Position[source], 0)
	for step := 0; queue.Len() > 0; step++ {
		if step%1024 == 0 && ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		p, d := queue.Pop()
		if d > best[p] {
			continue
		}
		entry := source
		if via[p] != none {
			entry = tree.ID[p]
			parent[entry] = tree.ID[via[p]]
		}
		dist[entry] = d
		for site := entry; net.Next != nil && net.Next[site] != entry; site = net.Next[site] {
			dist[net.Next[site]], parent[net.Next[site]] = d, site
		}
		for _, q := range spanner.From(p) {
			if through := d + geom.Distance(tree.At(p), tree.At(q)); through < best[q] {
				best[q], via[q] = through, p
				queue.Push(q, through)
			}
		}
	}
	return dist, parent, nil
}
