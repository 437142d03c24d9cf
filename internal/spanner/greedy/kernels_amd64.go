//go:build !purego

package greedy

import (
	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

func (v *view) filter(p *kdtree.Points, lo, hi int32, lengths *[kdtree.LeafSize]float64) uint32 {
	if !cpu.AVX2 || (hi-lo)%4 != 0 {
		return v.filterGo(p, lo, hi, lengths)
	}
	return filterAVX2(v, &p.X[lo], &p.Y[lo], &p.Z[lo], &p.Range[lo], &lengths[0], int(hi-lo), widen, 3*v.maxError)
}

func (v *view) hidesBox(box *geom.Box) bool {
	if !cpu.AVX2 {
		return v.hidesBoxGo(box)
	}
	return len(v.cones) > 0 && hidesBoxAVX2(v, box, 3*v.maxError)
}

// filterAVX2 is filterGo for n points, a positive multiple of 4.
//
//go:noescape
func filterAVX2(v *view, x, y, z, reach, lengths *float64, n int, widen, margin float64) uint32

// hidesBoxAVX2 is hidesBoxGo for at least one cone.
//
//go:noescape
func hidesBoxAVX2(v *view, box *geom.Box, margin float64) bool
