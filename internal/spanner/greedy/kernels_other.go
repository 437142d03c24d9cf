//go:build !amd64 || purego

package greedy

import (
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

func (v *view) sift(p *kdtree.Points, lo, hi int32, lengths *[kdtree.LeafSize]float64) uint32 {
	return v.siftGo(p, lo, hi, lengths)
}

func (v *view) hides(box *geom.Box) bool { return v.hidesGo(box) }
