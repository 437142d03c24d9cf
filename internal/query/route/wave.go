package route

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A wave is Dijkstra's algorithm without its visit to every link.
//
// A node of the tree sleeps until the search has come so far that a position in it could
// be next. When a leaf wakes, each of its positions asks the settled ones for its best
// path. From then on it is offered the paths through those that settle later, and
// only close neighbours can still improve it. The tree itself is the queue.
type wave struct {
	trip
	relays *relays
	awake  []bool
	left   []uint32 // for a leaf that is awake, a bit for each position that is not settled
	// A position's key is its distance so far. A sleeping node has one key, which
	// no path into it through a settled position beats. These are the least and the
	// greatest key in each node, and +Inf and −Inf in one that is done.
	floor, ceiling []float64

	from  relay // the position being settled
	ball  geom.Ball
	blur  float64
	steps int64
}

func newWave(t trip) *wave {
	nodes, never := len(t.tree.Nodes), []float64{math.Inf(1)}
	return &wave{
		trip: t, relays: newRelays(t.tree, t.world), awake: make([]bool, nodes), left: make([]uint32, nodes),
		floor: slices.Repeat(never, nodes), ceiling: slices.Repeat(never, nodes),
	}
}

func (w *wave) run(ctx context.Context) {
	leaf := w.tree.LeafOf(w.start)
	for up := bits.Len32(uint32(leaf)) - 1; up >= 0; up-- {
		w.wake(leaf >> up)
	}
	w.dist[w.start] = 0
	w.settle(leaf, w.start)
	for step := 0; w.floor[kdtree.Root] <= w.bound; step++ {
		if step%256 == 0 && ctx.Err() != nil {
			return
		}
		v, key := int32(kdtree.Root), w.floor[kdtree.Root]
		for w.awake[v] && !w.tree.IsLeaf(v) {
			if v *= 2; w.floor[v] != key {
				v++
			}
		}
		if !w.awake[v] {
			w.visit(v, key)
			continue
		}
		lo, _ := w.tree.Span(v)
		rest := w.left[v]
		for w.dist[lo+int32(bits.TrailingZeros32(rest))] != key {
			rest &= rest - 1
		}
		p := lo + int32(bits.TrailingZeros32(rest))
		if p == w.goal {
			break
		}
		w.settle(v, p)
	}
}

// visit wakes a node whose turn has come, or drops it if it lies too far out of the way.
func (w *wave) visit(v int32, key float64) {
	if box := &w.tree.Nodes[v].Box; key+math.Sqrt(box.Near2(w.goalAt))-w.world.RoundingError(box) > w.bound {
		w.floor[v], w.ceiling[v] = math.Inf(1), math.Inf(-1)
	} else {
		w.wake(v)
	}
	for v /= 2; v >= kdtree.Root; v /= 2 {
		w.refresh(v)
	}
}

func (w *wave) wake(v int32) {
	w.awake[v] = true
	if !w.tree.IsLeaf(v) {
		for child := 2 * v; child <= 2*v+1; child++ {
			w.floor[child] = w.keyOf(&w.tree.Nodes[child].Box)
			w.ceiling[child] = w.floor[child]
		}
		w.refresh(v)
		return
	}
	lo, hi := w.tree.Span(v)
	w.left[v] = 1<<(hi-lo) - 1
	for p := lo; p < hi; p++ {
		q := w.relays.question(w.tree.At(p), 0)
		w.relays.ask(kdtree.Root, &q)
		w.dist[p], w.parent[p] = q.dist, q.parent
	}
	w.refreshLeaf(v)
}

// keyOf returns a length that no path into a box through a settled position beats.
func (w *wave) keyOf(box *geom.Box) float64 {
	centre := box.Min.Add(box.Max).Scale(0.5)
	blur := w.world.RoundingError(box)
	q := w.relays.question(centre, math.Sqrt(box.Far2(centre))+float64(2*blur)+math.SmallestNonzeroFloat64)
	w.relays.ask(kdtree.Root, &q)
	return q.beat - q.radius
}

func (w *wave) settle(leaf, p int32) {
	lo, _ := w.tree.Span(leaf)
	w.left[leaf] &^= 1 << (p - lo)
	at := w.tree.At(p)
	w.from = relay{at, w.dist[p], w.tree.Range[p], p, w.parent[p]}
	useful := w.from.reach > 0 && w.from.dist+geom.Distance(at, w.goalAt) <= w.bound
	if useful {
		w.relays.add(leaf, w.from)
		w.ball, w.blur = geom.NewBall(at, w.from.reach, &w.world), w.world.RoundingError(&geom.Box{Min: at, Max: at})
		w.offerLeaf(leaf)
	}
	w.refreshLeaf(leaf)
	for v := leaf; v > kdtree.Root; v /= 2 {
		if useful {
			w.offer(v ^ 1)
		}
		w.refresh(v / 2)
	}
}

// offer lowers the keys in node v that a link from the position being settled improves,
// and reports whether there were any.
func (w *wave) offer(v int32) (lowered bool) {
	if w.ceiling[v] <= w.from.dist {
		return false
	}
	w.steps++
	gap2 := w.tree.Nodes[v].Near2(w.from.at)
	if !kdtree.MayReach(gap2, w.from.reach, w.blur) {
		return false
	}
	switch key := w.from.dist + math.Sqrt(gap2) - w.blur; {
	case key >= w.ceiling[v]:
	case !w.awake[v]:
		w.floor[v], w.ceiling[v], lowered = key, key, true
	case w.tree.IsLeaf(v):
		if lowered = w.offerLeaf(v); lowered {
			w.refreshLeaf(v)
		}
	default:
		lowered = w.offer(2 * v)
		if lowered = w.offer(2*v+1) || lowered; lowered {
			w.refresh(v)
		}
	}
	return lowered
}

func (w *wave) offerLeaf(leaf int32) (lowered bool) {
	lo, _ := w.tree.Span(leaf)
	w.steps += int64(bits.OnesCount32(w.left[leaf]))
	for rest := w.left[leaf]; rest != 0; rest &= rest - 1 {
		q := lo + int32(bits.TrailingZeros32(rest))
		at, beat := w.tree.At(q), float64(w.dist[q]*(1-tie))
		step, room := at.Sub(w.from.at), beat-w.from.dist+w.blur
		if step.Dot(step) < room*room && w.ball.Holds(at) {
			if d := w.from.dist + geom.Distance(w.from.at, at); d < beat {
				w.dist[q], w.parent[q], lowered = d, w.from.position, true
			}
		}
	}
	return lowered
}

func (w *wave) refreshLeaf(leaf int32) {
	lo, _ := w.tree.Span(leaf)
	floor, ceiling := math.Inf(1), math.Inf(-1)
	for rest := w.left[leaf]; rest != 0; rest &= rest - 1 {
		d := w.dist[lo+int32(bits.TrailingZeros32(rest))]
		floor, ceiling = min(floor, d), max(ceiling, d)
	}
	w.setKeys(leaf, floor, ceiling)
}

func (w *wave) refresh(v int32) {
	w.setKeys(v, min(w.floor[2*v], w.floor[2*v+1]), max(w.ceiling[2*v], w.ceiling[2*v+1]))
}

func (w *wave) setKeys(v int32, floor, ceiling float64) {
	if w.floor[v], w.ceiling[v] = floor, ceiling; ceiling < -math.MaxFloat64 {
		w.relays.close(v)
	}
}
