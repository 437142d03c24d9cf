package network

import (
	"slices"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// Cycles are a spanner's edges within stacks. Each member has one to the next faults + 1 of its
// cycle, and under a symmetric rule to as many before it.
type Cycles struct {
	next, previous []int32 // by site; nil if there are no such edges
	faults         int
}

// Cycles returns those of a spanner that allows for some faults.
func (net *Network) Cycles(faults int) Cycles {
	c := Cycles{next: net.Next, faults: faults}
	if net.Next != nil && net.Rule.Symmetric() {
		c.previous = make([]int32, net.Len())
		for site, next := range net.Next {
			c.previous[next] = int32(site)
		}
	}
	return c
}

// Append appends the members to which a site has an edge, each once and in no order.
func (c *Cycles) Append(dst []int32, site int32) []int32 {
	if c.next == nil || c.next[site] == site {
		return dst
	}
	first := len(dst)
	follow := func(step []int32) {
		member := step[site]
		for range c.faults + 1 {
			if member == site || slices.Contains(dst[first:], member) {
				return
			}
			dst = append(dst, member)
			member = step[member]
		}
	}
	follow(c.next)
	if c.previous != nil {
		follow(c.previous)
	}
	return dst
}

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
