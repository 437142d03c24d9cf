package verify

import (
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// splitStack returns two sites at one position with no path of zero length from the first
// to the second once some others have failed, at most faults of them. It returns nil if
// there are none.
func splitStack(ctx context.Context, net *network.Network, edges edgeList, faults int) (split *Pair, failed []int32) {
	if net.Next == nil {
		return nil, nil
	}
	forward := digraph.FromEdges(net.Len(), edges.sources, edges.targets)
	backward, seen := forward.Reverse(), make([]bool, net.Len())
	forward.Search(nil, seen, net.Tree.ID...)
	if site := int32(slices.Index(seen, false)); site >= 0 {
		return &Pair{net.Tree.ID[net.Position[site]], site}, nil
	}
	clear(seen)
	backward.Search(nil, seen, net.Tree.ID...)
	if site := int32(slices.Index(seen, false)); site >= 0 {
		return &Pair{site, net.Tree.ID[net.Position[site]]}, nil
	}
	clear(seen)
	for p := int32(0); faults > 0 && int(p) < net.Tree.Len() && split == nil; p++ {
		if leader := net.Tree.ID[p]; net.Next[leader] != leader {
			members := slices.Collect(net.Members(p))
			split, failed = cutStack(ctx, forward, backward, members[:min(len(members), faults+1)], faults, seen)
		}
	}
	return split, failed
}

// cutStack is splitStack for one stack, which is joined while no site fails. The roots are
// faults + 1 of its members, or all. It leaves marked clear if it finds nothing.
//
// No failures can split the stack if none parts two roots, and none parts another member
// from all that precede it, in either direction and for any order. Breadth first, the paths
// that show this are short.
func cutStack(ctx context.Context, forward, backward *digraph.Graph, roots []int32, faults int, marked []bool) (*Pair, []int32) {
	mark := func(sites []int32, value bool) {
		for _, site := range sites {
			marked[site] = value
		}
	}
	for _, target := range roots {
		mark(backward.From(target), true)
		for _, source := range roots {
			if source == target || marked[source] {
				continue
			}
			if cut, ok := leastCut(forward, source, marked, faults); ok {
				return &Pair{source, target}, cut
			}
		}
		mark(backward.From(target), false)
	}
	for _, graphs := range [...][2]*digraph.Graph{{forward, backward}, {backward, forward}} {
		order, _ := graphs[1].Search(nil, marked, roots...)
		mark(order[len(roots):], false)
		for _, site := range order[len(roots):] {
			if ctx.Err() != nil {
				return nil, nil
			}
			if cut, ok := leastCut(graphs[0], site, marked, faults); ok {
				root := roots[slices.IndexFunc(roots, func(r int32) bool { return !slices.Contains(cut, r) })]
				if graphs[0] == backward {
					return &Pair{root, site}, cut
				}
				return &Pair{site, root}, cut
			}
			marked[site] = true
		}
		mark(order, false)
	}
	return nil, nil
}

// A half is the part of a vertex that edges enter, or the part that they leave. Only one path
// can pass from the first to the second.
type half struct {
	vertex int32
	out    bool
}

// leastCut returns the fewest other vertices whose removal leaves source no path to a goal,
// in rising order, if they are no more than most. It packs paths by augmenting them.
func leastCut(g *digraph.Graph, source int32, goal []bool, most int) (cut []int32, ok bool) {
	before := map[int32]int32{} // for each vertex on a path, the one before it
	for range most + 1 {
		came, end, found := augment(g, source, goal, before)
		if !found {
			for h := range came {
				if _, through := came[half{h.vertex, true}]; !through {
					cut = append(cut, h.vertex)
				}
			}
			slices.Sort(cut)
			return cut, true
		}
		for h := end; h.vertex != source; h = came[h] {
			if from := came[h].vertex; !h.out && from == h.vertex {
				delete(before, h.vertex)
			} else if !h.out {
				before[h.vertex] = from
			}
		}
	}
	return nil, false
}

// augment searches for room for one more path. It returns the halves that it reached, each
// with the one that it came from, and the second half of a goal if that is among them.
func augment(g *digraph.Graph, source int32, goal []bool, before map[int32]int32) (came map[half]half, end half, found bool) {
	queue := []half{{source, true}}
	came = map[half]half{queue[0]: {}, {source, false}: {}}
	for ; len(queue) > 0; queue = queue[1:] {
		h := queue[0]
		enter := func(next half) {
			if _, seen := came[next]; !seen {
				came[next] = h
				queue = append(queue, next)
			}
		}
		switch previous, taken := before[h.vertex]; {
		case !h.out && taken:
			enter(half{previous, true})
		case !h.out:
			enter(half{h.vertex, true})
		case goal[h.vertex]:
			return came, h, true
		default:
			enter(half{h.vertex, false})
			for _, w := range g.From(h.vertex) {
				enter(half{w, false})
			}
		}
	}
	return came, half{}, false
}
