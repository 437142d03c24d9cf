// Package route finds shortest paths by distance: from one site to all through a
// spanner, and between two sites in the transmission graph itself.
package route

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// margin covers the rounding error in a sum of lengths.
const margin = 1 + 1e-8

const none = -1

// The budget of A* is this many steps for each position, and for each that it settles.
// Dijkstra's algorithm takes about as long for a position as the second figure.
const (
	stepsPerPosition = 200
	stepsPerSettled  = 600
)

// Shortest returns the sites along a shortest path of links between the ends of
// known, which is any path of links. It needs O(n) memory.
//
// It starts with A*, which settles few positions unless the path bends. If that spends
// its budget, a form of Dijkstra's algorithm that follows few links starts afresh.
func Shortest(ctx context.Context, net *network.Network, known []int32, threads int) ([]int32, error) {
	if !net.HasClients() || len(known) <= 2 {
		return shortest(ctx, net, known, stepsPerPosition*int64(net.Tree.Len()), stepsPerSettled)
	}
	part := relaysAndEnds(net, known[0], known[len(known)-1], threads)
	path, err := Shortest(ctx, part.Network, renumbered(known, part.Own), threads)
	return renumbered(path, part.Whole), err
}

// relaysAndEnds returns the sites that a path may use. A shortest path does not pass through
// its own ends, so they can count as relays.
func relaysAndEnds(net *network.Network, from, to int32, threads int) *network.Part {
	if net.Relays(from) && net.Relays(to) {
		return net.RelayPart(threads)
	}
	return net.Part(func(site int32) bool { return net.Relays(site) || site == from || site == to }, threads)
}

func renumbered(sites, number []int32) (out []int32) {
	for _, site := range sites {
		out = append(out, number[site])
	}
	return out
}

func shortest(ctx context.Context, net *network.Network, known []int32, budget, perSettled int64) ([]int32, error) {
	if len(known) <= 2 {
		return known, nil
	}
	t := newProblem(net, known)
	finished := newAStar(t).run(ctx, budget, perSettled)
	if !finished && ctx.Err() == nil {
		t = newProblem(net, known)
		newDijkstra(t).run(ctx)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if t.parent[t.goal] == none { // rounding cut off known itself, so nothing is shorter
		return known, nil
	}
	from, path := known[0], []int32{known[len(known)-1]}
	// Under a symmetric rule, the last link may reach only the leader of the last site's stack.
	if !net.Linked(net.Tree.ID[t.parent[t.goal]], path[0]) {
		path = append(path, net.Tree.ID[t.goal])
	}
	for p := t.parent[t.goal]; p != none; p = t.parent[p] {
		path = append(path, net.Tree.ID[p])
	}
	// The path starts at the leader of from's stack, which from may not need.
	if last := len(path) - 1; net.Linked(from, path[last-1]) {
		path[last] = from
	} else {
		path = append(path, from)
	}
	slices.Reverse(path)
	return path, nil
}

// A problem is what a search between two positions is given, and what it fills in.
type problem struct {
	tree        *kdtree.Tree
	rule        network.Rule
	start, goal int32
	goalAt      geom.Point
	bound       float64  // no shortest path is longer
	world       geom.Box // holds every position that matters, and sets the margins for rounding
	dist        []float64
	parent      []int32
}

func newProblem(net *network.Network, known []int32) problem {
	tree, goal := net.Tree, net.Position[known[len(known)-1]]
	t := problem{
		tree: tree, rule: net.Rule, start: net.Position[known[0]], goal: goal, goalAt: tree.At(goal),
		dist: slices.Repeat([]float64{math.Inf(1)}, tree.Len()), parent: slices.Repeat([]int32{none}, tree.Len()),
	}
	for i, site := range known[1:] {
		t.bound += float64(margin * geom.Distance(net.Point(known[i]), net.Point(site)))
	}
	t.world = worldAround(tree, tree.At(t.start), t.bound)
	return t
}

// linked is the link test for two positions.
func (t *problem) linked(p, q int32) bool {
	return t.rule.Links(t.tree.At(p), t.tree.At(q), t.tree.Range[p], t.tree.Range[q])
}

// worldAround returns a box with all the positions within a distance of a point. If the
// point has a huge coordinate, such as a height that stands for "no data", they all
// share it, and it then adds no rounding error.
func worldAround(tree *kdtree.Tree, at geom.Point, distance float64) geom.Box {
	const negligible = 0x1p-30 // as a share of the distance, a rounding error well within margin
	world := geom.Box{Min: at, Max: at}
	if tree.Bounds().RoundingError(&world) < negligible*distance {
		return *tree.Bounds()
	}
	for p := range int32(tree.Len()) {
		// Two floats may be 32 times as far apart as the numbers that they stand for.
		if tree.At(p).Sub(at).Norm() <= 64*distance {
			world.Include(tree.At(p))
		}
	}
	return world
}
