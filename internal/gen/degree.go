package gen

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A share estimates the fraction of ordered pairs that are linked when all ranges
// are multiplied by scale.
type share func(scale float64) float64

// scaleRanges multiplies all ranges by the factor that gives a mean of degree
// links a site. No two sites are farther apart than diameter.
func scaleRanges(sites []geom.Site, degree, diameter float64, linked share) {
	want := degree / float64(len(sites)-1)
	scale := 0.0
	if len(sites) < 2 || want >= 1 {
		for _, s := range sites {
			scale = max(scale, 1.01*diameter/s.Range)
		}
	} else if want > 0 {
		scale = diameter * math.Sqrt(want) / 10
		for range 40 { // the share grows with about the square of the scale
			ratio := min(want/linked(scale), 16)
			if math.Abs(ratio-1) < 0.002 {
				break
			}
			scale *= math.Sqrt(ratio)
		}
	}
	for i := range sites {
		sites[i].Range *= scale
	}
}

// squareShare is for uniform positions in the unit square.
func squareShare(sites []geom.Site) share {
	return func(scale float64) float64 {
		sum := 0.0
		for _, s := range sites {
			// The chance that two such points lie within r, which is
			// 0.975 at r = 1 and close to 1 from there on.
			if r := scale * s.Range; r < 1 {
				sum += float64(r * r * (math.Pi + float64(r*(float64(r/2)-8.0/3))))
			} else {
				sum++
			}
		}
		return sum / float64(len(sites))
	}
}

// sampledShare counts the links among the first sites, which are a random sample.
func sampledShare(sites []geom.Site, degree float64, place func(geom.Site) geom.Point) share {
	sample := sites[:min(len(sites), 1<<17)]
	var points kdtree.Points
	for i, s := range sample {
		points.Append(place(s), s.Range, int32(i))
	}
	tree := kdtree.Build(points, 0)
	// The more links each source has, the fewer sources are needed.
	step := int32(min(1+float64(degree*float64(len(sample))/float64(len(sites)+1)/4), float64(1+len(sample)/4096)))
	return func(scale float64) float64 {
		links, pairs := 0.0, 0.0
		for i := int32(0); int(i) < len(sample); i += step {
			tree.Within(tree.At(i), scale*tree.Range[i], func(lo, hi int32) bool {
				links += float64(hi - lo)
				return true
			})
			links--
			pairs += float64(len(sample) - 1)
		}
		return links / pairs
	}
}
