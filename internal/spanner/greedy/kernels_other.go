//go:build !amd64 || purego

package greedy

import (
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

func (v *view) filter(p *kdtree.Points, lo, hi int32, lengths *[kdtree.LeafSize]float64) uint32 {
	return v.filterGo(p, lo, hi, lengths)
}

func (v *view) hidesBox(box *geom.Box) bool { return v.hidesBoxGo(box) }
