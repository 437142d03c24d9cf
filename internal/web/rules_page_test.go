package web

import (
	"context"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/earshot-graph/earshot"
)

func testRules(t *testing.T, browser context.Context) {
	s := under(t, serverOf(t, ring), earshot.TwoWay, "b", "weak")
	p := openTab(t, browser, s, 1000, 700)
	p.shows("rule-meaning", "each is in the other's range")
	p.shows("client-key", "5 relays2 clients")
	p.says("summary", "7 sites · 14 links")
	p.says("edge-count", "of the relays")
	p.click("#critical summary")
	p.says("critical-count", "Select a site first.")
	p.enter("#find-id", "a")
	p.says("reached", "5")
	p.says("critical-count", "2 critical sites.")
	p.do(chromedp.SendKeys("#link-rule", kb.ArrowDown))
	p.inURL("link_rule=overlap")
	p.do(chromedp.Reload())
	p.says("reached", "7")
	p.shows("rule-meaning", "ranges meet")
	p.enter("#find-id", "weak")
	p.says("from-range", "client, range 1")
	p.click("#fail-from")
	p.says("flags", "--link-rule overlap --relays relays=1")
	p.downloads(s, "scenario", "range,relays\na,0,0,10,1\nb,10,0,10,0\n")
	p.click("#all-relay")
	p.inURL("all_relay=true")
	p.shows("edge-count", "edges")
	p.checkQuiet()
}

func testHopLimit(t *testing.T, browser context.Context) {
	p := openTab(t, browser, serverOf(t, ring), 1000, 700)
	p.enter("#find-id", "a")
	p.says("hops-text", "no hop limit")
	p.do(chromedp.SendKeys("#hops", kb.Home+kb.End))
	p.says("hops-text", "within 3 hops")
	p.click("#critical summary")
	p.shows("critical-how", "from a within 3 hops")
	p.says("critical-count", "2 critical sites.")
	p.enter("#find-id", "b")
	p.click("#fail-from")
	p.shows("critical-unlimited", "Select a site")
	p.enter("#find-id", "a")
	p.says("lost-sites", "weak")
	p.click("#choose summary")
	p.do(chromedp.SendKeys("#choose-hops", kb.End))
	p.enter("#choose-count", "1")
	p.enter("#hop-limit", "1")
	p.shows("choice-limit", "counts for 1 hop")
	p.says("choice-count", "1 site reaches 3 of 6")
	p.enter("#find-id", "a")
	p.click("#lift")
	p.shows("unchanged", "No other site")
	p.until(`!location.hash.includes("&hops=")`)
	p.checkQuiet()
}

func testUnitsRedoAndFinding(t *testing.T, browser context.Context) {
	s := serverOf(t, "id,lon,lat,range\nSiren #06 on Main Street,8,46,900\nSiren #07,8.01,46,900\n")
	p := openTab(t, browser, s, 1000, 700)
	p.enter("#find-id", "Siren #06")
	p.says("found-sites", "Siren #06 on Main Street")
	p.click("#found-sites button")
	p.says("from-id", "Siren #06 on Main Street")

	p.click("#tool-add")
	p.do(chromedp.MouseClickXY(700, 200))
	p.enter("#relays input", "3 furlongs")
	p.shows("relays", "is not a range")
	p.enter("#relays input", "1.5 mi")
	p.inURL(",2414.016")
	p.until(`(e => e.value === "2414.016" && e.scrollWidth <= e.clientWidth)(document.querySelector("#relays input"))`)
	p.click("#undo")
	p.inURL(",900")
	p.do(chromedp.KeyEvent("Z", chromedp.KeyModifiers(kb.ModifierCtrl|kb.ModifierShift)))
	p.inURL(",2414.016")
}
