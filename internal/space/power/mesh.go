package power

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// apex is a vertex infinitely high above the centres. It closes the hull of the
// lifted disks: each edge of the outline makes a triangle with it.
const apex = -1

// walkLimit is the number of steps after which a walk gives way to the history.
const walkLimit = 96

// A triangle is a face of the hull, now or at an earlier time.
type triangle struct {
	corner [3]int32 // anticlockwise
	// next[i] is the neighbour across the edge from corner i to corner i+1. A dead
	// triangle's neighbours died with it, or were made on its edges as it died.
	next [3]int32
	seen int32 // the latest search that tested it
	dead bool
}

func (t *triangle) outer() bool { return t.corner[0]|t.corner[1]|t.corner[2] < 0 }

// A mesh is a regular triangulation, built by inserting disks in random rounds
// (Amenta, Choi and Rote's biased order). A disk conflicts with the faces that it
// lies strictly below, and replaces them with a fan. Ties are thus broken as if
// later disks were slightly smaller. A disk with no conflict is hidden.
type mesh struct {
	*kernel
	triangles []triangle // the first four are the initial hull
	latest    int32      // a live triangle near the latest disk
	search    int32

	stack []int32
	rim   []side
	fanAt []int32 // by corner + 1: the new triangle whose rim edge starts there
}

// A side is the edge of a triangle from corner i to corner i+1.
type side struct{ triangle, i int32 }

// triangulate returns nil if the centres lie on one line.
func triangulate(ctx context.Context, k *kernel, random *rand.Rand) (*mesh, error) {
	order := insertionOrder(len(k.disks), random)
	a := order[0]
	second := slices.IndexFunc(order, func(b int32) bool { return k.compare(a, b) != 0 })
	if second < 0 {
		return nil, nil
	}
	b := order[second]
	third := slices.IndexFunc(order, func(c int32) bool { return ctx.Err() != nil || k.turn(a, b, c) != 0 })
	if third < 0 || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	m := newMesh(k, a, b, order[third])
	for i, q := range order {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if t, ok := m.findConflict(q); ok {
			m.dig(t, q)
			m.fill(q)
		}
	}
	return m, nil
}

// insertionOrder deals 0..n−1 at random into rounds, each about four times the
// size of the one before, and keeps the order within a round.
func insertionOrder(n int, random *rand.Rand) []int32 {
	var rounds [17][]int32
	for i := range int32(n) {
		round := 16 - bits.TrailingZeros32(random.Uint32())/2
		rounds[round] = append(rounds[round], i)
	}
	return slices.Concat(rounds[:]...)
}

func newMesh(k *kernel, a, b, c int32) *mesh {
	if k.turn(a, b, c) < 0 {
		a, b = b, a
	}
	n := len(k.disks)
	return &mesh{kernel: k, fanAt: make([]int32, n+1), triangles: append(make([]triangle, 0, 7*n),
		triangle{corner: [3]int32{a, b, c}, next: [3]int32{1, 2, 3}},
		triangle{corner: [3]int32{b, a, apex}, next: [3]int32{0, 3, 2}},
		triangle{corner: [3]int32{c, b, apex}, next: [3]int32{0, 1, 3}},
		triangle{corner: [3]int32{a, c, apex}, next: [3]int32{0, 2, 1}},
	)}
}

func (m *mesh) conflicts(t *triangle, q int32) bool {
	a, b, c := t.corner[0], t.corner[1], t.corner[2]
	switch {
	case a == apex:
		a, b = b, c
	case b == apex:
		a, b = c, a
	case c != apex:
		return m.belowPlane(a, b, c, q)
	}
	turn := m.turn(a, b, q)
	return turn > 0 || turn == 0 && m.belowLine(a, b, q)
}

// findConflict returns a live triangle that conflicts with q, unless q is hidden.
// It walks towards q's centre, and turns to the history if that takes long.
func (m *mesh) findConflict(q int32) (int32, bool) {
	at, from := m.latest, int32(-1)
	if t := &m.triangles[at]; t.outer() {
		at = t.next[(slices.Index(t.corner[:], apex)+1)%3]
	}
walk:
	for range walkLimit {
		t := &m.triangles[at]
		if t.outer() {
			return at, true
		}
		for i, next := range t.next {
			if next != from && m.turn(t.corner[i], t.corner[(i+1)%3], q) < 0 {
				at, from = next, at
				continue walk
			}
		}
		m.latest = at
		return at, m.conflicts(t, q)
	}
	return m.searchHistory(q)
}

// searchHistory is findConflict by way of the dead triangles that conflict with q,
// of which O(log n) are expected. They lead to a live one if there is any: the faces
// in conflict are connected at all times, and a new face conflicts with q if both
// old faces on its rim edge do, and only if one does.
func (m *mesh) searchHistory(q int32) (int32, bool) {
	m.search++
	m.stack = append(m.stack[:0], 0, 1, 2, 3)
	for len(m.stack) > 0 {
		at := m.pop()
		t := &m.triangles[at]
		if t.seen == m.search {
			continue
		}
		if t.seen = m.search; m.conflicts(t, q) {
			if !t.dead {
				return at, true
			}
			// The newest is taken first, as it is the nearest to the present.
			a, b, c := t.next[0], t.next[1], t.next[2]
			m.stack = append(m.stack, min(a, b, c), max(min(a, b), min(max(a, b), c)), max(a, b, c))
		}
	}
	return 0, false
}

func (m *mesh) pop() int32 {
	top := m.stack[len(m.stack)-1]
	m.stack = m.stack[:len(m.stack)-1]
	return top
}

// dig kills the triangles that conflict with q, of which first is one, and lists
// the rim of the hole.
func (m *mesh) dig(first, q int32) {
	m.triangles[first].dead = true
	m.stack, m.rim = append(m.stack[:0], first), m.rim[:0]
	for len(m.stack) > 0 {
		at := m.pop()
		for i, next := range m.triangles[at].next {
			switch t := &m.triangles[next]; {
			case t.dead:
			case m.conflicts(t, q):
				t.dead, m.stack = true, append(m.stack, next)
			default:
				m.rim = append(m.rim, side{at, int32(i)})
			}
		}
	}
}

// fill joins q to the rim.
func (m *mesh) fill(q int32) {
	first := int32(len(m.triangles))
	for _, s := range m.rim {
		made, old := int32(len(m.triangles)), &m.triangles[s.triangle]
		a, b, beyond := old.corner[s.i], old.corner[(s.i+1)%3], old.next[s.i]
		kept := &m.triangles[beyond]
		kept.next[slices.Index(kept.corner[:], b)] = made
		old.next[s.i], m.fanAt[a+1] = made, made
		m.triangles = append(m.triangles, triangle{corner: [3]int32{a, b, q}, next: [3]int32{beyond}})
	}
	for at := first; int(at) < len(m.triangles); at++ {
		t := &m.triangles[at]
		t.next[1] = m.fanAt[t.corner[1]+1]
		m.triangles[t.next[1]].next[2] = at
	}
	m.latest = first
}
