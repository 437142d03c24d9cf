package place

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A cube stands for the points in one cell of a grid.
type cube struct {
	heaviest int     // the first of them that weighs most
	weight   float64 // of them all
}

// appendCubes appends the cubes with some side that hold the points [lo, hi), in the order of their first.
func appendCubes(cubes []cube, lo, hi int, side float64, point func(i int) (at geom.Point, weight float64)) []cube {
	number := map[geom.Point]int{}
	for i := lo; i < hi; i++ {
		at, weight := point(i)
		cell := geom.Point{X: math.Floor(at.X / side), Y: math.Floor(at.Y / side), Z: math.Floor(at.Z / side)}
		k, known := number[cell]
		if !known {
			number[cell], cubes = len(cubes), append(cubes, cube{i, weight})
			continue
		}
		cubes[k].weight += weight
		if _, most := point(cubes[k].heaviest); weight > most {
			cubes[k].heaviest = i
		}
	}
	return cubes
}

// thin keeps the heaviest item in each cube, on ever coarser grids, until at most limit ≥ 8 are left.
func thin[T any](items []T, limit int, side float64, point func(T) (at geom.Point, weight float64)) []T {
	for ; len(items) > limit; side *= 1.5 {
		var kept []T
		for _, c := range appendCubes(nil, 0, len(items), side, func(i int) (geom.Point, float64) { return point(items[i]) }) {
			kept = append(kept, items[c.heaviest])
		}
		items = kept
	}
	return items
}
