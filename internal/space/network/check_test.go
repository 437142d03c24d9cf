package network

import (
	"math"
	"testing"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

func TestCheckTakesEitherConversionExactlyAndNothingElse(t *testing.T) {
	var sites []geom.Site // at which the conversions differ
	for i := 0; len(sites) < 2; i++ {
		if s := (geom.Site{X: float64(i) / 7, Y: 40}); geom.FromGeographic(s.Point()) != geom.FromGeographicFused(s.Point()) {
			sites = append(sites, s)
		}
	}
	plain, fused := geom.FromGeographic, geom.FromGeographicFused
	nudged := func(p geom.Point) geom.Point {
		p = plain(p)
		return geom.Point{X: p.X, Y: p.Y, Z: math.Nextafter(p.Z, 0)}
	}
	for name, c := range map[string]struct {
		convert [2]func(geom.Point) geom.Point
		sound   bool
	}{
		"plain":  {[2]func(geom.Point) geom.Point{plain, plain}, true},
		"fused":  {[2]func(geom.Point) geom.Point{fused, fused}, true},
		"mixed":  {[2]func(geom.Point) geom.Point{plain, fused}, false},
		"nudged": {[2]func(geom.Point) geom.Point{plain, nudged}, false},
	} {
		net := FromSites(sites, true, 1)
		var points kdtree.Points
		for _, site := range net.Tree.ID {
			points.Append(c.convert[site](sites[site].Point()), 0, site)
		}
		net.Tree = kdtree.Build(points, 1)
		if err := net.Check(1); (err == nil) != c.sound {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}
