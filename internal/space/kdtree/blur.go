package kdtree

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Not portable: a blur is only a margin.

// A Focus gives a tighter [geom.Box.Blur] to points with a huge coordinate that others
// share, such as a height that stands for "no data".
//
// An offset has no error on an axis where its ends agree. Where they differ by an eighth
// of the coordinate, the error is relative, and Slack covers it. Where they differ by more
// than any range, there is no link to judge. So an axis adds no blur at a value that has
// no other one nearer than that. A Focus is scratch state for one goroutine.
type Focus struct {
	tree  *Tree
	alone [3]map[float64]bool // the answers so far, for each axis
}

// NewFocus returns a Focus for offsets to the points of t.
func NewFocus(t *Tree) Focus { return Focus{tree: t} }

// Blurred reports whether a blur is large enough, beside the points of node v, to slow a
// search among them.
func (t *Tree) Blurred(v int32, blur float64) bool {
	sides := t.Nodes[v].Max.Sub(t.Nodes[v].Min)
	small := func(side float64) bool { return 0 < side && side < 0x1p20*blur }
	return small(sides.X) || small(sides.Y) || small(sides.Z)
}

// Blur returns a blur for the links between q and the tree's points. Node v lies near q.
func (f *Focus) Blur(q geom.Point, v int32) float64 {
	bounds := f.tree.Bounds()
	blur := bounds.Blur(&geom.Box{Min: q, Max: q})
	if !f.tree.Blurred(v, blur) {
		return blur
	}
	for axis, value := range [...]*float64{&q.X, &q.Y, &q.Z} {
		if own := 0x1p-51 * math.Abs(*value); f.tree.Blurred(v, 3*own) && f.isAlone(axis, *value, own) {
			*value = 0
		}
	}
	return min(blur, bounds.Blur(&geom.Box{Min: q, Max: q}))
}

func (f *Focus) isAlone(axis int, value, blur float64) bool {
	alone, known := f.alone[axis][value]
	if !known {
		if f.alone[axis] == nil || len(f.alone[axis]) > 1<<12 {
			f.alone[axis] = map[float64]bool{}
		}
		gap := min(math.Abs(value)/8, 2*(f.tree.Nodes[Root].MaxRange+blur))
		alone = !f.tree.hasOtherNear(Root, axis, value, gap)
		f.alone[axis][value] = alone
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
