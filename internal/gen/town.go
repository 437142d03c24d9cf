package gen

import (
	"math"
	"math/rand/v2"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A district is a cluster of rooftop radios. All lengths are in metres.
type district struct {
	x, y, width float64
	radios      int
	reach       float64 // a typical radio's range
	mast        float64 // the range of a mast at its centre; 0 for none
}

var districts = []district{
	{4300, 3500, 520, 1500, 300, 1500},
	{5200, 2300, 380, 600, 280, 0},
	{2500, 4100, 360, 520, 270, 0},
	{6900, 3900, 420, 640, 280, 1100},
	{2900, 1500, 340, 420, 270, 900},
	{8500, 1600, 260, 220, 260, 0},
	{800, 2700, 230, 160, 260, 0},
	{8900, 5000, 200, 110, 250, 1900},
}

// roads join districts by index. Radios stand along them.
var roads = [][2]int{{0, 2}, {0, 3}, {1, 4}, {1, 3}, {1, 5}, {2, 6}}

// Town returns the demo's radio mesh: a planar town of 10 by 6 km on a river,
// with districts, roads, a few masts and outlying farms. Site 0 is the central mast.
func Town() []geom.Site {
	rng := rand.New(rand.NewPCG(7, 0))
	var sites []geom.Site
	add := func(x, y, reach float64) {
		river := 2750 + float64(520*portable.Sin(x/1250+0.6)) + float64(130*portable.Sin(x/430))
		if math.Abs(y-river) > 85 {
			sites = append(sites, geom.Site{X: math.Round(x), Y: math.Round(y), Range: math.Round(reach)})
		}
	}
	vary := func(reach float64) float64 { return reach * portable.Exp(0.28*portable.Normal(rng)) }
	for _, d := range districts {
		if d.mast > 0 {
			add(d.x, d.y, d.mast)
		}
		for range d.radios {
			add(d.x+float64(1.15*d.width*portable.Normal(rng)), d.y+float64(0.9*d.width*portable.Normal(rng)), vary(d.reach))
		}
	}
	for _, road := range roads {
		a, b := districts[road[0]], districts[road[1]]
		for range int(portable.Hypot(a.x-b.x, a.y-b.y) / 32) {
			along := rng.Float64()
			bend := float64(180 * portable.Sin(2*math.Pi*along))
			add(a.x+float64(along*(b.x-a.x))+float64(45*portable.Normal(rng)), a.y+float64(along*(b.y-a.y))+bend+float64(45*portable.Normal(rng)), vary(260))
		}
	}
	for range 330 {
		add(10000*rng.Float64(), 300+float64(5400*rng.Float64()), vary(400))
	}
	return sites
}
