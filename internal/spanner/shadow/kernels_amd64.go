//go:build !purego

package shadow

import (
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

var (
	avx2   = kernelSet{filterSitesAVX2, filterBoxesAVX2, boundPartsAVX2, raiseBoundsAVX2, nearestTwoAVX2}
	avx512 = kernelSet{filterSitesAVX512, filterBoxesAVX512, boundPartsAVX512, raiseBoundsAVX512, nearestTwoAVX512}
)

func filterSitesAVX2(v *view, sites *columns, lo, hi int) uint64
func filterBoxesAVX2(out []boxCandidate, v *view, b *boxes) int
func boundPartsAVX2(out *partBounds, v *view, f *kdtree.Fits)
func raiseBoundsAVX2(out *partBounds, v *view, f *kdtree.Fits, cones coneSet)
func nearestTwoAVX2(v *view, sites *columns, lo, hi int, cones coneSet) (first, second float64)

func filterSitesAVX512(v *view, sites *columns, lo, hi int) uint64
func filterBoxesAVX512(out []boxCandidate, v *view, b *boxes) int
func boundPartsAVX512(out *partBounds, v *view, f *kdtree.Fits)
func raiseBoundsAVX512(out *partBounds, v *view, f *kdtree.Fits, cones coneSet)
func nearestTwoAVX512(v *view, sites *columns, lo, hi int, cones coneSet) (first, second float64)

//lint:file-ignore U1000 only the assembly uses the following

// These give the assembler the offsets of the fields.
type (
	fits  kdtree.Fits
	inner horizon.Cone // at the start of a cone
)

var laneNumbers = func() (numbers [fittedLeaf]int64) {
	for i := range numbers {
		numbers[i] = int64(i)
	}
	return numbers
}()
