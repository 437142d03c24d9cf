package render

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/gen"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func drawTile(t *testing.T, s *Scene, tile Tile, style Style) *image.NRGBA {
	t.Helper()
	var file bytes.Buffer
	must(t, s.WriteTile(t.Context(), &file, tile, style))
	picture, err := png.Decode(&file)
	must(t, err)
	return picture.(*image.NRGBA)
}

// pointAt inverts the tiles' projections by the textbook's formulas.
func pointAt(s *Scene, at xy) earshot.Point {
	if square := s.Square(); square != nil {
		return earshot.Point{X: square.Left + at.x*square.Side, Y: square.Top - at.y*square.Side}
	}
	return earshot.Point{X: math.Remainder(360*at.x-180, 360), Y: math.Atan(math.Sinh(math.Pi*(1-2*at.y))) / degree}
}

// scattered returns a few sites on a lattice, so with ties and stacks.
func scattered(rng *rand.Rand, x, y, step, reach float64) []geom.Site {
	sites := make([]geom.Site, 90)
	for i := range sites {
		sites[i] = geom.Site{X: x + step*float64(rng.IntN(12)), Y: y + step*float64(rng.IntN(12)), Range: reach * float64(rng.IntN(6))}
	}
	return sites
}

func TestShadingMatchesTheLinkTest(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		sites      []geom.Site
		geographic bool
		zoom       int64
	}{
		"plane":        {scattered(rng, 0, 0, 1, 0.5), false, 2},
		"tiny":         {scattered(rng, 0, 0, 1e-60, 5e-61), false, 2},
		"far off":      {scattered(rng, 4e9, -4e9, 1, 0.5), false, 2},
		"town":         {scattered(rng, -77, -12, 0.001, 115), true, 14},
		"antimeridian": {scattered(rng, 174, 50, 1, 40e3), true, 4},
		"pole":         {scattered(rng, 0, 79, 1, 300e3), true, 1},
	} {
		t.Run(name, func(t *testing.T) {
			g := graphOf(t, c.sites, c.geographic)
			scene := NewScene(g, nil, 1)
			source := 0 // one that does not lead its stack
			for c.sites[source].Range == 0 || scene.net.Tree.ID[scene.net.Position[source]] == int32(source) {
				source++
			}
			tree, err := g.BFS(t.Context(), []int{source})
			must(t, err)
			tile := scene.tileAround(source, c.zoom)
			d := drawing{Scene: scene, Style: Style{Overlay: byHops(tree, source, 3)}, view: tile.view(), ctx: t.Context()}
			compareShading(t, g, &d, source, rng)
		})
	}
}

// The rims of a far arc of sites all pass through the view, in different directions.
func TestShadingOfFarRanges(t *testing.T) {
	for seed := range uint64(6) {
		rng, sites := rand.New(rand.NewPCG(seed, 3)), []geom.Site{{}}
		for i := range 80 {
			sin, cos := math.Sincos(float64(i) / 200)
			far := 1000 * (1 + float64(seed%2)*rng.Float64())
			sites = append(sites, geom.Site{X: far * cos, Y: far * sin, Range: far - 0.1*float64(seed/2)*rng.Float64()})
		}
		g := graphOf(t, sites, false)
		scene := NewScene(g, nil, 1)
		all := make([]int, len(sites))
		for site := range all {
			all[site] = site
		}
		tree, err := g.BFS(t.Context(), all)
		must(t, err)
		d := drawing{Scene: scene, Style: Style{Overlay: byHops(tree, 0, 3)}, view: scene.tileAround(0, 12).view(), ctx: t.Context()}
		compareShading(t, g, &d, 0, rng)
	}
}

// compareShading centres the view on a site, and sets random pixels away from rims
// against the link test.
func compareShading(t *testing.T, g *earshot.Graph, d *drawing, site int, rng *rand.Rand) {
	t.Helper()
	middle := d.pixel(d.places[d.net.Position[site]], 0)
	d.corner = d.placeOf(xy{middle.x - tileSize/2, middle.y - tileSize/2})
	got := newCanvas(tileSize, tileSize)
	d.shadeRanges(got)

	classAt := func(x, y float64) uint8 {
		class := uint8(LeftOut)
		for p := range g.Covering(pointAt(d.Scene, d.placeOf(xy{x, y}))) {
			class = min(class, d.class(int32(p)))
		}
		return class
	}
	shaded := 0
	for range 3000 {
		x, y := rng.IntN(tileSize), rng.IntN(tileSize)
		class, onRim := classAt(float64(x)+0.5, float64(y)+0.5), false
		for turn := 0.0; turn < 6.28; turn += 0.4 {
			onRim = onRim || classAt(float64(x)+0.5+2*math.Cos(turn), float64(y)+0.5+2*math.Sin(turn)) != class
		}
		if onRim {
			continue
		}
		want := newCanvas(1, 1)
		if class != LeftOut {
			want.blend(0, 0, withOpacity(d.colours[class], shadeOpacity), 1)
			shaded++
		}
		if got.At(x, y) != want.At(0, 0) {
			t.Fatalf("pixel %d,%d is %v, want %v for class %d", x, y, got.At(x, y), want.At(0, 0), class)
		}
	}
	if shaded < 10 {
		t.Errorf("only %d shaded pixels were compared", shaded)
	}
}

