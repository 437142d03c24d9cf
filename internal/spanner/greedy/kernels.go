package greedy

import (
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// The kernels choose edges, so their vector twins must round exactly as they do.

// widen is the factor by which a range is stretched to be sure that it falls short.
const widen = 1 + geom.Margin

// siftGo returns a bit for each of the points [lo, hi) that is nearer than far, may link to
// the target, and is in no shade. It notes the distances in lengths.
func (v *view) siftGo(p *kdtree.Points, lo, hi int32, lengths *[kdtree.LeafSize]float64) (set uint32) {
	for i := range hi - lo {
		offset := p.At(lo + i).Sub(v.at)
		length := offset.Norm()
		if lengths[i] = length; length < v.far && length <= float64(p.Range[lo+i]*widen)+v.blur && v.litAt(offset, length, v.blur) {
			set |= 1 << i
		}
	}
	return set
}

// hidesGo reports whether one shade holds all the corners of a box. Shades are convex, so it
// then holds the box.
func (v *view) hidesGo(box *geom.Box) bool {
	lo, hi := box.Min.Sub(v.at), box.Max.Sub(v.at)
	corners := [8]geom.Point{
		lo, hi, {X: lo.X, Y: hi.Y, Z: lo.Z}, {X: hi.X, Y: lo.Y, Z: hi.Z},
		{X: lo.X, Y: lo.Y, Z: hi.Z}, {X: hi.X, Y: hi.Y, Z: lo.Z}, {X: lo.X, Y: hi.Y, Z: hi.Z}, {X: hi.X, Y: lo.Y, Z: lo.Z},
	}
	var lengths [8]float64
	measured := 0
shades:
	for i := range v.shades {
		for j := range corners {
			if j == measured {
				lengths[j], measured = corners[j].Norm(), j+1
			}
			if !v.shades[i].holds(corners[j], lengths[j], v.blur) {
				continue shades
			}
		}
		return true
	}
	return false
}
