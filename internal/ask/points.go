package ask

import (
	"context"
	"math"
	"strconv"

	"github.com/earshot-graph/earshot"
)

// FarFromSites reports whether points were probably read in another system or unit than g's sites,
// with the distance of the nearest, to two digits. Each then lies beyond a hundred times its nearest site's range,
// and farther from it than the points do from each other. It looks at a sample.
func FarFromSites(ctx context.Context, g *earshot.Graph, points []earshot.Point) (distance float64, far bool) {
	const sampleSize, factor = 100, 100
	var sample []earshot.Point
	var places []earshot.Site
	for i := 0; i < len(points); i += len(points)/sampleSize + 1 {
		if isCovered(g, points[i]) {
			return 0, false
		}
		sample, places = append(sample, points[i]), append(places, earshot.Site{X: points[i].X, Y: points[i].Y, Z: points[i].Z})
	}
	build := earshot.New
	if g.Geographic() {
		build = earshot.NewGeographic
	}
	apart, err := build(places)
	coverage, failure := g.Coverage(ctx, sample, earshot.Senders{})
	if err != nil || failure != nil || g.Len() == 0 || sample == nil {
		return 0, false
	}
	distance, width := math.Inf(1), 0.0
	for i := range sample {
		if coverage.Distance(i) <= factor*g.Site(coverage.Nearest(i)).Range {
			return 0, false
		}
		distance, width = min(distance, coverage.Distance(i)), max(width, apart.Distance(0, i))
	}
	rough, _ := strconv.ParseFloat(strconv.FormatFloat(distance, 'g', 2, 64), 64)
	return rough, distance > width
}

// LatitudeFirst reports whether points were probably written with the latitude first: g's
// sites cover over ten times as many with their coordinates exchanged. It looks at a sample.
func LatitudeFirst(g *earshot.Graph, points ...earshot.Point) bool {
	const sample, factor = 500, 10
	if !g.Geographic() {
		return false
	}
	asGiven, exchanged := 0, 0
	for i := 0; i < len(points); i += len(points)/sample + 1 {
		if p := points[i]; isCovered(g, p) {
			asGiven++
		} else if isCovered(g, earshot.Point{X: p.Y, Y: p.X, Z: p.Z}) {
			exchanged++
		}
	}
	return exchanged > factor*asGiven
}

// isCovered reports whether a point is in any site's range.
func isCovered(g *earshot.Graph, p earshot.Point) bool {
	for range g.Covering(p) {
		return true
	}
	return false
}
