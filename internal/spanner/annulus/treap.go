package annulus

import "math"

// treaps holds the nodes of many disjoint treaps: site q is node q of whichever holds
// it. A treap is ordered by site number, which is Z order, so a subtree's sites lie
// close together and its box guides a search.
type treaps struct {
	sites  []site
	active coneSets
	nodes  []treapNode
	below  coneSets // by node: the cones in which its subtree is active
	empty  coneSet
}

type treapNode struct {
	box   box
	child [2]int32
}

// A treap is a nearestSet whose updates take O(log n) expected time. A query is a
// branch and bound, which is quick on most inputs but O(n) at worst.
type treap struct {
	*treaps
	root, count int32
}

func newTreaps(sites []site, active coneSets) *treaps {
	below := coneSets{active.words, make([]uint64, len(active.bits))}
	return &treaps{sites, active, make([]treapNode, len(sites)), below, make(coneSet, active.words)}
}

func (t *treaps) singleton(q int32) nearestSet {
	set := &treap{treaps: t, root: none}
	set.insert(q)
	return set
}

// priority scrambles a site's number, one to one.
func priority(q int32) uint32 {
	h := uint32(q) * 0x9e3779b1
	h = (h ^ h>>15) * 0x85ebca6b
	return h ^ h>>13
}

// side returns the child of v below which q belongs.
func side(v, q int32) int {
	if q < v {
		return 0
	}
	return 1
}

// refresh recomputes what v knows of its subtree, and returns v.
func (t *treaps) refresh(v int32) int32 {
	n, cones := &t.nodes[v], t.below.of(v)
	n.box = t.sites[v].box()
	copy(cones, t.active.of(v))
	for _, w := range n.child {
		if w != none {
			n.box.include(&t.nodes[w].box)
			cones.include(t.below.of(w))
		}
	}
	return v
}

// with returns the subtree v with q added.
func (t *treaps) with(v, q int32) int32 {
	if v == none {
		t.nodes[q].child = [2]int32{none, none}
		return t.refresh(q)
	}
	s := side(v, q)
	w := t.with(t.nodes[v].child[s], q)
	if priority(w) < priority(v) {
		t.nodes[v].child[s] = w
		return t.refresh(v)
	}
	t.nodes[v].child[s], t.nodes[w].child[1-s] = t.nodes[w].child[1-s], v
	t.refresh(v)
	return t.refresh(w)
}

// without returns the subtree v with q taken out.
func (t *treaps) without(v, q int32) int32 {
	child := &t.nodes[v].child
	if v == q {
		return t.join(child[0], child[1])
	}
	child[side(v, q)] = t.without(child[side(v, q)], q)
	return t.refresh(v)
}

// join returns one subtree for a and b, whose sites all come after a's.
func (t *treaps) join(a, b int32) int32 {
	switch {
	case a == none || b == none:
		return max(a, b)
	case priority(a) > priority(b):
		t.nodes[a].child[1] = t.join(t.nodes[a].child[1], b)
		return t.refresh(a)
	}
	t.nodes[b].child[0] = t.join(a, t.nodes[b].child[0])
	return t.refresh(b)
}

func (t *treap) size() int32    { return t.count }
func (t *treap) some() int32    { return t.root }
func (t *treap) insert(q int32) { t.root, t.count = t.with(t.root, q), t.count+1 }
func (t *treap) delete(q int32) { t.root, t.count = t.without(t.root, q), t.count-1 }

func (t *treap) cones() coneSet {
	if t.root == none {
		return t.empty
	}
	return t.below.of(t.root)
}

func (t *treap) nearest(r int32, cones conePair) int32 {
	from := &t.sites[r]
	q := query{t.treaps, from, from.box(), cones, none, square(from.reach * margin)}
	q.search(t.root, q.bound2(t.root))
	return q.best
}

type query struct {
	*treaps
	from  *site
	at    box
	cones conePair
	best  int32
	best2 float64 // the squared distance to beat
}

// bound2 returns a squared distance that no eligible site below v is nearer than.
func (q *query) bound2(v int32) float64 {
	if v == none || !q.below.of(v).meets(q.cones) {
		return math.Inf(1)
	}
	near2, _ := q.at.distances2(&q.nodes[v].box)
	return near2
}

func (q *query) search(v int32, bound2 float64) {
	if bound2 >= q.best2 {
		return
	}
	to := &q.sites[v]
	distance2 := square(to.at[0].minus(q.from.at[0])) + square(to.at[1].minus(q.from.at[1]))
	if distance2 < q.best2 && q.active.of(v).meets(q.cones) && q.from.linksTo(to) {
		q.best, q.best2 = v, distance2
	}
	a, b := q.nodes[v].child[0], q.nodes[v].child[1]
	a2, b2 := q.bound2(a), q.bound2(b)
	if b2 < a2 {
		a, b, a2, b2 = b, a, b2, a2
	}
	q.search(a, a2)
	q.search(b, b2)
}
