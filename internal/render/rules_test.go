package render

import (
	"image/color"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func TestRangesAndEdgesWithClientsAreThoseOfTheRelays(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, link := range []earshot.LinkRule{earshot.OneWay, earshot.TwoWay, earshot.Overlap} {
		sites, rules := scattered(rng, 0, 0, 1, 0.5), earshot.Rules{Link: link}
		var relays []geom.Site
		for _, site := range sites {
			passes := rng.IntN(3) == 0
			if rules.Relays = append(rules.Relays, passes); passes {
				relays = append(relays, site)
			}
		}
		mesh, err := graphOf(t, sites, false).WithRules(rules)
		must(t, err)
		alone, err := graphOf(t, relays, false).WithRules(earshot.Rules{Link: link})
		must(t, err)
		whole := NewScene(mesh, nil, 1)
		var shaded [2][]bool
		var lines [2][]Box
		for i, s := range []*Scene{whole, whole.Variant(alone)} {
			picture := drawTile(t, s, Tile{Density: 1}, Style{Overlay: Overlay{Colouring: Plain()}, Ranges: true})
			for at := 3; at < len(picture.Pix); at += 4 {
				shaded[i] = append(shaded[i], picture.Pix[at] > 0)
			}
			edges, err := s.Spanner(t.Context(), 1.5)
			must(t, err)
			for p, from := range s.places {
				for _, q := range edges.graph.From(int32(p)) {
					lines[i] = append(lines[i], Box{from.x, from.y, s.places[q].x, s.places[q].y})
				}
			}
		}
		differing := 0
		for at := range shaded[0] {
			if shaded[0][at] != shaded[1][at] {
				differing++
			}
		}
		if differing > 20 { // the order of the rims may move a faint pixel
			t.Errorf("%v: the shading differs from the relays' in %d pixels", link, differing)
		}
		missing := slices.ContainsFunc(lines[1], func(line Box) bool { return !slices.Contains(lines[0], line) })
		if missing || len(lines[0]) != len(lines[1]) || len(lines[0]) == 0 {
			t.Errorf("%v: the %d edges are not the relays' %d", link, len(lines[0]), len(lines[1]))
		}
	}
}

func TestOnlyClientsAreHollow(t *testing.T) {
	sites := []geom.Site{{Range: 1}, {X: 9, Range: 1}, {Y: 9, Range: 2}, {Y: 9, Range: 1}}
	g, err := graphOf(t, sites, false).WithRules(earshot.Rules{Relays: []bool{true, false, false, true}})
	must(t, err)
	s := NewScene(g, nil, 1)
	picture := drawTile(t, s, Tile{Density: 2}, Style{Overlay: Overlay{Colouring: Plain()}, Sites: true})
	for site, want := range []bool{false, true, false} { // the last shares its position with a relay
		at := s.places[s.net.Position[site]]
		if got := picture.NRGBAAt(int(512*at.x), int(512*at.y)) == (color.NRGBA{255, 255, 255, 255}); got != want {
			t.Errorf("site %d: hollow is %v", site, got)
		}
	}
}

func TestTheLegendIsTrueUnderEachRule(t *testing.T) {
	for _, c := range []struct {
		rules       earshot.Rules
		says, omits string
	}{
		{earshot.Rules{}, ">one way<", "Link rule"},
		{earshot.Rules{Link: earshot.TwoWay}, "Link rule two-way", ">one way<"},
		{earshot.Rules{Link: earshot.Overlap}, "Link rule overlap", "in range both ways"},
		{earshot.Rules{Relays: []bool{true, false}}, "1 relay and 1 client", "Spanner:"},
	} {
		g, err := graphOf(t, []geom.Site{{Range: 2}, {X: 1, Range: 1}}, false).WithRules(c.rules)
		must(t, err)
		var picture strings.Builder
		plot := Plot{Graph: g, Stretch: 2, Width: 400, Overlay: Overlay{Colouring: Plain()}}
		must(t, plot.WriteSVG(t.Context(), &picture))
		if !strings.Contains(picture.String(), c.says) || strings.Contains(picture.String(), c.omits) {
			t.Errorf("under %v the legend lacks %q or has %q", c.rules, c.says, c.omits)
		}
	}
}
