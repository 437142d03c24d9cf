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
func splitStack(ctx context.Context, net *network.Network, stays edgeList, faults int) (split *Pair, failed []int32) {
	if net.Next == nil {
		return nil, nil
	}
	forward := digraph.FromEdges(net.Len(), stays.sources, stays.targets)
	backward, seen := forward.Reverse(), make([]bool, net.Len())
	if spread(forward, net.Tree.ID, seen); slices.Contains(seen, false) {
		site := int32(slices.Index(seen, false))
		return &Pair{net.Tree.ID[net.Position[site]], site}, nil
	}
	clear(seen)
	if spread(backward, net.Tree.ID, seen); slices.Contains(seen, false) {
		site := int32(slices.Index(seen, false))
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

// spread returns what roots reach, breadth first, and marks it as seen.
func spread(g *digraph.Graph, roots []int32, seen []bool) []int32 {
	order := slices.Clone(roots)
	for _, v := range roots {
		seen[v] = true
	}
	for i := 0; i < len(order); i++ {
		for _, w := range g.From(order[i]) {
			if !seen[w] {
				seen[w], order = true, append(order, w)
			}
		}
	}
	return order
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
	for _, way := range [...][2]*digraph.Graph{{forward, backward}, {backward, forward}} {
		order := spread(way[1], roots, marked)
		mark(order[len(roots):], false)
		for _, site := range order[len(roots):] {
			if ctx.Err() != nil {
				return nil, nil
			}
			if cut, ok := leastCut(way[0], site, marked, faults); ok {
				root := roots[slices.IndexFunc(roots, func(r int32) bool { return !slices.Contains(cut, r) })]
				if way[0] == backward {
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

// A door is the way into a vertex or out of it. One path can pass between the two.
type door struct {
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
			for d := range came {
				if _, through := came[door{d.vertex, true}]; !through {
					cut = append(cut, d.vertex)
				}
			}
			slices.Sort(cut)
			return cut, true
		}
		for d := end; d.vertex != source; d = came[d] {
			if from := came[d].vertex; !d.out && from == d.vertex {
				delete(before, d.vertex)
			} else if !d.out {
				before[d.vertex] = from
			}
		}
	}
	return nil, false
}

// augment searches for room for one more path. It returns the doors that it reached, each
// with the one that it came from, and the way out of a goal if that is among them.
func augment(g *digraph.Graph, source int32, goal []bool, before map[int32]int32) (came map[door]door, end door, found bool) {
	queue := []door{{source, true}}
	came = map[door]door{queue[0]: {}, {source, false}: {}}
	for ; len(queue) > 0; queue = queue[1:] {
		d := queue[0]
		enter := func(next door) {
			if _, seen := came[next]; !seen {
				came[next], queue = d, append(queue, next)
			}
		}
		switch previous, taken := before[d.vertex]; {
		case !d.out && taken:
			enter(door{previous, true})
		case !d.out:
			enter(door{d.vertex, true})
		case goal[d.vertex]:
			return came, d, true
		default:
			enter(door{d.vertex, false})
			for _, w := range g.From(d.vertex) {
				enter(door{w, false})
			}
		}
	}
	return came, door{}, false
}
