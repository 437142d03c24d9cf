package power

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// BenchmarkGrowth reports the time to build, and that of a query between two random
// centres and of one within 1e-9 of the origin, which is the middle of the circles.
func BenchmarkGrowth(b *testing.B) {
	for _, f := range families {
		for _, n := range []int{1e5, 1e6} {
			b.Run(fmt.Sprintf("%s/%d", f.name, n), func(b *testing.B) {
				sites := f.sites(n)
				var d *Diagram
				for b.Loop() {
					d, _ = New(b.Context(), sites)
				}
				r := rand.New(rand.NewPCG(5, 6))
				reportQueries(b, d, "ns/query", func() geom.Point {
					return geom.Point{X: (sites[r.IntN(n)].X + sites[r.IntN(n)].X) / 2, Y: (sites[r.IntN(n)].Y + sites[r.IntN(n)].Y) / 2}
				})
				reportQueries(b, d, "ns/central-query", func() geom.Point {
					return geom.Point{X: 1e-9 * r.NormFloat64(), Y: 1e-9 * r.NormFloat64()}
				})
			})
		}
	}
}

func reportQueries(b *testing.B, d *Diagram, unit string, draw func() geom.Point) {
	points := make([]geom.Point, 20000)
	for i := range points {
		points[i] = draw()
	}
	start := time.Now()
	for _, p := range points {
		d.Locate(p)
	}
	b.ReportMetric(float64(time.Since(start))/float64(len(points)), unit)
}

func BenchmarkOneDisk(b *testing.B) {
	sites := []geom.Site{{Range: 1}}
	for b.Loop() {
		d, _ := New(b.Context(), sites)
		d.Covering(geom.Point{X: 0.5})
	}
}
