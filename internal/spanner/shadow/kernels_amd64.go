//go:build !purego

package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

func collect(p *pool, v *view, sites *columns, lo, hi int, base int32) {
	if !cpu.AVX2 {
		collectGo(p, v, sites, lo, hi, base)
		return
	}
	whole := hi - (hi-lo)%lanes
	collectAVX2(p, v, sites, lo, whole, base)
	if whole < hi {
		// The search relies on a site getting the same distance every time,
		// so the ragged end goes through the same instructions.
		var y, z, reach [lanes]float64
		x := [lanes]float64{1: math.Inf(1), math.Inf(1), math.Inf(1)}
		for i := whole; i < hi; i++ {
			x[i-whole], y[i-whole], z[i-whole], reach[i-whole] = sites.x[i], sites.y[i], sites.z[i], sites.reach[i]
		}
		collectAVX2(p, v, &columns{x[:], y[:], z[:], reach[:]}, 0, lanes, base+int32(whole))
	}
}

func sweep(p *pool, v *view, s *shade, from int) pick {
	if !cpu.AVX2 {
		return sweepGo(p, v, s, from)
	}
	dist, index, rivals := sweepAVX2(p, v, s, from)
	return pick{dist, index, rivals}
}

func sift(out []lead, v *view, b *boxes) int {
	if !cpu.AVX2 {
		return siftGo(out, v, b)
	}
	return siftAVX2(&out[0], v, b)
}

func darken(h *horizon) float64 {
	if !cpu.AVX2 {
		return darkenGo(h)
	}
	return darkenAVX2(h)
}

func approach(gap2 *[kdtree.LeafSize]float64, box *geom.Box, blur float64, sites *columns, lo, hi int) uint32 {
	if !cpu.AVX2 || lo == hi || (hi-lo)%lanes != 0 {
		return approachGo(gap2, box, blur, sites, lo, hi)
	}
	return approachAVX2(gap2, box, blur, sites, lo, hi)
}

// fits gives the assembler the offsets of the fields.
type fits kdtree.Fits

func judge(out *verdict, v *view, fan *kdtree.Fan) {
	if !cpu.AVX2 {
		judgeGo(out, v, fan)
		return
	}
	judgeAVX2(out, v, (*fits)(&fan.Fits), fan.Parts)
}

func nearest(v *view, sites *columns, lo, hi int) float64 {
	if !cpu.AVX2 {
		return nearestGo(v, sites, lo, hi)
	}
	return nearestAVX2(v, sites, lo, hi)
}

// packing holds, for each set of lanes, the permutation of 32-bit halves that moves
// those lanes to the front.
//
//lint:ignore U1000 collectAVX2 reads it
var packing = func() (table [1 << lanes][2 * lanes]uint32) {
	for set := range table {
		i := 0
		for lane := range uint32(lanes) {
			if set>>lane&1 != 0 {
				table[set][i], table[set][i+1] = 2*lane, 2*lane+1
				i += 2
			}
		}
	}
	return table
}()

//go:noescape
func collectAVX2(p *pool, v *view, sites *columns, lo, hi int, base int32)

//go:noescape
func sweepAVX2(p *pool, v *view, s *shade, from int) (dist float64, index, rivals int)

//go:noescape
func siftAVX2(out *lead, v *view, b *boxes) int

//go:noescape
func judgeAVX2(out *verdict, v *view, f *fits, parts int)

//go:noescape
func nearestAVX2(v *view, sites *columns, lo, hi int) float64

//go:noescape
func darkenAVX2(h *horizon) float64

//go:noescape
func approachAVX2(gap2 *[kdtree.LeafSize]float64, box *geom.Box, blur float64, sites *columns, lo, hi int) uint32
