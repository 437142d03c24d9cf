package web

import (
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// markedChain is chain with markup for the id of its middle site.
var markedChain = strings.Replace(chain, "\nc,", "\n"+markup+",", 1)

const redRings = "r === 0xc2 && g === 0x10 && b === 0x3f"

// click waits for the page to settle after it.
func (p *tab) click(selector string) {
	p.Helper()
	p.do(chromedp.Click(selector))
}

// enter replaces the text of a field.
func (p *tab) enter(selector, text string) {
	p.Helper()
	evaluate[bool](p, "(e => (e.focus(), e.select(), true))(document.querySelector("+strconv.Quote(selector)+"))")
	p.do(chromedp.KeyEvent(text + kb.Enter))
}

func (p *tab) inURL(text string) {
	p.Helper()
	p.until("location.hash.includes(" + strconv.Quote(text) + ")")
}

// downloads wants some text in the file that a row of download controls links to.
func (p *tab) downloads(s *Server, row, want string) {
	p.Helper()
	path := "/" + evaluate[string](p, `document.querySelector("#`+row+`-download a").getAttribute("href")`)
	if got := call(s, http.MethodGet, path, "").Body.String(); !strings.Contains(got, want) {
		p.Errorf("%s gives %q, without %q", path, got, want)
	}
}

func (p *tab) checkNoMarkup() {
	p.Helper()
	if n := evaluate[int](p, `document.querySelectorAll("img[onerror]").length`); n > 0 {
		p.Errorf("%d elements came from ids", n)
	}
}

func testWhatIf(t *testing.T, browser context.Context) {
	s := serverOf(t, markedChain)
	p := openTab(t, browser, s, 1000, 700)
	p.click("#tool-fail")
	p.shows("banner", "Click the site that fails")
	p.do(chromedp.MouseClickXY(p.pixel(s, 20, 0)))
	p.says("lost-count", "2 sites lost:")
	p.says("lost-sites", "de")
	p.shows("failed", markup)

	p.click("#tool-add")
	p.do(chromedp.MouseClickXY(p.pixel(s, 20, 8)))
	p.shows("relays", "new-1")
	p.shows("relays", "No site reaches it")
	p.shows("figures", "Components2 → 4")
	x, y := p.pixel(s, 20, 8)
	x2, y2 := p.pixel(s, 20, 3)
	p.do(chromedp.MouseEvent(chromedp.MousePressed, x, y, chromedp.ButtonLeft), chromedp.MouseEvent(chromedp.MouseMoved, x2, y2, chromedp.ButtonLeft),
		chromedp.MouseEvent(chromedp.MouseReleased, x2, y2, chromedp.ButtonLeft))
	p.inURL("with=20,3,10")
	p.enter("#range-scale", "1.1")
	p.shows("unchanged", "No other site")
	p.enter("#relays input", "2")
	p.inURL("with=20,3,2&range_scale=1.1")
	p.shows("relays", "It reaches no site")
	for range 2 { // the URL holds it all
		p.says("banner-text", "What if: 2 sites lost")
		p.downloads(s, "scenario", "far,58,0,11\nnew-1,20,3,2.2\n")
		p.do(chromedp.Reload())
	}
	p.click("#undo")
	p.shows("unchanged", "No other site")

	p.do(chromedp.MouseClickXY(p.pixel(s, 0, 0)))
	p.shows("reached-of", "of 6 sites")
	p.do(chromedp.MouseClickXY(p.pixel(s, 20, 3)))
	p.says("verdict", "Reached in 2 hops.")
	p.click("#fail-to")
	p.says("lost-how", "no longer reached from a")
	p.click("#failed button")
	p.shows("figures", "Reached5")
	p.do(chromedp.SendKeys("#scale-slider", kb.End))
	p.says("gained-sites", "far")
	p.click("#fail-from")
	p.shows("intro", "Click a site")
	p.shows("failed", "a")
	p.click("#reset")
	p.until(`!location.hash.includes("with") && document.getElementById("banner").hidden`)
	p.do(chromedp.KeyEvent("z", chromedp.KeyModifiers(kb.ModifierCtrl)))
	p.inURL("without=a&range_scale=3")
	p.checkNoMarkup()
	p.checkQuiet()
}

func testWhatIfByTouch(t *testing.T, browser context.Context) {
	s := serverOf(t, markedChain)
	p := openTab(t, browser, s, 360, 700)
	touch := func(path ...[2]float64) {
		kind := input.DispatchTouchEventType("touchStart")
		for _, at := range path {
			x, y := p.pixel(s, at[0], at[1])
			_, err := chromedp.Call(p.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: []*input.TouchPoint{{X: x, Y: y}}})
			must(t, err)
			kind = "touchMove"
		}
		_, err := chromedp.Call(p.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: "touchEnd", TouchPoints: []*input.TouchPoint{}})
		must(t, err)
	}
	p.click("#tool-add")
	touch([2]float64{49, 15})
	p.says("banner-text", "What if: no site lost or gained")
	touch([2]float64{49, 15}, [2]float64{49, 0})
	p.says("banner-text", "What if: 1 site gained")
	p.click("#tool-fail")
	touch([2]float64{20, 0})
	p.says("banner-text", "What if: 2 sites lost, 1 site gained")
	if width := evaluate[int](p, `document.getElementById("panel").scrollWidth`); width > 360 {
		t.Errorf("the panel is %d pixels wide on a phone", width)
	}
	p.click("#banner-button")
	p.says("banner-text", "What if: 1 site gained")
	p.click("#relays button")
	p.until(`document.getElementById("banner").hidden`)
	p.checkQuiet()

	for link, words := range map[string]string{"without=nobody": `no site has the id "nobody"`, "with=1,x": "x,y,range", "with=0,0,-1": "negative"} {
		evaluate[string](p, "location.hash = "+strconv.Quote(link))
		p.shows("error", words)
		p.until(`!location.hash.includes("with") && document.getElementById("banner").hidden`)
	}
}

