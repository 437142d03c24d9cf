package reach

import (
	"math/rand/v2"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// Landmarks settle most questions about paths of open nodes, and confine the search for
// the rest. They are open nodes drawn at random, so they suit any shape of network. They
// are worked out from the stored oracle, and are not stored themselves.

// nodeLandmarks are the landmarks that a node reaches and those that reach it, itself
// included. They fill one line of the cache.
type nodeLandmarks struct{ reached, reaching landmarkSet }

type landmarkSet [4]uint64

const mostLandmarks = 64 * len(landmarkSet{})

func (a *landmarkSet) add(b *landmarkSet) {
	a[0], a[1], a[2], a[3] = a[0]|b[0], a[1]|b[1], a[2]|b[2], a[3]|b[3]
}

func (a *landmarkSet) meets(b *landmarkSet) bool {
	return a[0]&b[0]|a[1]&b[1]|a[2]&b[2]|a[3]&b[3] != 0
}

func (a *landmarkSet) within(b *landmarkSet) bool {
	return a[0]&^b[0]|a[1]&^b[1]|a[2]&^b[2]|a[3]&^b[3] == 0
}

// mayReach is false if a landmark shows that there is no path: one that t reaches and
// s does not, or that reaches s and not t.
func (s *nodeLandmarks) mayReach(t *nodeLandmarks) bool {
	return t.reached.within(&s.reached) && s.reaching.within(&t.reaching)
}

// drawLandmarks draws up to count landmarks, once, in time linear in the oracle's size.
func (o *Oracle) drawLandmarks(count int) {
	o.draw.Do(func() {
		o.landmarks.Store(new(landmarksIn(o.openEdges(), count)))
	})
}

func landmarksIn(edges *digraph.Graph, count int) []nodeLandmarks {
	landmarks := hugepage.Make[nodeLandmarks](edges.Len())
	order, inner := topologicalOrder(edges)
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range min(count, len(inner)) {
		pick := i + rng.IntN(len(inner)-i)
		b := &landmarks[inner[pick]]
		b.reached[i/64], b.reaching[i/64] = 1<<(i%64), 1<<(i%64)
		inner[pick] = inner[i]
	}
	for _, v := range order {
		for _, w := range edges.From(v) {
			landmarks[w].reaching.add(&landmarks[v].reaching)
		}
	}
	for _, v := range slices.Backward(order) {
		for _, w := range edges.From(v) {
			landmarks[v].reached.add(&landmarks[w].reached)
		}
	}
	return landmarks
}

func (o *Oracle) openEdges() *digraph.Graph {
	g := &digraph.Graph{Start: make([]int64, len(o.In)+1)}
	for v := range o.In {
		if v < len(o.Out) {
			for _, onward := o.extension(o.Out[v][:]); len(onward) > 1; onward = onward[2:] {
				g.Target = append(g.Target, onward[0])
			}
		}
		g.Start[v+1] = int64(len(g.Target))
	}
	return g
}

// topologicalOrder returns g's vertices so that every edge leads forwards, and those of them that
// have edges both in and out. It leaves out what a cycle in a forged file leads to.
func topologicalOrder(g *digraph.Graph) (order, inner []int32) {
	waiting := make([]int32, g.Len())
	for _, w := range g.Target {
		waiting[w]++
	}
	order = make([]int32, 0, g.Len())
	for v, sources := range waiting {
		if sources == 0 {
			order = append(order, int32(v))
		}
	}
	for i, roots := 0, len(order); i < len(order); i++ {
		targets := g.From(order[i])
		if i >= roots && len(targets) > 0 {
			inner = append(inner, order[i])
		}
		for _, w := range targets {
			waiting[w]--
			if waiting[w] == 0 {
				order = append(order, w)
			}
		}
	}
	return order, inner
}