func TestTilesAreStandardXYZ(t *testing.T) {
	// At zoom 10 Greenwich lies in row 340, and just inside column 511.
	scene := NewScene(graphOf(t, []geom.Site{{X: -0.0015, Y: 51.4779}}, true), nil, 1)
	style := Style{Overlay: Overlay{Colouring: Plain()}, Sites: true}
	for _, c := range []struct {
		tile Tile
		x, y int
	}{{Tile{10, 511, 340, 1}, 254, 163}, {Tile{10, 512, 340, 1}, 0, 163}, {Tile{10, 511, 340, 2}, 509, 327}} {
		if got := drawTile(t, scene, c.tile, style).NRGBAAt(c.x, c.y); got != style.colours[0] {
			t.Errorf("tile %v has %v at %d,%d, not the site", c.tile, got, c.x, c.y)
		}
	}
}

func TestAnEdgeTakesTheShortWayRound(t *testing.T) {
	scene := NewScene(graphOf(t, []geom.Site{{X: 170, Y: 1, Range: 3e6}, {X: -170, Y: 1}}, true), nil, 1)
	edges, err := scene.Spanner(t.Context(), 1.5)
	must(t, err)
	world := drawTile(t, scene, Tile{Density: 1}, Style{Overlay: Overlay{Colouring: Plain()}, Edges: edges})
	for x, want := range map[int]bool{2: true, 128: false, 253: true} {
		if drawn := world.NRGBAAt(x, 127).A > 0; drawn != want {
			t.Errorf("column %d: drawn is %v", x, drawn)
		}
	}
}

// A recorder is a pen that counts.
type recorder struct{ lines, arrows, discs int }

func (r *recorder) line(_, _ xy, _ float64, _ color.NRGBA)      { r.lines++ }
func (r *recorder) ring(xy, float64, float64, color.NRGBA)      {}
func (r *recorder) hairline(_, _ xy, _ float64, _ color.NRGBA)  { r.lines++ }
func (r *recorder) fill([][]xy, color.NRGBA)                    {}
func (r *recorder) outline([]xy, float64, color.NRGBA)          {}
func (r *recorder) disc(xy, float64, color.NRGBA)               { r.discs++ }
func (r *recorder) arrowhead(_, _ xy, _ float64, _ color.NRGBA) { r.arrows++ }

func TestOnlyOneWayEdgesHaveArrows(t *testing.T) {
	scene := NewScene(graphOf(t, []geom.Site{{Range: 1}, {X: 1, Range: 1}, {X: 2}}, false), nil, 1)
	edges, err := scene.Spanner(t.Context(), 1.5)
	must(t, err)
	var r recorder
	d := drawing{Scene: scene, Style: Style{Overlay: Overlay{Colouring: Plain()}, Edges: edges}, view: Tile{Density: 1}.view(), ctx: t.Context()}
	if d.drawNetwork(&r); r != (recorder{lines: 2, arrows: 1}) {
		t.Errorf("drew %+v, want two lines and one arrow", r)
	}
}

func TestEveryFamily(t *testing.T) {
	for _, kind := range gen.Kinds() {
		t.Run(kind, func(t *testing.T) {
			sites, err := gen.Sites(kind, 3000, 30, 1)
			must(t, err)
			g := graphOf(t, sites, gen.Geographic(kind))
			scene := NewScene(g, nil, 0)
			edges, err := scene.Spanner(t.Context(), 2)
			must(t, err)
			spanner, err := g.Spanner(t.Context(), 2)
			must(t, err)
			if edges.Len() != spanner.Len() {
				t.Errorf("%d edges, but the library has %d", edges.Len(), spanner.Len())
			}
			// No level of detail may lose a site.
			for zoom := int64(0); zoom <= MaxZoom; zoom += 8 {
				site := int(zoom) * 90
				tile := scene.tileAround(site, zoom)
				v := tile.view()
				at := v.pixel(scene.places[scene.net.Position[site]], 0)
				picture := drawTile(t, scene, tile, Style{Overlay: Overlay{Colouring: Plain()}, Sites: true, Ranges: true, Edges: edges})
				if c := picture.NRGBAAt(int(at.x), min(max(int(at.y), 0), tileSize-1)); c.A < 80 {
					t.Errorf("zoom %d: site %d is drawn as %v", zoom, site, c)
				}
			}
			checkNearest(t, scene)
		})
	}
}

func checkNearest(t *testing.T, s *Scene) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 50 {
		point := pointAt(s, xy{rng.Float64(), rng.Float64()})
		at := s.place(point.X, point.Y)
		distance := func(p xy) float64 {
			p = beside(at, p, s.proj.wraps())
			return math.Hypot(p.x-at.x, p.y-at.y)
		}
		least := math.Inf(1)
		for _, p := range s.places {
			least = min(least, distance(p))
		}
		if got := distance(s.places[s.net.Position[s.Nearest(point)]]); got > least+1e-12 {
			t.Fatalf("the nearest site to %v is %g away, not %g", point, least, got)
		}
	}
}

func TestCancelledTile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	scene := NewScene(graphOf(t, gen.Town(), false), nil, 1)
	if err := scene.WriteTile(ctx, io.Discard, Tile{Density: 1}, Style{Overlay: Overlay{Colouring: Plain()}, Ranges: true}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
