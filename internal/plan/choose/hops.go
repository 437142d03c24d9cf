package choose

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// hops models paths of a few links. Each starts at a sender, passes through the leaders of
// any positions, and ends at a receiver. The senders are the sets and the receivers the
// elements, or in reverse the other way round.
type hops struct {
	net                *network.Network
	senders, receivers *kdtree.Tree
	limit              int
	reverse            bool
}

func newHops(ctx context.Context, net *network.Network, d demand, limit int, reverse bool, threads int) (*model, error) {
	h := &hops{net: net, receivers: net.Tree, limit: limit, reverse: reverse}
	m := &model{newWalker: func() walker { return &hopWalker{hops: h} }}
	var senders kdtree.Points
	if reverse { // each site sends with its own range
		for site := range int32(net.Len()) {
			senders.Append(net.Point(site), net.Range[site], site)
		}
		h.senders = kdtree.Build(senders, threads)
		m.site = net.Tree.ID
		m.weights = weights{units: slices.Repeat([]int64{1}, net.Len()), scale: 1}
		return m, nil
	}

	tree, inside := net.Tree, make([]bool, net.Tree.Len())
	if err := parallel.For(ctx, threads, tree.Len(), 1024, func(_, lo, hi int) {
		for p := int32(lo); p < int32(hi); p++ {
			inside[p] = liesInside(tree, kdtree.Root, p, new(insideBudget))
		}
	}); err != nil {
		return nil, err
	}
	for p := range int32(tree.Len()) {
		if !inside[p] {
			senders.Append(tree.At(p), tree.Range[p], tree.ID[p])
		}
	}
	h.senders = kdtree.Build(senders, threads)
	m.site = h.senders.ID

	if d.ofSites {
		m.weights = weights{units: make([]int64, tree.Len()), scale: 1}
		for _, p := range net.Position {
			m.units[p]++
		}
		return m, nil
	}
	var points kdtree.Points
	for i, point := range d.points {
		points.Append(point, 0, int32(i))
	}
	h.receivers = kdtree.Build(points, threads)
	values := make([]float64, len(d.points))
	for e, i := range h.receivers.ID {
		values[e] = d.weights[i]
	}
	m.weights = inUnits(values)
	return m, nil
}

// insideBudget is how many leaves liesInside opens. Giving up costs only a needless set.
const insideBudget = 64

// liesInside is true only if the range of a position below v surely holds p's whole range.
// Such a position reaches all that p does, in as few hops.
func liesInside(tree *kdtree.Tree, v, p int32, budget *int) bool {
	const margin = 1 + 1e-8 // for the rounding error in a distance
	at, node := tree.At(p), &tree.Nodes[v]
	if *budget == 0 || math.Sqrt(node.Near2(at))+tree.Range[p] >= node.MaxRange {
		return false
	}
	if !tree.IsLeaf(v) {
		first := 2 * v
		if tree.Nodes[first+1].Near2(at) < tree.Nodes[first].Near2(at) {
			first++
		}
		return liesInside(tree, first, p, budget) || liesInside(tree, first^1, p, budget)
	}
	*budget--
	for q, hi := tree.Span(v); q < hi; q++ {
		if tree.Range[q] > tree.Range[p] && (geom.Distance(at, tree.At(q))+tree.Range[p])*margin < tree.Range[q] {
			return true
		}
	}
	return false
}

// A waypoint is a point on a path, with the range that the path goes on with.
type waypoint struct {
	at    geom.Point
	reach float64
}

type hopWalker struct {
	*hops
	waypoints  []waypoint
	passed     []bool      // by position; all false between calls
	passedList []int32     // the positions that are passed
	balls      []geom.Ball // those that meet each node on the way down, the deepest last
	targets    []waypoint  // the same for points; reach holds the rounding error
	work       int64
}

func (w *hopWalker) steps() int64 { return w.work }

func (w *hopWalker) beyond(site int32, visit func(lo, hi int32)) { w.reached(site, visit) }

func (w *hopWalker) reached(site int32, visit func(lo, hi int32)) {
	if start := (waypoint{w.net.Point(site), w.net.Range[site]}); w.reverse {
		w.walk(start, w.backward, w.senders, visit)
	} else {
		w.walk(start, w.forward, w.receivers, visit)
	}
}

func (w *hopWalker) reaching(element int32, visit func(set int32)) {
	each := func(lo, hi int32) {
		for set := lo; set < hi; set++ {
			visit(set)
		}
	}
	if w.reverse {
		w.walk(waypoint{w.senders.At(element), w.senders.Range[element]}, w.forward, w.receivers, each)
	} else {
		w.walk(waypoint{at: w.receivers.At(element)}, w.backward, w.senders, each)
	}
}

