package shape

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/portable"
)

// A Grid lays points over polygons, at the centres of cells of equal area. All polygons share
// its rows, so neighbours neither share a point nor leave a strip between them.
type Grid struct {
	Spacing float64 // in metres if the coordinates are degrees
	Degrees bool
}

// metresPerDegree is that of latitude, to half a percent. The spacing need not be exact.
const metresPerDegree = 111_195

func (g Grid) rowStep() float64 {
	if g.Degrees {
		return g.Spacing / metresPerDegree
	}
	return g.Spacing
}

func (g Grid) columnStep(y float64) float64 {
	if g.Degrees {
		return g.rowStep() / portable.Cos(y*math.Pi/180)
	}
	return g.Spacing
}

// Work returns about how many points a polygon gets, and how many times its edges cross a row.
func (g Grid) Work(rings iter.Seq[[][2]float64]) float64 {
	cells, crossings := 0.0, 0.0
	for ring := range rings {
		for i := 1; i < len(ring); i++ {
			a, b := ring[i-1], ring[i]
			rows := (b[1] - a[1]) / g.rowStep()
			cells += float64(rows * ((a[0] - ring[0][0] + b[0] - ring[0][0]) / 2 / g.columnStep((a[1]+b[1])/2)))
			crossings += math.Abs(rows)
		}
	}
	return math.Abs(cells) + crossings
}

// Append appends the grid's points inside a polygon, or one other inside it if there is none.
// It appends nothing if the polygon has no area.
func (g Grid) Append(dst [][2]float64, rings iter.Seq[[][2]float64]) [][2]float64 {
	start := len(dst)
	for a, b := range spans(rings, 0, g.rowStep(), math.Inf(-1), math.Inf(1)) {
		step := g.columnStep(a[1])
		first := math.Ceil(a[0]/step - 0.5)
		for k := range int(math.Ceil(b[0]/step-0.5) - first) {
			dst = append(dst, [2]float64{(first + float64(k) + 0.5) * step, a[1]})
		}
	}
	if len(dst) == start {
		dst = appendInside(dst, rings)
	}
	for i := start; i < len(dst); i++ {
		if g.Degrees && dst[i][0] > 180 {
			dst[i][0] -= 360
		}
		dst[i] = [2]float64{flushed(dst[i][0]), flushed(dst[i][1])}
	}
	return dst
}

// appendInside appends the middle of the widest span on a few rows across the largest ring.
func appendInside(dst [][2]float64, rings iter.Seq[[][2]float64]) [][2]float64 {
	const rows = 3
	bottom, top := math.Inf(1), math.Inf(-1)
	for _, v := range largest(rings) {
		bottom, top = min(bottom, v[1]), max(top, v[1])
	}
	widest, middle := 0.0, [2]float64{}
	for a, b := range spans(rings, bottom, (top-bottom)/rows, 0, rows) {
		if b[0]-a[0] > widest {
			widest, middle = b[0]-a[0], [2]float64{(a[0] + b[0]) / 2, a[1]}
		}
	}
	if widest == 0 {
		return dst
	}
	return append(dst, middle)
}

// largest returns the ring that encloses the most, or nil if none encloses anything.
func largest(rings iter.Seq[[][2]float64]) (found [][2]float64) {
	most := 0.0
	for ring := range rings {
		twiceArea := 0.0
		for i := 1; i < len(ring); i++ {
			a, b := ring[i-1], ring[i]
			twiceArea += float64((b[1] - a[1]) * (a[0] - ring[0][0] + b[0] - ring[0][0]))
		}
		if twiceArea > most {
			most, found = twiceArea, ring
		}
	}
	return found
}

// spans yields the ends of each stretch inside a polygon of the rows [first, end), from
// the bottom left. Row k lies at origin + (k + ½)·step.
func spans(rings iter.Seq[[][2]float64], origin, step, first, end float64) iter.Seq2[[2]float64, [2]float64] {
	rowFrom := func(y float64) float64 { return min(max(math.Ceil((y-origin)/step-0.5), first), end) }
	var crossings [][2]float64
	for ring := range rings {
		for i := 1; i < len(ring) && step > 0; i++ {
			low, high := ring[i-1], ring[i]
			if low[1] > high[1] {
				low, high = high, low
			}
			for k := range int(rowFrom(high[1]) - rowFrom(low[1])) {
				y := origin + float64((rowFrom(low[1])+float64(k)+0.5)*step)
				share := min(max((y-low[1])/(high[1]-low[1]), 0), 1)
				crossings = append(crossings, [2]float64{low[0] + float64(share*(high[0]-low[0])), y})
			}
		}
	}
	slices.SortFunc(crossings, func(a, b [2]float64) int { return cmp.Or(cmp.Compare(a[1], b[1]), cmp.Compare(a[0], b[0])) })
	return func(yield func(a, b [2]float64) bool) {
		for i := 1; i < len(crossings) && yield(crossings[i-1], crossings[i]); i += 2 {
		}
	}
}
