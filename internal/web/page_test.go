package web

import (
	"context"
	"fmt"
	"image"
	"image/png"
	"math"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/earshot-graph/earshot"
)

const markup = `<img src=x onerror=alert(1)><b>&amp;`

// lattice has sites 10 apart whose ranges shrink to the right, so that links are one-way.
func lattice() string {
	text := "id,x,y,range\n" + markup + ",0,0,15\n"
	for i := 1; i < 48; i++ {
		text += fmt.Sprintf("s%d,%d,%d,%d\n", i, 10*(i%8), 10*(i/8), []int{15, 15, 12, 12, 10, 6, 6, 10}[i%8])
	}
	return text
}

func TestPage(t *testing.T) {
	browser := startBrowser(t)
	for name, test := range map[string]func(*testing.T, context.Context){
		"questions": testQuestions, "moving": testMoving, "street map": testStreetMap, "empty and failing": testEmptyAndFailing,
		"what if": testWhatIf, "what if by touch": testWhatIfByTouch, "critical and chosen": testCriticalAndChosen, "names and kinds": testNamesAndKinds,
		"rules": testRules, "hop limit": testHopLimit, "units, redo and finding": testUnitsRedoAndFinding,
		"planner": testPlanner, "first sites": testFirstSites, "feet": testFeet, "organiser": testOrganiser,
	} {
		t.Run(name, func(t *testing.T) { test(t, browser) })
	}
}

// view waits for the URL to catch up, and reads the centre and the zoom from it.
func (p *tab) view() (x, y, zoom float64) {
	p.until(`location.hash.includes("at=")`)
	fields, err := url.ParseQuery(evaluate[string](p, "location.hash.slice(1)"))
	must(p.T, err)
	_, err = fmt.Sscanf(fields.Get("at"), "%g,%g,%g", &x, &y, &zoom)
	must(p.T, err)
	return x, y, zoom
}

// pixel returns where a position of a planar server lies in the window.
func (p *tab) pixel(s *Server, x, y float64) (float64, float64) {
	centreX, centreY, zoom := p.view()
	middle := evaluate[[]float64](p, `(b => [b.x + b.width / 2, b.y + b.height / 2])(document.getElementById("map").getBoundingClientRect())`)
	scale := 256 * math.Exp2(zoom) / s.base.scene.Square().Side
	return middle[0] + (x-centreX)*scale, middle[1] - (y-centreY)*scale
}

// painted counts the map's solid pixels that pass a test on r, g and b.
func painted(test string) string {
	return `(c => c.getContext("2d").getImageData(0, 0, c.width, c.height).data)(document.getElementById("map"))
		.filter((a, i, d) => i % 4 === 3 && a === 255 && ((r, g, b) => ` + test + `)(d[i - 3], d[i - 2], d[i - 1])).length`
}

func testQuestions(t *testing.T, browser context.Context) {
	s := serverOf(t, lattice())
	search := func(opts ...earshot.BFSOption) *earshot.Tree {
		tree, err := s.Graph.BFS(t.Context(), []int{0}, opts...)
		must(t, err)
		return tree
	}
	p := openTab(t, browser, s, 1000, 700)
	p.says("name", s.Name)
	p.until(painted("r === 0 && g === 0x72 && b === 0xb2") + " > 100") // the largest component

	x, y := p.pixel(s, 0, 0)
	p.do(chromedp.MouseEvent(chromedp.MouseMoved, x+2, y))
	p.shows("tip", markup+" range 15")
	p.do(chromedp.MouseClickXY(x, y))
	p.says("from-id", markup)
	p.says("reached", fmt.Sprint(search().Len()))
	p.until(painted("r === 0xe9 && g === 0xae && b === 0x12") + " > 5") // the last hop

	spot, fewest := earshot.Point{X: 53, Y: 43}, math.MaxInt
	for site := range s.Graph.Covering(spot) {
		fewest = min(fewest, search().Hops(site))
	}
	p.do(chromedp.MouseClickXY(p.pixel(s, spot.X, spot.Y)))
	p.says("verdict", fmt.Sprintf("Reached in %d hops.", fewest+1))
	p.shows("answer-sites", markup)
	p.until(`document.getElementById("download").href.includes("api/route?")`)
	p.do(chromedp.MouseClickXY(p.pixel(s, 65, 25)))
	p.says("verdict", "Not reached.")
	p.do(chromedp.MouseClickXY(p.pixel(s, 30, 20)))
	p.says("verdict", fmt.Sprintf("Reached in %d hops.", search().Hops(19)))

	p.do(chromedp.Click("#reverse + span"))
	p.says("reached", fmt.Sprint(search(earshot.WithReverse()).Len()))
	p.do(chromedp.SendKeys("#hops", kb.Home+kb.ArrowRight+kb.ArrowRight), chromedp.SendKeys("#stretch", kb.End))
	p.until(`location.hash.includes("hops=2&t=inf")`)
	skeleton, err := s.Graph.Spanner(t.Context(), math.Inf(1))
	must(t, err)
	for range 2 { // the URL holds it all
		p.says("reached", fmt.Sprint(search(earshot.WithReverse(), earshot.WithMaxHops(2)).Len()))
		p.says("edge-count", fmt.Sprint(skeleton.Len(), " edges"))
		p.says("answer-title", "From site s19")
		p.do(chromedp.Reload())
	}
	if n := evaluate[int](p, `document.querySelectorAll("img[onerror], h1 i").length`); n > 0 {
		t.Errorf("%d elements came from ids", n)
	}
	p.do(chromedp.SendKeys("#find-id", "s47"+kb.Enter))
	p.says("from-id", "s47")
	p.checkQuiet()
}

