package route

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// tie is the share by which a path must be shorter to count as shorter. Along a
// straight road all paths tie, and only rounding would tell them apart.
const tie = 0x1p-47

// fewRelays is the size up to which a bundle is not worth splitting.
const fewRelays = 32

// relays holds the settled positions, and finds the one through which a point is
// best reached. It follows the k-d tree, but turns each node that has nothing left to
// settle into a bundle.
type relays struct {
	tree    *kdtree.Tree
	world   geom.Box
	all     []relay   // each leaf's or bundle's, from the start of its span
	count   []int32   // by leaf or bundle
	least   []float64 // by node: the least distance below it
	bundles []*bundle // by node
	steps   int64     // the bounds and relays looked at
}

func newRelays(tree *kdtree.Tree, world geom.Box) *relays {
	nodes := len(tree.Nodes)
	return &relays{
		tree: tree, world: world, all: make([]relay, tree.Len()), count: make([]int32, nodes),
		least: slices.Repeat([]float64{math.Inf(1)}, nodes), bundles: make([]*bundle, nodes),
	}
}

func (r *relays) add(leaf int32, p relay) {
	lo, _ := r.tree.Span(leaf)
	r.all[lo+r.count[leaf]] = p
	r.count[leaf]++
	for v := leaf; v >= kdtree.Root && p.dist < r.least[v]; v /= 2 {
		r.least[v] = p.dist
	}
}

// close bundles the relays of a node that will get no more, and whose children are closed.
func (r *relays) close(v int32) {
	lo, _ := r.tree.Span(v)
	if !r.tree.IsLeaf(v) {
		middle, _ := r.tree.Span(2*v + 1)
		r.count[v] = r.count[2*v] + r.count[2*v+1]
		copy(r.all[lo+r.count[2*v]:], r.all[middle:][:r.count[2*v+1]])
		r.bundles[2*v], r.bundles[2*v+1] = nil, nil
	}
	if r.count[v] > 0 {
		r.bundles[v] = new(bundle)
		r.bundles[v].fit(r.all[lo:][:r.count[v]], 0, r.tree.At)
	}
}

// A question asks for the shortest path to a point by way of a relay that links to it.
// With a radius, any relay counts that reaches within that of the point, and the
// answer may be too long by the radius.
type question struct {
	at           geom.Point
	radius, blur float64
	spare        float64 // the radius, with a margin for rounding
	close2       float64 // see doubt
	dist         float64 // the answer so far
	parent       int32
	beat         float64 // what a better answer must stay below
}

func (r *relays) question(at geom.Point, radius float64) question {
	blur := r.world.RoundingError(&geom.Box{Min: at, Max: at})
	return question{
		at: at, radius: radius, blur: blur, spare: float64(radius*(1+geom.Margin)) + blur, close2: 0x1p64 * blur * blur,
		dist: math.Inf(1), parent: none, beat: math.Inf(1),
	}
}

// doubt returns by how much [geom.Distance] may fall below a distance whose square was
// computed in binary. It reads numbers as written only if the points are very close.
func (q *question) doubt(gap2 float64) float64 {
	if gap2 < q.close2 {
		return q.blur
	}
	return 0
}

// try takes the path through p if it is better.
func (q *question) try(p *relay) {
	if d := p.dist + geom.Distance(p.at, q.at); d < q.beat && (q.radius > 0 || geom.Linked(p.at, q.at, p.reach)) {
		q.dist, q.parent, q.beat = d, p.position, float64(d*(1-tie))-q.radius
	}
}

// bound returns the least that a path through a relay below node v can be.
func (r *relays) bound(v int32, q *question) float64 {
	if b := r.bundles[v]; b != nil {
		return b.bound(q)
	}
	node := &r.tree.Nodes[v]
	if gap2 := node.Near2(q.at); kdtree.MayReach(gap2, node.MaxRange+q.radius, q.blur) {
		return r.least[v] + math.Sqrt(gap2) - q.blur
	}
	return math.Inf(1)
}

// ask improves the answer with the relays below node v.
func (r *relays) ask(v int32, q *question) {
	switch {
	case r.bundles[v] != nil:
		r.askBundle(r.bundles[v], q)
	case r.tree.IsLeaf(v):
		lo, _ := r.tree.Span(v)
		r.askEach(r.all[lo:][:r.count[v]], q)
	default:
		r.steps += 2
		first, near, far := 2*v, r.bound(2*v, q), r.bound(2*v+1, q)
		if far < near {
			first, near, far = first+1, far, near
		}
		if near < q.beat {
			r.ask(first, q)
		}
		if far < q.beat {
			r.ask(first^1, q)
		}
	}
}

func (r *relays) askBundle(b *bundle, q *question) {
	if len(b.relays) <= fewRelays {
		r.askEach(b.relays, q)
		return
	}
	if b.halves == nil {
		b.split(r.tree.At)
	}
	r.steps += 2
	first, near, far := 0, b.halves[0].bound(q), b.halves[1].bound(q)
	if far < near {
		first, near, far = 1, far, near
	}
	if near < q.beat {
		r.askBundle(&b.halves[first], q)
	}
	if far < q.beat {
		r.askBundle(&b.halves[1-first], q)
	}
}

func (r *relays) askEach(some []relay, q *question) {
	r.steps += int64(len(some))
	for i := range some {
		p := &some[i]
		x, y, z := p.at.X-q.at.X, p.at.Y-q.at.Y, p.at.Z-q.at.Z
		gap2 := float64(x*x) + float64(y*y) + float64(z*z)
		if room := q.beat - p.dist + q.doubt(gap2); gap2 < room*math.Abs(room) && kdtree.MayReach(gap2, p.reach, q.spare) {
			q.try(p)
		}
	}
}
