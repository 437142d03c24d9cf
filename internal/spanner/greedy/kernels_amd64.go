//go:build !purego

package greedy

import (
	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

func (v *view) sift(p *kdtree.Points, lo, hi int32, lengths *[kdtree.LeafSize]float64) uint32 {
	if !cpu.AVX2 || (hi-lo)%4 != 0 {
		return v.siftGo(p, lo, hi, lengths)
	}
	return siftAVX2(v, &p.X[lo], &p.Y[lo], &p.Z[lo], &p.Range[lo], &lengths[0], int(hi-lo), widen, 3*v.blur)
}

func (v *view) hides(box *geom.Box) bool {
	if !cpu.AVX2 {
		return v.hidesGo(box)
	}
	return len(v.shades) > 0 && hidesAVX2(v, box, 3*v.blur)
}

// siftAVX2 is siftGo for n points, a positive multiple of 4.
//
//go:noescape
func siftAVX2(v *view, x, y, z, reach, lengths *float64, n int, widen, margin float64) uint32

// hidesAVX2 is hidesGo for at least one shade.
//
//go:noescape
func hidesAVX2(v *view, box *geom.Box, margin float64) bool
