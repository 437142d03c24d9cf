package network

import (
	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// BetweenLeaders returns those edges between sites that join two leaders, as edges between
// positions and in the same order.
func (net *Network) BetweenLeaders(edges *digraph.Graph, threads int) *digraph.Graph {
	n := net.Tree.Len()
	isLeader := func(site int32) bool { return net.Next == nil || net.Tree.ID[net.Position[site]] == site }
	eachLeader := func(body func(position int32, targets []int32)) {
		parallel.Sweep(threads, net.Len(), func(lo, hi int) {
			for site := int32(lo); site < int32(hi); site++ {
				if isLeader(site) {
					body(net.Position[site], edges.From(site))
				}
			}
		})
	}
	g := &digraph.Graph{Start: hugepage.Make[int64](n + 1)}
	eachLeader(func(position int32, targets []int32) {
		degree := int64(0)
		for _, q := range targets {
			if isLeader(q) {
				degree++
			}
		}
		g.Start[position+1] = degree
	})
	g.SumStarts()
	g.Target = hugepage.Make[int32](int(g.Start[n]))
	eachLeader(func(position int32, targets []int32) {
		row := g.From(position)[:0]
		for _, q := range targets {
			if isLeader(q) {
				row = append(row, net.Position[q])
			}
		}
	})
	return g
}