func testMoving(t *testing.T, browser context.Context) {
	p := openTab(t, browser, serverOf(t, lattice()), 360, 700)
	if width := evaluate[int](p, `Math.max(...["#panel", "body"].map(s => document.querySelector(s).scrollWidth))`); width > 360 {
		t.Errorf("the page is %d pixels wide on a phone", width)
	}
	moves := func(name string, want [3]int, act func()) {
		x, y, zoom := p.view()
		evaluate[bool](p, "!!(window.before = location.hash)")
		act()
		p.until("location.hash !== before")
		x2, y2, zoom2 := p.view()
		for i, change := range []float64{x2 - x, y2 - y, zoom2 - zoom} {
			if got := int(math.Copysign(min(math.Abs(change)*3, 1), change)); got != want[i] {
				t.Errorf("%s changes the view from %v to %v", name, []float64{x, y, zoom}, []float64{x2, y2, zoom2})
			}
		}
	}
	touch := func(kind input.DispatchTouchEventType, columns ...float64) {
		points := []*input.TouchPoint{}
		for _, x := range columns {
			points = append(points, &input.TouchPoint{X: x, Y: 203})
		}
		_, err := chromedp.Call(p.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: points})
		must(t, err)
	}
	moves("an arrow key", [3]int{0, 1, 0}, func() { p.do(chromedp.KeyEvent(kb.ArrowUp)) })
	moves("the plus key", [3]int{0, 0, 1}, func() { p.do(chromedp.KeyEvent("+")) })
	moves("a drag", [3]int{-1, 0, 0}, func() {
		p.do(chromedp.MouseEvent(chromedp.MousePressed, 100, 200, chromedp.ButtonLeft), chromedp.MouseEvent(chromedp.MouseMoved, 180, 200, chromedp.ButtonLeft),
			chromedp.MouseEvent(chromedp.MouseReleased, 180, 200, chromedp.ButtonLeft))
	})
	moves("a pinch", [3]int{0, 0, -1}, func() {
		touch("touchStart", 80, 280)
		touch("touchMove", 130, 230)
		touch("touchEnd")
	})
	p.shows("intro", "Click a site") // none of that was a click
	p.checkQuiet()
}

func testStreetMap(t *testing.T, browser context.Context) {
	var asked atomic.Int64
	streets := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked.Add(1)
		png.Encode(w, image.NewGray(image.Rect(0, 0, 256, 256)))
	}))
	defer streets.Close()
	s := serverOf(t, "id,lon,lat,range\nwest,179.5,-17,200000\neast,-179.5,-17,0\n")
	var err error
	s.Basemap, err = NewBasemap(streets.URL+"/{z}/{x}/{y}.png", "© <u>Mock</u>, OpenStreetMap")
	must(t, err)
	p := openTab(t, browser, s, 1000, 700)
	if lon, _, zoom := p.view(); math.Abs(lon) < 179.9 || zoom < 6 {
		t.Errorf("the view is at longitude %v and zoom %v", lon, zoom)
	}
	p.do(chromedp.MouseClickXY(668, 350))
	p.says("verdict", "Covered by 1 site.")
	if p.checkQuiet(); asked.Load() > 0 {
		t.Error("the street map was loaded unasked")
	}
	p.do(chromedp.Click("#basemap"))
	p.shows("credit", s.Basemap.Credit)
	p.until(fmt.Sprintf(`document.elementFromPoint(innerWidth - 20, innerHeight - 8).href === %q`, openStreetMapLicence))
	p.until(fmt.Sprintf(`performance.getEntriesByType("resource").some(r => r.name.startsWith(%q))`, streets.URL))
	if p.checkQuiet(streets.URL); asked.Load() == 0 {
		t.Error("the street map was not loaded")
	}
}

func testEmptyAndFailing(t *testing.T, browser context.Context) {
	p := openTab(t, browser, serverOf(t, "x,y,range\n"), 800, 600)
	p.shows("empty", "no sites")
	p.checkQuiet()

	s := serverOf(t, lattice())
	var down atomic.Bool
	p = openTab(t, browser, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if down.Load() && strings.HasPrefix(r.URL.Path, "/api/bfs") {
			panic(http.ErrAbortHandler)
		}
		s.ServeHTTP(w, r)
	}), 800, 600)
	p.do(chromedp.SendKeys("#find-id", "s9x"+kb.Enter))
	p.shows("error", `No site has the id "s9x"`)
	down.Store(true)
	p.do(chromedp.SendKeys("#find-id", kb.Backspace+kb.Enter))
	p.shows("error", "does not answer")
	down.Store(false)
	p.do(chromedp.Click("#retry"))
	p.shows("reached-of", "of 48 sites")
}
