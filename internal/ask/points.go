package ask

import "github.com/earshot-graph/earshot"

// LatitudeFirst reports whether points were probably written with the latitude first: g's
// sites cover over ten times as many with their coordinates exchanged. It looks at a sample.
func LatitudeFirst(g *earshot.Graph, points ...earshot.Point) bool {
	const sample, factor = 500, 10
	if !g.Geographic() {
		return false
	}
	covered := func(p earshot.Point) bool {
		for range g.Covering(p) {
			return true
		}
		return false
	}
	asGiven, exchanged := 0, 0
	for i := 0; i < len(points); i += len(points)/sample + 1 {
		if p := points[i]; covered(p) {
			asGiven++
		} else if covered(earshot.Point{X: p.Y, Y: p.X, Z: p.Z}) {
			exchanged++
		}
	}
	return exchanged > factor*asGiven
}
