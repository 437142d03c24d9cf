// Package polygon joins and cuts polygons whose corners are whole numbers.
//
// [Fill] splits edges until they meet only at their ends (split.go), counts how often the rings
// wind round each side of each edge (sweep.go), and follows the edges that have the result on just
// one side (trace.go). Every test is exact, so whatever the rings, the polygons are valid in the
// sense of OGC Simple Features. No edge passes through the unit square round a corner that is
// not its own, so they stay valid if the corners are scaled and rounded to floats.
package polygon

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// Limit is the greatest magnitude of a coordinate.
const Limit = 1e14

// A Point is a corner.
type Point struct{ X, Y int64 }

// A Ring is a closed path, which does not repeat its first point.
type Ring []Point

// A Polygon is a shell, which runs anticlockwise, and then its holes, which run clockwise.
type Polygon []Ring

// Positive is the rule for [Fill] that joins polygons.
func Positive(winding int32) bool { return winding > 0 }

// Fill returns the places whose winding number passes a rule, which 0 must fail.
// The only error is ctx's.
func Fill(ctx context.Context, rings []Ring, inside func(winding int32) bool) ([]Polygon, error) {
	t := newTree(edgesOf(rings))
	for splits := t.splits(); len(splits) > 0 && ctx.Err() == nil; splits = t.splits() {
		t = newTree(splitAt(t.edges, splits))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return trace(t.boundary(inside)), nil
}

// Rings returns the rings of all the polygons.
func Rings(polygons []Polygon) []Ring { return slices.Concat(polygons...) }

// Union joins n shapes, whose rings wind round no place a negative number of times. It is quickest
// if shapes with close numbers lie close together. It calls shape from several goroutines.
//
// It joins small groups, then groups of those, for as long as that removes many edges. So shapes
// that all overlap do not cost the square of their number.
func Union(ctx context.Context, n int, shape func(i int) []Ring, job parallel.Job) ([]Polygon, error) {
	const groupSize = 12
	for size := groupSize; ; job.Progress = nil {
		groups := make([][]Polygon, (n+size-1)/size)
		removed, left := make([]int, len(groups)), make([]int, len(groups))
		err := job.For(ctx, n, size, func(_, lo, hi int) {
			var rings []Ring
			for i := lo; i < hi; i++ {
				rings = append(rings, shape(i)...)
			}
			group := lo / size
			groups[group], _ = Fill(ctx, rings, Positive) // the loop reports ctx's error
			left[group] = corners(Rings(groups[group]))
			removed[group] = corners(rings) - left[group]
		})
		if err != nil || len(groups) <= 1 {
			return slices.Concat(groups...), err
		}
		n, shape = len(groups), func(i int) []Ring { return Rings(groups[i]) }
		if 4*sum(removed) < sum(left) {
			size = n
		}
	}
}

func sum(values []int) (total int) {
	for _, v := range values {
		total += v
	}
	return total
}

func corners(rings []Ring) (count int) {
	for _, ring := range rings {
		count += len(ring)
	}
	return count
}

// compare orders points from left to right, and then upwards.
func compare(p, q Point) int {
	if p.X != q.X {
		return cmp.Compare(p.X, q.X)
	}
	return cmp.Compare(p.Y, q.Y)
}

// turn returns twice the area of the triangle abc, which is positive if c is left of the line from
// a to b. Its sign is exact: each product's rounding error is a whole number below 2⁴⁴, and the
// products' difference is exact unless it is far greater than those.
func turn(a, b, c Point) float64 {
	ux, uy, vx, vy := float64(b.X-a.X), float64(b.Y-a.Y), float64(c.X-a.X), float64(c.Y-a.Y)
	left, right := float64(ux*vy), float64(uy*vx)
	return (left - right) + (math.FMA(ux, vy, -left) - math.FMA(uy, vx, -right))
}
