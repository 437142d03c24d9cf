package shadow

import (
	"iter"
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// This file holds the data that the list and fitted searches hand to the kernels.

// lanes is the width of the widest vector. Kernels may write that far past their results.
const lanes = 8

// A cone bounds a kept site's shadow from both sides. An offset in the embedded Cone is surely
// in the shadow. One with p·Dir − outerStart < outerSlope·|p| is surely not. In the thin layer
// between the two it is undecided, and needs an exact test.
type cone struct {
	horizon.Cone
	outerStart, outerSlope float64
	slope2                 float64 // Slope²
	// perSlope is a little under 1/Slope, or 0 if one cone is not enough to rule a site out.
	perSlope float64
}

// A coneSet is some of a target's cones. Bit j stands for the cones j, j + 64 and so on.
type coneSet uint64

// conesBetween returns a set with the cones [first, end).
func conesBetween(first, end int) coneSet {
	return coneSet(bits.RotateLeft64(1<<(end-first)-1, first))
}

// in yields the members of the set among some cones.
func (set coneSet) in(cones []cone) iter.Seq2[coneSet, *cone] {
	return func(yield func(coneSet, *cone) bool) {
		for ; set != 0; set &= set - 1 {
			for j := bits.TrailingZeros64(uint64(set)); j < len(cones); j += 64 {
				if !yield(set&-set, &cones[j]) {
					return
				}
			}
		}
	}
}

// A view says which sites a search wants: those that may reach the target, lie at a distance
// in (near, far] and within the window, and are not hidden.
type view struct {
	at            geom.Point // the target
	roundingError float64    // the absolute error of an offset from at
	near, far     float64
	window        geom.Box // of offsets from at
	cones         []cone
	faults        int // a site is hidden once more cones than this hold it
}

// tieWidth is the most by which two computed distances near d can be out of order.
func (v *view) tieWidth(d float64) float64 { return d*geom.Margin + 2*v.roundingError }

// columns are sites, with a slice for each coordinate and one for the ranges.
type columns struct {
	x, y, z, reach []float64
	position       []int32 // only in a neighbourhood's list, whose sites are copies
}

func columnsOf(p *kdtree.Points) columns { return columns{p.X, p.Y, p.Z, p.Range, nil} }

// boxes are nodes of the k-d tree, as columns.
type boxes struct {
	minX, minY, minZ, maxX, maxY, maxZ, reach []float64
	node                                      []int32
}

func (b *boxes) reset() { b.node = b.node[:0] }

// add appends a node. It keeps the columns long enough for whole vectors.
func (b *boxes) add(v int32, n *kdtree.Node) {
	i := len(b.node)
	if i == len(b.reach) {
		grow(2*i+8*lanes, &b.minX, &b.minY, &b.minZ, &b.maxX, &b.maxY, &b.maxZ, &b.reach)
	}
	b.node = append(b.node, v)
	b.minX[i], b.minY[i], b.minZ[i] = n.Min.X, n.Min.Y, n.Min.Z
	b.maxX[i], b.maxY[i], b.maxZ[i] = n.Max.X, n.Max.Y, n.Max.Z
	b.reach[i] = n.MaxRange
}

func grow(size int, columns ...*[]float64) {
	for _, c := range columns {
		*c = append(*c, make([]float64, size-len(*c))...)
	}
}

// A boxCandidate is one of some boxes that may hold a wanted site, no nearer than dist.
type boxCandidate struct {
	dist  float64
	index int
}
