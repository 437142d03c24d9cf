//go:build !purego

package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// This file chooses among the vector kernels and their portable twins.

func collect(p *pool, v *view, sites *columns, lo, hi int, base int32) {
	switch {
	case !cpu.AVX2:
		collectGo(p, v, sites, lo, hi, base)
	case hi+lanes > len(sites.x):
		collectLast(p, v, sites, lo, hi, base)
	case cpu.AVX512:
		collectAVX512(p, v, sites, lo, hi, base)
	default:
		collectAVX2(p, v, sites, lo, hi, base)
	}
}

// collectLast copies the last sites to where a whole vector can be loaded. The search relies
// on a site getting the same distance every time, so they must meet the same instructions.
func collectLast(p *pool, v *view, sites *columns, lo, hi int, base int32) {
	var x, y, z, reach [lanes]float64
	for ; lo < hi; lo += lanes {
		n := copy(x[:], sites.x[lo:hi])
		copy(y[:], sites.y[lo:hi])
		copy(z[:], sites.z[lo:hi])
		copy(reach[:], sites.reach[lo:hi])
		collectAVX2(p, v, &columns{x[:], y[:], z[:], reach[:]}, 0, n, base+int32(lo))
	}
	for i := range lanes {
		p.dist[p.n+i] = math.Inf(1)
	}
}

func sweep(p *pool, v *view, s *shade, from int) (best pick) {
	switch {
	case !cpu.AVX2:
		return sweepGo(p, v, s, from)
	case cpu.AVX512:
		best.dist, best.index, best.rivals = sweepAVX512(p, v, s, from)
	default:
		best.dist, best.index, best.rivals = sweepAVX2(p, v, s, from)
	}
	return best
}

func sift(out []lead, v *view, b *boxes) int {
	switch {
	case !cpu.AVX2:
		return siftGo(out, v, b)
	case cpu.AVX512:
		return siftAVX512(&out[0], v, b)
	}
	return siftAVX2(&out[0], v, b)
}

func darken(h *horizon) float64 {
	switch {
	case !cpu.AVX2:
		return darkenGo(h)
	case cpu.AVX512:
		return darkenAVX512(h)
	}
	return darkenAVX2(h)
}

func approach(gap2 *[kdtree.LeafSize]float64, box *geom.Box, blur float64, sites *columns, lo, hi int) uint32 {
	switch present := uint32(1)<<(hi-lo) - 1; {
	case !cpu.AVX2 || hi+lanes > len(sites.x):
		return approachGo(gap2, box, blur, sites, lo, hi)
	case cpu.AVX512:
		return present & approachAVX512(gap2, box, blur, sites, lo, hi)
	default:
		return present & approachAVX2(gap2, box, blur, sites, lo, hi)
	}
}

// fits gives the assembler the offsets of the fields.
type fits kdtree.Fits

func judge(out *verdict, v *view, fan *kdtree.Fan) {
	switch {
	case !cpu.AVX2:
		judgeGo(out, v, fan)
	case cpu.AVX512:
		judgeAVX512(out, v, (*fits)(&fan.Fits))
	default:
		judgeAVX2(out, v, (*fits)(&fan.Fits))
	}
}

func nearest(v *view, sites *columns, lo, hi int) float64 {
	switch {
	case !cpu.AVX2 || hi+lanes > len(sites.x):
		return nearestGo(v, sites, lo, hi)
	case cpu.AVX512:
		return nearestAVX512(v, sites, lo, hi)
	}
	return nearestAVX2(v, sites, lo, hi)
}

//lint:ignore U1000 the vector kernels read it
var laneNumbers = [lanes]int64{0, 1, 2, 3, 4, 5, 6, 7}

// packing holds, for each set of four lanes, the permutation of 32-bit halves that moves
// those lanes to the front.
//
//lint:ignore U1000 the AVX2 kernels read it
var packing = func() (table [1 << 4][8]uint32) {
	for set := range table {
		i := 0
		for lane := range uint32(4) {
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
func collectAVX512(p *pool, v *view, sites *columns, lo, hi int, base int32)

//go:noescape
func sweepAVX2(p *pool, v *view, s *shade, from int) (dist float64, index, rivals int)

//go:noescape
func sweepAVX512(p *pool, v *view, s *shade, from int) (dist float64, index, rivals int)

//go:noescape
func siftAVX2(out *lead, v *view, b *boxes) int

//go:noescape
func siftAVX512(out *lead, v *view, b *boxes) int

//go:noescape
func darkenAVX2(h *horizon) float64

//go:noescape
func darkenAVX512(h *horizon) float64

//go:noescape
func approachAVX2(gap2 *[kdtree.LeafSize]float64, box *geom.Box, blur float64, sites *columns, lo, hi int) uint32

//go:noescape
func approachAVX512(gap2 *[kdtree.LeafSize]float64, box *geom.Box, blur float64, sites *columns, lo, hi int) uint32

//go:noescape
func judgeAVX2(out *verdict, v *view, f *fits)

//go:noescape
func judgeAVX512(out *verdict, v *view, f *fits)

//go:noescape
func nearestAVX2(v *view, sites *columns, lo, hi int) float64

//go:noescape
func nearestAVX512(v *view, sites *columns, lo, hi int) float64
