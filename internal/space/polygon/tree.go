package polygon

// An edge runs from a to b, which comes later by compare.
type edge struct {
	a, b   Point
	weight int32 // the winding number above it, which is its left, less that below it
	fresh  bool  // it has not been tested against the others
}

// appendEdge appends the edge of a path from p to q, unless that has no length.
func appendEdge(edges []edge, p, q Point, weight int32) []edge {
	switch compare(p, q) {
	case -1:
		return append(edges, edge{p, q, weight, true})
	case 1:
		return append(edges, edge{q, p, -weight, true})
	}
	return edges
}

func edgesOf(rings []Ring) []edge {
	edges := make([]edge, 0, corners(rings))
	for _, ring := range rings {
		for i, p := range ring {
			edges = appendEdge(edges, p, ring[(i+1)%len(ring)], 1)
		}
	}
	return edges
}

// A box includes its borders.
type box struct{ left, right, bottom, top int64 }

func (e *edge) box() box { return box{e.a.X, e.b.X, min(e.a.Y, e.b.Y), max(e.a.Y, e.b.Y)} }

func (b box) meets(c box) bool {
	return b.left <= c.right && c.left <= b.right && b.bottom <= c.top && c.bottom <= b.top
}

// A node describes some edges.
type node struct {
	box
	fresh bool // whether any is
}

func (n *node) include(b box, fresh bool) {
	n.box = box{min(n.left, b.left), max(n.right, b.right), min(n.bottom, b.bottom), max(n.top, b.top)}
	n.fresh = n.fresh || fresh
}

const (
	root     = 1
	leafSize = 4
)

// A tree has boxes round runs of edges, which lie close together because they follow the rings.
// Node v has the children 2v and 2v+1.
type tree struct {
	edges  []edge
	nodes  []node
	leaves int // their number, and the first
}

func newTree(edges []edge) *tree {
	t := &tree{edges: edges, leaves: 1}
	for t.leaves*leafSize < len(edges) {
		t.leaves *= 2
	}
	t.nodes = make([]node, 2*t.leaves)
	for v := len(t.nodes) - 1; v >= root; v-- {
		n := node{box: box{2 * Limit, -2 * Limit, 2 * Limit, -2 * Limit}}
		if v < t.leaves {
			n = t.nodes[2*v]
			n.include(t.nodes[2*v+1].box, t.nodes[2*v+1].fresh)
		} else {
			for i, end := t.span(v); i < end; i++ {
				n.include(edges[i].box(), edges[i].fresh)
			}
		}
		t.nodes[v] = n
	}
	return t
}

// span returns the edges [first, end) of a leaf.
func (t *tree) span(leaf int) (first, end int) {
	first = (leaf - t.leaves) * leafSize
	return first, min(first+leafSize, len(t.edges))
}

// pairs visits the edges i < j, of the nodes v ≤ w at one depth, whose boxes meet and of which one is fresh.
func (t *tree) pairs(v, w int, visit func(i, j int)) {
	if m, n := &t.nodes[v], &t.nodes[w]; !m.fresh && !n.fresh || !m.meets(n.box) {
		return
	}
	if v < t.leaves {
		t.pairs(2*v, 2*w, visit)
		t.pairs(2*v, 2*w+1, visit)
		t.pairs(2*v+1, 2*w+1, visit)
		if v != w {
			t.pairs(2*v+1, 2*w, visit)
		}
		return
	}
	first, last := t.span(w)
	for i, end := t.span(v); i < end; i++ {
		e := &t.edges[i]
		around := e.box()
		for j := max(first, i+1); j < last; j++ {
			if f := &t.edges[j]; (e.fresh || f.fresh) && around.meets(f.box()) {
				visit(i, j)
			}
		}
	}
}

// under returns the highest edge with a weight that passes below p: one of node v, or else best, which may be none.
func (t *tree) under(p Point, v, best int) int {
	ray := box{p.X, p.X, -Limit, p.Y}
	if best != none {
		ray.bottom = t.edges[best].box().bottom
	}
	if !t.nodes[v].meets(ray) {
		return best
	}
	if v < t.leaves {
		higher := 2 * v
		if t.nodes[higher+1].top > t.nodes[higher].top {
			higher++
		}
		return t.under(p, higher^1, t.under(p, higher, best))
	}
	for i, end := t.span(v); i < end; i++ {
		e := &t.edges[i]
		passes := e.weight != 0 && compare(e.a, p) < 0 && compare(p, e.b) < 0 && turn(e.a, e.b, p) > 0
		if passes && (best == none || e.above(&t.edges[best])) {
			best = i
		}
	}
	return best
}

// above compares two edges that do not cross, and that one vertical line meets.
func (e *edge) above(f *edge) bool {
	switch compare(e.a, f.a) {
	case 1:
		return turn(f.a, f.b, e.a) > 0
	case -1:
		return turn(e.a, e.b, f.a) < 0
	}
	return turn(f.a, f.b, e.b) > 0
}