// walk visits the points of ends that lie within the hop limit of start.
func (w *hopWalker) walk(start waypoint, step func(*kdtree.Tree, []waypoint, func(lo, hi int32)), ends *kdtree.Tree, visit func(lo, hi int32)) {
	tree := w.net.Tree
	if w.passed == nil && w.limit > 1 {
		w.passed = make([]bool, tree.Len())
	}
	w.waypoints = append(w.waypoints[:0], start)
	w.passedList = w.passedList[:0]
	for hop, done := 1, 0; hop < w.limit && done < len(w.waypoints); hop++ {
		level := w.waypoints[done:]
		done = len(w.waypoints)
		step(tree, level, func(lo, hi int32) {
			for p := lo; p < hi; p++ {
				if !w.passed[p] {
					w.passed[p] = true
					w.passedList = append(w.passedList, p)
					w.waypoints = append(w.waypoints, waypoint{tree.At(p), tree.Range[p]})
				}
			}
			w.work += int64(hi - lo)
		})
	}
	for _, p := range w.passedList {
		w.passed[p] = false
	}
	step(ends, w.waypoints, visit)
}

// forward visits the points of tree that lie in the range of some waypoint.
func (w *hopWalker) forward(tree *kdtree.Tree, waypoints []waypoint, visit func(lo, hi int32)) {
	w.balls = w.balls[:0]
	for _, p := range waypoints {
		w.balls = append(w.balls, geom.NewBall(p.at, p.reach, tree.Bounds()))
	}
	w.forwardFrom(tree, kdtree.Root, w.balls, visit)
}

func (w *hopWalker) forwardFrom(tree *kdtree.Tree, v int32, balls []geom.Ball, visit func(lo, hi int32)) {
	box, top := &tree.Nodes[v].Box, len(w.balls)
	defer func() { w.balls = w.balls[:top] }()
	for i := range balls {
		w.work++
		if balls[i].Misses(box) {
			continue
		}
		if balls[i].Encloses(box) {
			visit(tree.Span(v))
			return
		}
		w.balls = append(w.balls, balls[i])
	}
	balls = w.balls[top:]
	if len(balls) == 0 {
		return
	}
	if !tree.IsLeaf(v) {
		w.forwardFrom(tree, 2*v, balls, visit)
		w.forwardFrom(tree, 2*v+1, balls, visit)
		return
	}
	for p, hi := tree.Span(v); p < hi; p++ {
		for i := range balls {
			w.work++
			if balls[i].Holds(tree.At(p)) {
				visit(p, p+1)
				break
			}
		}
	}
}

// backward visits the points of tree whose range holds some waypoint.
func (w *hopWalker) backward(tree *kdtree.Tree, waypoints []waypoint, visit func(lo, hi int32)) {
	w.targets = w.targets[:0]
	for _, p := range waypoints {
		w.targets = append(w.targets, waypoint{p.at, tree.Bounds().RoundingError(&geom.Box{Min: p.at, Max: p.at})})
	}
	w.backwardFrom(tree, kdtree.Root, w.targets, visit)
}

func (w *hopWalker) backwardFrom(tree *kdtree.Tree, v int32, targets []waypoint, visit func(lo, hi int32)) {
	node, top := &tree.Nodes[v], len(w.targets)
	defer func() { w.targets = w.targets[:top] }()
	reach := min(node.MaxRange, nearestWithin(&node.Box, targets))
	for _, t := range targets {
		w.work++
		if kdtree.MayReach(node.Near2(t.at), reach, t.reach) {
			w.targets = append(w.targets, t)
		}
	}
	targets = w.targets[top:]
	if len(targets) == 0 {
		return
	}
	if !tree.IsLeaf(v) {
		w.backwardFrom(tree, 2*v, targets, visit)
		w.backwardFrom(tree, 2*v+1, targets, visit)
		return
	}
	for p, hi := tree.Span(v); p < hi; p++ {
		for i, t := range targets {
			w.work++
			if geom.Linked(tree.At(p), t.at, tree.Range[p]) {
				targets[0], targets[i] = t, targets[0] // it may well serve the next point too
				visit(p, p+1)
				break
			}
		}
	}
}

// nearestWithin returns a distance within which each point of a box has its nearest target.
// A range that holds any target holds that one, so those farther away need no test.
func nearestWithin(box *geom.Box, targets []waypoint) float64 {
	const few = 8 // are as quickly tested
	least, maxError := math.Inf(1), 0.0
	if len(targets) > few {
		for _, t := range targets {
			if far2 := box.Far2(t.at); far2 < least {
				least, maxError = far2, t.reach
			}
		}
	}
	return math.Sqrt(least) + maxError
}
