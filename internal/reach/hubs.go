package reach

import (
	"context"

	"github.com/earshot-graph/earshot/internal/digraph"
)

// A labeller gives nodes their hubs by pruned landmark labelling. Each node in turn
// becomes a hub of the nodes that reach it and of those that it reaches, except
// where an earlier hub already joins the two.
type labeller struct {
	out, in growingLists
	// Both hold the number of the search that last touched a node.
	visited, isHub []uint32
	search         uint32
	stack          []int32
	work           int64
}

// growingLists holds a linked list of hubs for each node, the newest first.
type growingLists struct {
	head    []uint32 // by node
	entries []entry  // entry 0 ends every list
}

type entry struct {
	hub  int32
	next uint32
}

// label takes hubs until all nodes are done or the lists hold more than budget
// entries, and returns the lists and the number of hubs. A node is not in its own.
func label(ctx context.Context, d dag, budget int) (out, in *digraph.Graph, hubs int32, err error) {
	const workPerEntry = 64
	n := d.forward.Len()
	lists := func() growingLists { return growingLists{make([]uint32, n), make([]entry, 1, n+1)} }
	l := labeller{out: lists(), in: lists(), visited: make([]uint32, n), isHub: make([]uint32, n)}
	for ; int(hubs) < n && len(l.out.entries)+len(l.in.entries)-2 <= budget && l.work <= workPerEntry*int64(budget); hubs++ {
		if hubs%256 == 0 && ctx.Err() != nil {
			return nil, nil, 0, ctx.Err()
		}
		l.spread(hubs, d.forward, &l.out, &l.in)
		l.spread(hubs, d.backward, &l.in, &l.out)
	}
	return l.out.flatten(), l.in.flatten(), hubs, nil
}

// spread adds hub to the far lists of the nodes that it leads to in g, up to those
// that share an earlier hub with its own near list.
func (l *labeller) spread(hub int32, g *digraph.Graph, near, far *growingLists) {
	l.search++
	for e := near.head[hub]; e != 0; e = near.entries[e].next {
		l.isHub[near.entries[e].hub] = l.search
	}
	for l.stack = append(l.stack[:0], hub); len(l.stack) > 0; {
		targets := g.From(l.stack[len(l.stack)-1])
		l.stack, l.work = l.stack[:len(l.stack)-1], l.work+int64(len(targets))
		for _, v := range targets {
			if v < hub || l.visited[v] == l.search {
				continue
			}
			if l.visited[v] = l.search; !l.covered(far, v) {
				far.entries = append(far.entries, entry{hub, far.head[v]})
				far.head[v] = uint32(len(far.entries) - 1)
				l.stack = append(l.stack, v)
			}
		}
	}
}

// covered reports whether v's list holds a hub that the current search has marked.
func (l *labeller) covered(lists *growingLists, v int32) bool {
	for e := lists.head[v]; e != 0; e = lists.entries[e].next {
		if l.work++; l.isHub[lists.entries[e].hub] == l.search {
			return true
		}
	}
	return false
}

// flatten returns the lists in rising order.
func (g *growingLists) flatten() *digraph.Graph {
	flat := &digraph.Graph{Start: make([]int64, len(g.head)+1), Target: make([]int32, len(g.entries)-1)}
	at := len(flat.Target)
	for v := len(g.head) - 1; v >= 0; v-- {
		flat.Start[v+1] = int64(at)
		for e := g.head[v]; e != 0; e = g.entries[e].next {
			at--
			flat.Target[at] = g.entries[e].hub
		}
	}
	return flat
}
