package kdtree

import "github.com/earshot-graph/earshot/internal/space/geom"

// MayReach is false only if a range surely falls short of a computed squared
// distance, whose offset has the given [geom.Box.RoundingError].
func MayReach(distance2, reach, roundingError float64) bool {
	reach = float64(reach*(1+geom.Margin)) + roundingError
	return distance2 <= reach*reach
}

// Within calls visit with disjoint runs [lo, hi) of positions that together are
// exactly the points within radius of centre, until visit returns false.
func (t *Tree) Within(centre geom.Point, radius float64, visit func(lo, hi int32) bool) {
	ball := geom.NewBall(centre, radius, t.Bounds())
	t.within(Root, &ball, visit)
}

func (t *Tree) within(v int32, ball *geom.Ball, visit func(lo, hi int32) bool) bool {
	box := &t.Nodes[v].Box
	switch {
	case ball.Misses(box):
		return true
	case ball.Encloses(box):
		return visit(t.Span(v))
	case !t.IsLeaf(v):
		return t.within(2*v, ball, visit) && t.within(2*v+1, ball, visit)
	}
	for i, hi := t.Span(v); i < hi; i++ {
		lo := i
		for i < hi && ball.Holds(t.At(i)) {
			i++
		}
		if lo < i && !visit(lo, i) {
			return false
		}
	}
	return true
}

// Covering calls visit with each position whose range holds q, until visit
// returns false.
func (t *Tree) Covering(q geom.Point, visit func(i int32) bool) {
	t.covering(Root, q, t.Bounds().RoundingError(&geom.Box{Min: q, Max: q}), visit)
}

func (t *Tree) covering(v int32, q geom.Point, roundingError float64, visit func(i int32) bool) bool {
	node := &t.Nodes[v]
	if !MayReach(node.Near2(q), node.MaxRange, roundingError) {
		return true
	}
	if !t.IsLeaf(v) {
		return t.covering(2*v, q, roundingError, visit) && t.covering(2*v+1, q, roundingError, visit)
	}
	for i, hi := t.Span(v); i < hi; i++ {
		if geom.Linked(t.At(i), q, t.Range[i]) && !visit(i) {
			return false
		}
	}
	return true
}
