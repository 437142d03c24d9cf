package render

import (
	"image/color"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func TestFillTakesThePixelsInside(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		spread := []float64{10, 40, 1e9}[trial%3]
		rings := make([][]xy, 1+trial%2)
		for r := range rings {
			for range 3 + random.IntN(4) {
				// Corners often lie level with the centres of pixels.
				rings[r] = append(rings[r], xy{10 + spread*random.NormFloat64(), math.Round(20+spread*random.NormFloat64()) / 2})
			}
			rings[r] = append(rings[r], rings[r][0])
		}
		cv := newCanvas(20, 17)
		cv.fill(rings, ink)
		for i := range 20 * 17 {
			x, y, inside := float64(i%20)+0.5, float64(i/20)+0.5, false
			for _, ring := range rings {
				for j, b := range ring[1:] {
					if a := ring[j]; (a.y < y) != (b.y < y) && a.x+(b.x-a.x)*(y-a.y)/(b.y-a.y) < x {
						inside = !inside
					}
				}
			}
			if filled := cv.Pix[4*i+3] > 0; filled != inside {
				t.Fatalf("at %v,%v filled is %v for %v", x, y, filled, rings)
			}
		}
	}
}

// The demand lies far from the site, and on the Earth across the antimeridian.
func TestDemandIsFramedAndColouredByItsShare(t *testing.T) {
	box := func(x, y, side float64) [][2]float64 {
		return [][2]float64{{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}, {x, y}}
	}
	rings := [][][][2]float64{{box(178, 0, 4), box(179, 1, 2)}, {box(170, 0, 4)}, {box(175, 0, 1e-6)}, nil}
	shares := []float64{0.25, Weightless, 1, 0}
	demand := &Demand{
		Points: []earshot.Point{{X: 180, Y: 2}, {X: 172, Y: 2}, {X: 175}, {X: 176, Y: 3}},
		Rings:  func(row int) iter.Seq[[][2]float64] { return slices.Values(rings[row]) },
	}
	for _, geographic := range []bool{false, true} {
		for _, sites := range [][]geom.Site{nil, {{X: 165, Range: 1}}} {
			p := &Plot{Graph: graphOf(t, sites, geographic), Demand: demand, Width: 900, Overlay: Overlay{Colouring: Plain(), Share: func(row int) float64 { return shares[row] }}}
			l, err := p.layOut(t.Context())
			must(t, err)
			cv := newCanvas(l.width, l.height)
			l.drawDemand(cv)
			for at, want := range map[xy]color.NRGBA{
				{181.5, 2}: shareColour(0.25),
				{180, 2}:   {},
				{172, 2}:   shareColour(Weightless),
				{175, 0}:   shareColour(1),
				{176, 3}:   shareColour(0),
			} {
				pixel := l.pixel(l.proj.place(at.x, at.y), 0)
				if got := cv.At(int(pixel.x), int(pixel.y)); got != color.RGBAModel.Convert(want) {
					t.Errorf("on the Earth %v, with %d sites: %v is %v, want %v", geographic, len(sites), at, got, want)
				}
			}
		}
	}
}
