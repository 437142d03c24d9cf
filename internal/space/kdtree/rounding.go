package kdtree

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Not portable: these bounds only set margins.

// RoundingErrors gives a tighter [geom.Box.RoundingError] to points with a huge coordinate that
// others share, such as a height that stands for "no data".
//
// An offset has no error on an axis where its ends agree. Where they differ by an eighth
// of the coordinate, the error is relative, and Margin covers it. Where they differ by more
// than any range, there is no link to judge. So an axis adds no error at a value that has
// no other one nearer than that. It is scratch state for one goroutine.
type RoundingErrors struct {
	tree  *Tree
	alone [3]map[float64]bool // the answers so far, for each axis
}

// NewRoundingErrors returns the bounds for offsets to the points of t.
func NewRoundingErrors(t *Tree) RoundingErrors { return RoundingErrors{tree: t} }

// ErrorMatters reports whether a rounding error is large enough, beside the points of node v, to
// slow a search among them.
func (t *Tree) ErrorMatters(v int32, roundingError float64) bool {
	sides := t.Nodes[v].Max.Sub(t.Nodes[v].Min)
	small := func(side float64) bool { return 0 < side && side < 0x1p20*roundingError }
	return small(sides.X) || small(sides.Y) || small(sides.Z)
}

// At bounds the rounding error of the links between q and the tree's points. Node v lies near q.
func (e *RoundingErrors) At(q geom.Point, v int32) float64 {
	bounds := e.tree.Bounds()
	roundingError := bounds.RoundingError(&geom.Box{Min: q, Max: q})
	if !e.tree.ErrorMatters(v, roundingError) {
		return roundingError
	}
	for axis, value := range [...]*float64{&q.X, &q.Y, &q.Z} {
		if own := 0x1p-51 * math.Abs(*value); e.tree.ErrorMatters(v, 3*own) && e.isAlone(axis, *value, own) {
			*value = 0
		}
	}
	return min(roundingError, bounds.RoundingError(&geom.Box{Min: q, Max: q}))
}

func (e *RoundingErrors) isAlone(axis int, value, roundingError float64) bool {
	alone, known := e.alone[axis][value]
	if !known {
		if e.alone[axis] == nil || len(e.alone[axis]) > 1<<12 {
			e.alone[axis] = map[float64]bool{}
		}
		gap := min(math.Abs(value)/8, 2*(e.tree.Nodes[Root].MaxRange+roundingError))
		alone = !e.tree.hasOtherNear(Root, axis, value, gap)
		e.alone[axis][value] = alone
	}
	return alone
}

// hasOtherNear reports whether a point below v differs from value on an axis, by at most gap.
func (t *Tree) hasOtherNear(v int32, axis int, value, gap float64) bool {
	on := func(p geom.Point) float64 { return [...]float64{p.X, p.Y, p.Z}[axis] - value }
	switch least, greatest := on(t.Nodes[v].Min), on(t.Nodes[v].Max); {
	case least > gap || greatest < -gap || least == 0 && greatest == 0:
		return false
	case !t.IsLeaf(v):
		return t.hasOtherNear(2*v, axis, value, gap) || t.hasOtherNear(2*v+1, axis, value, gap)
	}
	for i, hi := t.Span(v); i < hi; i++ {
		if d := math.Abs(on(t.At(i))); 0 < d && d <= gap {
			return true
		}
	}
	return false
}
