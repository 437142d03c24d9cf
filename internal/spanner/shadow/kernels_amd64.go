//go:build !purego

package shadow

import (
	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// This file chooses among the vector kernels and their portable twins.

func within(v *view, sites *columns, lo, hi int) uint64 {
	switch present := uint64(1)<<(hi-lo) - 1; {
	case !cpu.AVX2 || hi+lanes > len(sites.x):
		return withinGo(v, sites, lo, hi)
	case cpu.AVX512:
		return present & withinAVX512(v, sites, lo, hi)
	default:
		return present & withinAVX2(v, sites, lo, hi)
	}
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

// These give the assembler the offsets of the fields.
type (
	fits kdtree.Fits
	//lint:ignore U1000 only the assembler uses it
	inner horizon.Cone
)

func survey(out *verdict, v *view, fan *kdtree.Fan) {
	switch {
	case !cpu.AVX2:
		surveyGo(out, v, fan)
	case cpu.AVX512:
		surveyAVX512(out, v, (*fits)(&fan.Fits))
	default:
		surveyAVX2(out, v, (*fits)(&fan.Fits))
	}
}

func judge(out *verdict, v *view, fan *kdtree.Fan, shades shadeSet) {
	switch {
	case !cpu.AVX2:
		judgeGo(out, v, fan, shades)
	case cpu.AVX512:
		judgeAVX512(out, v, (*fits)(&fan.Fits), shades)
	default:
		judgeAVX2(out, v, (*fits)(&fan.Fits), shades)
	}
}

func nearestTwo(v *view, sites *columns, lo, hi int, shades shadeSet) (first, second float64) {
	switch {
	case !cpu.AVX2 || hi+lanes > len(sites.x):
		return nearestTwoGo(v, sites, lo, hi, shades)
	case cpu.AVX512:
		return nearestTwoAVX512(v, sites, lo, hi, shades)
	}
	return nearestTwoAVX2(v, sites, lo, hi, shades)
}

//lint:ignore U1000 the vector kernels read it
var laneNumbers = func() (numbers [deepLeaf]int64) {
	for i := range numbers {
		numbers[i] = int64(i)
	}
	return numbers
}()

//go:noescape
func withinAVX2(v *view, sites *columns, lo, hi int) uint64

//go:noescape
func withinAVX512(v *view, sites *columns, lo, hi int) uint64

//go:noescape
func siftAVX2(out *lead, v *view, b *boxes) int

//go:noescape
func siftAVX512(out *lead, v *view, b *boxes) int

//go:noescape
func surveyAVX2(out *verdict, v *view, f *fits)

//go:noescape
func surveyAVX512(out *verdict, v *view, f *fits)

//go:noescape
func judgeAVX2(out *verdict, v *view, f *fits, shades shadeSet)

//go:noescape
func judgeAVX512(out *verdict, v *view, f *fits, shades shadeSet)

//go:noescape
func nearestTwoAVX2(v *view, sites *columns, lo, hi int, shades shadeSet) (first, second float64)

//go:noescape
func nearestTwoAVX512(v *view, sites *columns, lo, hi int, shades shadeSet) (first, second float64)
