package render

import (
	"math"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func graphOf(t testing.TB, sites []geom.Site, geographic bool) *earshot.Graph {
	t.Helper()
	list := make([]earshot.Site, len(sites))
	for i, s := range sites {
		list[i] = earshot.Site(s)
	}
	build := earshot.New
	if geographic {
		build = earshot.NewGeographic
	}
	g, err := build(list)
	must(t, err)
	return g
}

func (s *Scene) tileAround(site int, zoom int64) Tile {
	at, count := s.places[s.net.Position[site]], math.Ldexp(1, int(zoom))
	return Tile{zoom, int64(at.x * count), int64(min(max(at.y*count, 0), count-1)), 1}
}

func byHops(tree *earshot.Tree, source, maxHops int) Overlay {
	hops := func(site int) int {
		if tree.Hops(site) > maxHops {
			return -1
		}
		return tree.Hops(site)
	}
	return Overlay{Colouring: ByValue(hops, tree.Depth(), source)}
}
