package render

import (
	"image/color"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/gen"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func TestNeighbouringTilesKeepTheSameMarks(t *testing.T) {
	sites, err := gen.Sites("uniform", 5000, 5, 1)
	must(t, err)
	scene := NewScene(graphOf(t, sites, false), nil, 1)
	nearSeam := func(column int64, seam float64) (ranks []int) {
		d := drawing{Scene: scene, view: Tile{2, column, 1, 1}.view()}
		for _, m := range d.marksOf(len(sites), 50, func(rank int) int { return rank }) {
			if m.at.x > seam-largestRing-4 && m.at.x < seam+largestRing+4 {
				ranks = append(ranks, m.rank)
			}
		}
		return ranks
	}
	if left, right := nearSeam(1, tileSize), nearSeam(2, 0); len(left) < 5 || len(left) > 40 || !slices.Equal(left, right) {
		t.Errorf("at the seam one tile marks %v, and the other %v", left, right)
	}
}

// ringRecorder keeps the radii of the red rings.
type ringRecorder struct {
	recorder
	radii []float64
}

func (r *ringRecorder) ring(_ xy, radius, _ float64, c color.NRGBA) {
	if c == alarm {
		r.radii = append(r.radii, radius)
	}
}

func TestRingsGrowWithTheirSize(t *testing.T) {
	scene := NewScene(graphOf(t, []geom.Site{{}, {X: 1}, {X: 2}, {X: 3}}, false), nil, 1)
	d := drawing{Scene: scene, view: Tile{Density: 1}.view()}
	d.Marks = []Marks{{Ring, 3, func(rank int) int { return rank }, func(rank int) float64 { return []float64{1, 0.25, 0}[rank] }}}
	var pen ringRecorder
	d.drawMarks(&pen)
	if want := []float64{smallestRing, (smallestRing + largestRing) / 2, largestRing}; !slices.Equal(pen.radii, want) {
		t.Errorf("the radii are %v, want %v", pen.radii, want)
	}
}
