package render

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/gen"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func plotOf(t *testing.T, sites []geom.Site, geographic bool) *Plot {
	g := graphOf(t, sites, geographic)
	components, err := g.Components(t.Context())
	must(t, err)
	return &Plot{Graph: g, Stretch: 1.5, Width: 500, Overlay: Overlay{Colouring: ByGroup(components.Of)}}
}

// readSVG returns the number of each element, and all the text.
func readSVG(t *testing.T, p *Plot) (elements map[string]int, text string) {
	t.Helper()
	var file bytes.Buffer
	must(t, p.WriteSVG(t.Context(), &file))
	if s := file.String(); strings.Contains(s, "NaN") || strings.Contains(s, "Inf") {
		t.Errorf("the SVG holds a number that is not finite:\n%.600s", s)
	}
	elements = map[string]int{}
	for decoder := xml.NewDecoder(&file); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return elements, text
		}
		must(t, err)
		switch token := token.(type) {
		case xml.StartElement:
			elements[token.Name.Local]++
		case xml.CharData:
			text += string(token)
		}
	}
}

func TestPlotsFrameTheirSites(t *testing.T) {
	for name, c := range map[string]struct {
		sites      []geom.Site
		geographic bool
	}{
		"none":              {nil, false},
		"none on the Earth": {nil, true},
		"one":               {[]geom.Site{{X: 1e9, Y: 5}}, false},
		"one at a pole":     {[]geom.Site{{Y: -90, Range: 10}}, true},
		"line":              {[]geom.Site{{Range: 1e100}, {Y: 1}}, false},
		"huge":              {[]geom.Site{{X: -1e100, Range: 1e100}, {X: 1e100}}, false},
		"heights":           {[]geom.Site{{Z: 900, Range: 2}, {X: 1, Y: 1, Z: 901}}, false},
		"antimeridian":      {[]geom.Site{{X: 179.5, Range: 2e5}, {X: -179.5, Range: 2e5}}, true},
		"full turn":         {[]geom.Site{{X: 359, Range: 2e5}, {X: 1, Range: 2e5}}, true},
		"around a pole":     {[]geom.Site{{X: 100, Y: 89.9, Range: 1e5}, {X: -100, Y: 89.9, Range: 1e5}}, true},
		"both poles":        {[]geom.Site{{Y: 90, Range: 2e7}, {X: 50, Y: -90}}, true},
	} {
		t.Run(name, func(t *testing.T) {
			p := plotOf(t, c.sites, c.geographic)
			l, err := p.layOut(t.Context())
			must(t, err)
			var file bytes.Buffer
			must(t, p.WritePNG(t.Context(), &file))
			picture, err := png.Decode(&file)
			must(t, err)
			var pixels []xy
			for _, place := range l.places {
				at := l.pixel(beside(l.placeOf(xy{250, 0}), place, l.proj.wraps()), 0)
				if !(at.x > 0 && at.x < 500 && at.y > 0 && at.y < float64(l.height)) {
					t.Fatalf("a site lies at %v", at)
				} else if _, green, _, _ := picture.At(int(at.x), int(at.y)).RGBA(); green>>8 > 0xb0 {
					t.Errorf("nothing is drawn at %v", at)
				}
				pixels = append(pixels, at)
			}
			if len(pixels) == 2 && math.Hypot(pixels[0].x-pixels[1].x, pixels[0].y-pixels[1].y) < 100 {
				t.Errorf("the sites huddle at %v", pixels)
			}
			readSVG(t, p)
		})
	}
}

func TestScaleAndRimsAreTrueOnTheEarth(t *testing.T) {
	for _, lat := range []float64{0, 60, -88} {
		p := plotOf(t, []geom.Site{{X: 10, Y: lat, Range: 3000}, {X: 10.1, Y: lat}}, true)
		l, err := p.layOut(t.Context())
		must(t, err)
		a, b := l.places[0], l.places[1]
		if got, want := l.groundPerUnit(a)*math.Hypot(a.x-b.x, a.y-b.y), p.Graph.Distance(0, 1); math.Abs(got/want-1) > 0.01 {
			t.Errorf("at latitude %v the scale gives %v m, not %v", lat, got, want)
		}
		for _, at := range rim(10, lat, 3000) {
			if d := geom.Distance(l.net.Point(0), geom.FromGeographic(geom.Point{X: at.x, Y: at.y})); math.Abs(d-3000) > 1 {
				t.Fatalf("at latitude %v the rim passes at %v m", lat, d)
			}
		}
	}
}

func TestSVGKeepsAnIDAsText(t *testing.T) {
	p := plotOf(t, []geom.Site{{Range: 1}, {X: 1}, {X: 5}}, false)
	p.Overlay.Title = "Site <script>a&b</script>\x00\xff reaches 2 of 3 sites"
	elements, text := readSVG(t, p)
	if want := "Site <script>a&b</script>\ufffd\ufffd reaches 2 of 3 sites"; !strings.Contains(text, want) || elements["script"] > 0 {
		t.Errorf("the SVG has the elements %v and the text %q", elements, text)
	}
}

func TestLargeSVGIsRefused(t *testing.T) {
	sites, err := gen.Sites("uniform", 30_000, 30, 1)
	must(t, err)
	var file bytes.Buffer
	if err := plotOf(t, sites, false).WriteSVG(t.Context(), &file); err == nil || !strings.Contains(err.Error(), ".png") || file.Len() > 0 {
		t.Errorf("wrote %d bytes, with the error %v", file.Len(), err)
	}
}

func TestRampGrowsLighter(t *testing.T) {
	last := -1.0
	for share := 0.0; share <= 1; share += 1.0 / 32 {
		c := alongRamp(hopRamp, share)
		linear := func(v uint8) float64 { return math.Pow(float64(v)/255, 2.2) }
		luminance := 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B)
		if luminance <= last {
			t.Errorf("%v at %v is no lighter than the step before", c, share)
		}
		last = luminance
	}
}

func TestSpacesAndJoinersInATitleAreNoFaults(t *testing.T) {
	if got, want := printable("Qui\u00a0entend\u202f?\nمی\u200cشنود\x00\u202e"), "Qui entend ? می\u200cشنود\ufffd\ufffd"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
