package sitefile

import (
	"errors"
	"fmt"
	"math"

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
	for row, centre := range p.Points {
		inside = grid.Append(inside[:0], p.Polygons.Rings(row))
		if len(inside) == 0 {
			inside = append(inside, [2]float64{centre.X, centre.Y})
		}
		weight := 1.0
		if p.Weights != nil {
			weight = p.Weights[row]
		}
		for _, at := range inside {
			s.Points = append(s.Points, earshot.Point{X: at[0], Y: at[1], Z: centre.Z})
			s.Weights = append(s.Weights, weight/float64(len(inside)))
		}
		s.Ends = append(s.Ends, len(s.Points))
	}
	return s, nil
}
