package sitefile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/shape"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A Spread is demand in which the weight of each polygon is shared evenly by points inside it.
type Spread struct {
	Points  []earshot.Point
	Weights []float64
	Ends    []int // by row of the file: where its points end
}

// Spread lays a grid of points over each polygon. The spacing is in metres on the Earth, and
// otherwise in the unit of the coordinates. A polygon too small for the grid gets one point
// inside it, and any other row keeps its own. The points must be read with Options.KeepPolygons.
func (p *Points) Spread(spacing float64) (*Spread, error) {
	const bytesPerPoint = 100 // here and in a question about them
	switch {
	case p.Polygons == nil:
		return nil, errors.New("the polygons were not kept: read the points with KeepPolygons")
	case spacing == 0 || geom.CheckRange(spacing) != nil:
		return nil, fmt.Errorf("the spacing is %g: choose a number above 0", spacing)
	}
	grid, work := shape.Grid{Spacing: spacing, Degrees: p.Layout.Geographic}, 0.0
	for row := range p.Points {
		work += grid.Work(p.Polygons.Rings(row)) + 1
	}
	if !(work < math.MaxInt32/2) {
		return nil, fmt.Errorf("a spacing of %g would give about %.1g points: choose a wider one", spacing, work)
	}
	if err := memory.Check("a grid of about "+words.Counted(int(work), "point"), bytesPerPoint*int64(work)); err != nil {
		return nil, fmt.Errorf("%w, or choose a wider spacing", err)
	}
	s := &Spread{Points: []earshot.Point{}, Weights: []float64{}}
	var inside [][2]float64
	weights, total := p.Weights, 0.0
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(p.Points))
	}
	for _, weight := range weights {
		total += weight
	}
	for row, centre := range p.Points {
		inside = grid.Append(inside[:0], p.Polygons.Rings(row))
		if len(inside) == 0 {
			inside = append(inside, [2]float64{centre.X, centre.Y})
		}
		for _, at := range inside {
			s.Points = append(s.Points, earshot.Point{X: at[0], Y: at[1], Z: centre.Z})
		}
		s.Weights = appendShares(s.Weights, weights[row], len(inside), total)
		s.Ends = append(s.Ends, len(s.Points))
	}
	return s, nil
}

// appendShares appends n nearly equal shares that sum to weight exactly. They are rounded to the
// last digit of the total, so that a sum of whole polygons of 100 is not 99.99999999999793.
func appendShares(dst []float64, weight float64, n int, total float64) []float64 {
	large := min(total, float64(weight*0x1p20)) // a tiny weight keeps enough digits to be shared
	given := 0.0
	for k := 1; k < n; k++ {
		sum := weight*float64(k)/float64(n) + large - large // drops the digits that large has no room for
		dst, given = append(dst, sum-given), sum
	}
	return append(dst, weight-given)
}
