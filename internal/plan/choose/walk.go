package choose

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A waypoint is a point on a path, with the range that the path goes on with.
type waypoint struct {
	at    geom.Point
	reach float64
}

type hopWalker struct {
	*hops
	waypoints  []waypoint
	passed     []bool      // by relay; beyond alone leaves marks
	passedList []int32     // the relays that the last walk passed
	balls      []geom.Ball // those that meet each node on the way down, the deepest last
	targets    []target    // the same for a step backward
	work       int64
}

func (w *hopWalker) steps() int64 { return w.work }

func (w *hopWalker) beyond(site int32, visit func(lo, hi int32)) {
	w.walkFrom(site, visit)
	if w.limit != unlimited { // a later path may pass the same relays with more hops to spare
		w.forget()
	}
}

func (w *hopWalker) reached(site int32, visit func(lo, hi int32)) {
	w.walkFrom(site, visit)
	w.forget()
}

func (w *hopWalker) forget() {
	for _, p := range w.passedList {
		w.passed[p] = false
	}
}

func (w *hopWalker) walkFrom(site int32, visit func(lo, hi int32)) {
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
		w.walk(waypoint{w.receivers.At(element), w.receivers.Range[element]}, w.backward, w.senders, each)
	}
	w.forget()
}

// walk visits the points of ends that lie within the hop limit of start, by way of relays
// that are not yet passed. Under a symmetric rule, a step backward serves either way.
func (w *hopWalker) walk(start waypoint, step func(*kdtree.Tree, []waypoint, func(lo, hi int32)), ends *kdtree.Tree, visit func(lo, hi int32)) {
	if w.net.Rule.Symmetric() {
		step = w.backward
	}
	tree := w.relays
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

// A target is a waypoint with the rounding error of its offsets to a tree's points.
type target struct {
	waypoint
	roundingError float64
}

// backward visits the points of tree that link to some waypoint.
func (w *hopWalker) backward(tree *kdtree.Tree, waypoints []waypoint, visit func(lo, hi int32)) {
	w.targets = w.targets[:0]
	for _, p := range waypoints {
		w.targets = append(w.targets, target{p, tree.Bounds().RoundingError(&geom.Box{Min: p.at, Max: p.at})})
	}
	w.backwardFrom(tree, kdtree.Root, w.targets, visit)
}

func (w *hopWalker) backwardFrom(tree *kdtree.Tree, v int32, targets []target, visit func(lo, hi int32)) {
	rule, top := w.net.Rule, len(w.targets)
	defer func() { w.targets = w.targets[:top] }()
	if !rule.Symmetric() {
		w.pushOneWay(&tree.Nodes[v], targets)
	} else if whole := w.pushSymmetric(&tree.Nodes[v], w.shortest[tree][v], targets); whole {
		visit(tree.Span(v))
		return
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
		at, reach := tree.At(p), tree.Range[p]
		for i := range targets {
			w.work++
			if t := &targets[i]; rule.Links(at, t.at, reach, t.reach) {
				targets[0], *t = *t, targets[0] // it may well serve the next point too
				visit(p, p+1)
				break
			}
		}
	}
}

// pushOneWay stacks the targets to which a point of a node may link.
func (w *hopWalker) pushOneWay(node *kdtree.Node, targets []target) {
	reach := min(node.MaxRange, nearestWithin(&node.Box, targets))
	w.work += int64(len(targets))
	for i := range targets {
		if t := &targets[i]; kdtree.MayReach(node.Near2(t.at), reach, t.roundingError) {
			w.targets = append(w.targets, *t)
		}
	}
}

// pushSymmetric is pushOneWay for the other rules, given the node's shortest range. It stops
// at a target to which the whole node surely links.
func (w *hopWalker) pushSymmetric(node *kdtree.Node, shortest float64, targets []target) (whole bool) {
	rule := w.net.Rule
	for _, t := range targets {
		w.work++
		if !kdtree.MayReach(node.Near2(t.at), rule.Reach(node.MaxRange, t.reach), t.roundingError) {
			continue
		}
		if inner2, _ := geom.RangeBounds(rule.Reach(shortest, t.reach), t.roundingError); node.Far2(t.at) <= inner2 {
			return true
		}
		w.targets = append(w.targets, t)
	}
	return false
}

// nearestWithin returns a distance within which each point of a box has its nearest target.
// A range that holds any target holds that one, so those farther away need no test.
func nearestWithin(box *geom.Box, targets []target) float64 {
	const few = 8 // are as quickly tested
	least, maxError := math.Inf(1), 0.0
	if len(targets) > few {
		for _, t := range targets {
			if far2 := box.Far2(t.at); far2 < least {
				least, maxError = far2, t.roundingError
			}
		}
	}
	return math.Sqrt(least) + maxError
}
