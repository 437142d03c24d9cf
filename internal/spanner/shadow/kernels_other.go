//go:build !amd64 || purego

package shadow

import (
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

func collect(p *pool, v *view, sites *columns, lo, hi int, base int32) {
	collectGo(p, v, sites, lo, hi, base)
}

func sweep(p *pool, v *view, s *shade, from int) pick { return sweepGo(p, v, s, from) }

func sift(out []lead, v *view, b *boxes) int { return siftGo(out, v, b) }

func darken(h *horizon) float64 { return darkenGo(h) }

func approach(gap2 *[kdtree.LeafSize]float64, box *geom.Box, blur float64, sites *columns, lo, hi int) uint32 {
	return approachGo(gap2, box, blur, sites, lo, hi)
}

func judge(out *verdict, v *view, fan *kdtree.Fan) { judgeGo(out, v, fan) }

func nearest(v *view, sites *columns, lo, hi int) float64 { return nearestGo(v, sites, lo, hi) }
