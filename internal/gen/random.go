package gen

import (
	"math"
	"math/rand/v2"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// unit is rng.Float64, whose scaling the compiler would fuse with a sum that follows.
func unit(rng *rand.Rand) float64 { return float64(rng.Float64()) }

func uniform(sites []geom.Site, degree float64, rng *rand.Rand) {
	for i := range sites {
		sites[i] = geom.Site{X: rng.Float64(), Y: rng.Float64(), Range: 0.5 + unit(rng)}
	}
	scaleRanges(sites, degree, math.Sqrt2, squareShare(sites))
}

// pareto has the positions of uniform, and ranges with tail index 2.2: the number
// of links of a site has a mean, but no variance.
func pareto(sites []geom.Site, degree float64, rng *rand.Rand) {
	for i := range sites {
		sites[i] = geom.Site{X: rng.Float64(), Y: rng.Float64(), Range: portable.Pow(1-unit(rng), -1/2.2)}
	}
	scaleRanges(sites, degree, math.Sqrt2, squareShare(sites))
}

// stacked puts about √n sites at each of √n positions.
func stacked(sites []geom.Site, degree float64, rng *rand.Rand) {
	uniform(sites, degree, rng)
	positions := int(math.Sqrt(float64(len(sites))))
	for i := positions; i < len(sites); i++ {
		at := sites[rng.IntN(positions)]
		sites[i].X, sites[i].Y = at.X, at.Y
	}
}

const clusters = 200

// clusterWidth spans two orders of magnitude, so densities span four.
func clusterWidth(rng *rand.Rand) float64 { return 3e-4 * portable.Pow(100, rng.Float64()) }

func logNormal(rng *rand.Rand) float64 { return portable.Exp(0.7 * portable.Normal(rng)) }

func cities(sites []geom.Site, degree float64, rng *rand.Rand) {
	var centres [clusters]geom.Site // Range is the width
	for i := range centres {
		centres[i] = geom.Site{X: rng.Float64(), Y: rng.Float64(), Range: clusterWidth(rng)}
	}
	for i := range sites {
		c := centres[rng.IntN(clusters)]
		sites[i] = geom.Site{X: c.X + float64(c.Range*portable.Normal(rng)), Y: c.Y + float64(c.Range*portable.Normal(rng)), Range: logNormal(rng)}
	}
	scaleRanges(sites, degree, 3, sampledShare(sites, degree, geom.Site.Point))
}

// globe has clusters from 1.5 km to 150 km wide: one at the North Pole, two on
// the antimeridian and the rest anywhere.
func globe(sites []geom.Site, degree float64, rng *rand.Rand) {
	const radian = 180 / math.Pi
	type cluster struct{ centre, a, b geom.Point }
	var all [clusters]cluster
	for i := range all {
		at := geom.Point{X: float64(360*rng.Float64()) - 180, Y: radian * portable.Asin(float64(2*unit(rng))-1)}
		switch i {
		case 0:
			at.Y = 90
		case 1, 2:
			at.X = 180
		}
		centre, width := geom.FromGeographic(at), 5e6*clusterWidth(rng)
		a, b := geom.EarthTangents(centre)
		all[i] = cluster{centre, a.Scale(width), b.Scale(width)}
	}
	for i := range sites {
		c := &all[rng.IntN(clusters)]
		p := c.centre.Sub(c.a.Scale(portable.Normal(rng))).Sub(c.b.Scale(portable.Normal(rng)))
		lon, lat := portable.Atan2(p.Y, p.X), portable.Atan2(p.Z, portable.Hypot(p.X, p.Y))
		sites[i] = geom.Site{X: radian * lon, Y: radian * lat, Range: logNormal(rng)}
	}
	place := func(s geom.Site) geom.Point { return geom.FromGeographic(s.Point()) }
	scaleRanges(sites, degree, 1.3e7, sampledShare(sites, degree, place))
}
