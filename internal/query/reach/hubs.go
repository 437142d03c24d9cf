package reach

import (
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// A labeller gives nodes their hubs by pruned landmark labelling. Each node in turn
// becomes a hub of the nodes that reach it and of those that it reaches, except
// where an earlier hub already joins the two.
type labeller struct {
	out, in growingLists
	hubs    int32 // the nodes below this are done
	// Both hold the number of the search that last touched a node.
	visited, isHub []uint32
	search         uint32
	stack          []int32
	work           int64
}

// growingLists holds a linked list of hubs for each node, the newest first.
// Equal lists are one list.
type growingLists struct {
	head    []uint32 // by node
	entries []entry  // entry 0 ends every list
	total   int      // the sum of the lists' lengths
}

type entry struct {
	hub  int32
	next uint32
	last uint32 // the newest entry whose next is this one
}

// label takes hubs until only leaves are left, the lists hold more than budget entries,
// or the work is out of proportion to that. A node is not in its own lists.
func label(ctx context.Context, d dag, budget int) (*labeller, error) {
	const workPerEntry = 256 // keeps the time linear where long searches add few entries
	n := d.forward.Len()
	lists := func() growingLists { return growingLists{head: make([]uint32, n), entries: []entry{{hub: -1}}} }
	l := &labeller{out: lists(), in: lists(), visited: make([]uint32, n), isHub: make([]uint32, n)}
	for ; l.hubs < d.firstLeaf && l.out.total+l.in.total <= budget && l.work <= workPerEntry*int64(budget); l.hubs++ {
		if l.hubs%256 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		l.addHub(l.hubs, d.forward, &l.out, &l.in)
		l.addHub(l.hubs, d.backward, &l.in, &l.out)
	}
	return l, nil
}

// addHub adds hub to the far lists of the nodes that it leads to in g. It stops at those
// whose far list shares an earlier hub with its own near list.
func (l *labeller) addHub(hub int32, g *digraph.Graph, near, far *growingLists) {
	l.search++
	for e := near.head[hub]; e != 0; e = near.entries[e].next {
		l.isHub[near.entries[e].hub] = l.search
	}
	for l.stack = append(l.stack[:0], hub); len(l.stack) > 0; {
		targets := g.From(l.stack[len(l.stack)-1])
		l.stack = l.stack[:len(l.stack)-1]
		l.work = l.work + int64(len(targets))
		for _, v := range targets {
			if v < hub || l.visited[v] == l.search {
				continue
			}
			l.visited[v] = l.search
			if !l.covered(far, v) {
				far.add(v, hub)
				l.stack = append(l.stack, v)
			}
		}
	}
}

// covered reports whether v's list holds a hub that the current search has marked.
func (l *labeller) covered(lists *growingLists, v int32) bool {
	for e := lists.head[v]; e != 0; e = lists.entries[e].next {
		l.work++
		if l.isHub[lists.entries[e].hub] == l.search {
			return true
		}
	}
	return false
}

// add puts the newest hub on v's list.
func (g *growingLists) add(v, hub int32) {
	old := g.head[v]
	if g.entries[g.entries[old].last].hub != hub {
		g.entries[old].last = uint32(len(g.entries))
		g.entries = append(g.entries, entry{hub: hub, next: old})
	}
	g.head[v] = g.entries[old].last
	g.total++
}

// appendTo appends v's list in rising order.
func (g *growingLists) appendTo(dst []int32, v int32) []int32 {
	start := len(dst)
	for e := g.head[v]; e != 0; e = g.entries[e].next {
		dst = append(dst, g.entries[e].hub)
	}
	slices.Reverse(dst[start:])
	return dst
}
