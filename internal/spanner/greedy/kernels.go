package greedy

import (
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// The kernels choose edges, so their vector twins must round exactly as they do.

// widen is the factor by which a range is stretched to be sure that it falls short.
const widen = 1 + geom.Margin

// filterGo returns a bit for each of the points [lo, hi) that is nearer than far, may link to
// the target, and is in no cone. It notes the distances in lengths.
func (v *view) filterGo(p *kdtree.Points, lo, hi int32, lengths *[kdtree.LeafSize]float64) (set uint32) {
	for i := range hi - lo {
		offset := p.At(lo + i).Sub(v.at)
		length := offset.Norm()
		lengths[i] = length
		if length < v.far && length <= float64(p.Range[lo+i]*widen)+v.maxError && !v.hidesOffset(offset, length, v.maxError) {
			set |= 1 << i
		}
	}
	return set
}

// hidesBoxGo reports whether one cone holds all the corners of a box. Cones are convex, so it
// then holds the box.
func (v *view) hidesBoxGo(box *geom.Box) bool {
	lo, hi := box.Min.Sub(v.at), box.Max.Sub(v.at)
	corners := [8]geom.Point{
		lo, hi, {X: lo.X, Y: hi.Y, Z: lo.Z}, {X: hi.X, Y: lo.Y, Z: hi.Z},
		{X: lo.X, Y: lo.Y, Z: hi.Z}, {X: hi.X, Y: hi.Y, Z: lo.Z}, {X: lo.X, Y: hi.Y, Z: hi.Z}, {X: hi.X, Y: lo.Y, Z: lo.Z},
	}
	var lengths [8]float64
	measured := 0
cones:
	for i := range v.cones {
		for j := range corners {
			if j == measured {
				lengths[j] = corners[j].Norm()
				measured = j + 1
			}
			if !v.cones[i].holds(corners[j], lengths[j], v.maxError) {
				continue cones
			}
		}
		return true
	}
	return false
}