func testCriticalAndChosen(t *testing.T, browser context.Context) {
	s := serverOf(t, markedChain)
	p := openTab(t, browser, s, 1000, 700)
	p.until(painted(redRings) + " === 0")
	p.click("#critical summary")
	p.says("critical-count", "3 critical sites.")
	p.shows("critical-sites", markup+"cuts off 2")
	p.until(painted(redRings) + " > 20")
	p.downloads(s, "critical", "\nb,1\n")
	p.do(chromedp.MouseClickXY(p.pixel(s, 0, 0)))
	p.shows("critical-sites", "bcuts off 3")
	p.click("#critical-sites li:first-child button:first-child")
	p.inURL("at=10,0,")
	p.click("#critical-sites li:first-child button:last-child")
	p.says("lost-count", "3 sites lost:")
	p.says("critical-count", "No critical site.")
	p.click("#undo")

	p.click("#choose summary")
	p.enter("#choose-count", "1")
	p.says("choice-count", "1 site reaches 3 of 6")
	p.do(chromedp.SendKeys("#choose-hops", kb.ArrowDown))
	p.click("#zoom-fit")
	p.inURL("at=29,0,")
	p.inURL("critical=true&choose=1&choose_hops=2")
	for range 2 {
		p.says("chosen-sites", markup)
		p.says("unreached-sites", "far")
		p.says("critical-count", "3 critical sites.")
		p.until(painted("r === 0xd5 && g === 0x5e && b === 0") + " > 10")
		p.downloads(s, "choice", ",5\n")
		p.do(chromedp.Reload())
	}
	p.enter("#choose-count", kb.Backspace)
	p.says("choice-count", "2 sites reach 6 of 6")
	p.click("#choice-clear")
	p.click("#critical summary")
	p.until(`!/choose|critical/.test(location.hash)`)
	p.until(painted(redRings) + " === 0")
	p.checkNoMarkup()
	p.checkQuiet()
}

func testNamesAndKinds(t *testing.T, browser context.Context) {
	s := serverOf(t, generated(t, "uniform", 400, 20))
	p := openTab(t, browser, s, 1000, 700)
	evaluate[bool](p, `{
		const canvas = CanvasRenderingContext2D.prototype, { fillText, scale } = canvas;
		canvas.scale = function (...args) { window.written = []; scale.apply(this, args); }; // once in each frame
		canvas.fillText = function (text, ...args) { written.push(text); fillText.call(this, text, ...args); };
		true }`)
	p.do(chromedp.SendKeys("#find-id", "7"+kb.Enter))
	p.until(`window.written?.join() === "7"`) // too many are in view to name the others
	p.click("#zoom-in")
	p.click("#zoom-in")
	p.until(`written.length > 5`)
	p.click("#layer-names")
	p.until(`written.length === 0`)
	p.inURL("names=false")

	p.click("#clear-from")
	for _, query := range []string{"method=greedy", "faults=1"} {
		p.do(chromedp.SendKeys("#kind", kb.ArrowDown))
		p.inURL(query)
		edges := get[spannerReport](t, s, "/api/spanner?%s", query).Edges
		p.until(fmt.Sprintf(`document.getElementById("edge-count").textContent.replace(",", "") === "%d edges"`, edges))
		p.until(fmt.Sprintf(`document.getElementById("download").href.includes(%q)`, query))
		p.until(fmt.Sprintf(`performance.getEntriesByType("resource").some(r => r.name.includes(".png") && r.name.includes(%q))`, query))
	}
	p.checkQuiet()
}
