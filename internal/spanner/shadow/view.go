package shadow

import (
	"iter"
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: these numbers have margins, and leave what is in doubt to exact tests.

// This file holds the data that the searches hand to the kernels.

// lanes is the width of the widest vector. Kernels may write that far past their results.
const lanes = 8

// A shade is the part of a kept site's shadow that is beyond doubt: the offsets p
// from the target with p·dir − start ≥ slope·|p|. It is convex, and holds every
// longer multiple of each of its points.
type shade struct {
	horizon.Cone
	// Where p·dir − litStart < litSlope·|p|, p is surely outside the shadow.
	litStart, litSlope float64
	slope2             float64 // slope²
	// perSlope is a little under 1/slope, or 0 if one shade is not enough to rule a site out.
	perSlope float64
}

// A shadeSet is some of a target's shades. Bit j stands for the shades j, j + 64 and so on.
type shadeSet uint64

// shadesBetween returns a set with the shades [first, end).
func shadesBetween(first, end int) shadeSet {
	return shadeSet(bits.RotateLeft64(1<<(end-first)-1, first))
}

// in yields the members of the set among some shades.
func (set shadeSet) in(shades []shade) iter.Seq2[shadeSet, *shade] {
	return func(yield func(shadeSet, *shade) bool) {
		for ; set != 0; set &= set - 1 {
			for j := bits.TrailingZeros64(uint64(set)); j < len(shades); j += 64 {
				if !yield(set&-set, &shades[j]) {
					return
				}
			}
		}
	}
}

// A view is what the kernels know of the search at one target.
type view struct {
	at   geom.Point
	blur float64 // the absolute error of an offset from at
	// Only sites at a distance in (near, far] are of interest.
	near, far float64
	shades    []shade
	faults    int // a site is in the dark once more shades than this hold it
	// Nor is any site whose offset lies outside window.
	window geom.Box
}

// columns are sites, as the tree stores them.
type columns struct{ x, y, z, reach []float64 }

func grown(s []float64, size int) []float64 { return append(s, make([]float64, size-len(s))...) }

// boxes are tree nodes, as columns.
type boxes struct {
	minX, minY, minZ, maxX, maxY, maxZ, reach []float64
	node                                      []int32
}

// A lead is a box that may hold a site to keep, no nearer than dist.
type lead struct {
	dist  float64
	index int
}

// tieWidth is the most by which two computed distances near d can be out of order.
func (v *view) tieWidth(d float64) float64 { return d*geom.Margin + 2*v.blur }
