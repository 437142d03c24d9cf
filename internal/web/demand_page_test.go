package web

import (
	"context"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/sitefile"
)

func example(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join("../../examples", name))
	must(t, err)
	return string(text)
}

// withDemand serves the sites of s with a demand that has a column of people.
func withDemand(t *testing.T, s *Server, name, text string, spacing float64) *Server {
	t.Helper()
	rows, err := sitefile.ReadPoints(t.Context(), strings.NewReader(text), name, "people", sitefile.Options{KeepIDs: true, KeepPolygons: true})
	must(t, err)
	config := s.Config
	config.Demand, err = ask.NewDemand(rows, spacing)
	must(t, err)
	s, err = New(t.Context(), config)
	must(t, err)
	return s
}

// atBothWidths does a job on a desktop and on a phone.
func atBothWidths(t *testing.T, browser context.Context, s *Server, job func(*tab)) {
	for _, width := range []int64{1200, 360} {
		p := openTab(t, browser, s, width, 760)
		job(p)
		if evaluate[bool](p, `(e => e.scrollWidth > e.clientWidth)(document.getElementById("panel"))`) {
			t.Errorf("the panel scrolls sideways in a window of %d pixels", width)
		}
		p.checkQuiet()
	}
}

// scenario waits for the URL to hold some added sites, and returns them as a query.
func (p *tab) scenario(added int) url.Values {
	p.Helper()
	p.until(fmt.Sprintf(`location.hash.split("with=").length === %d`, added+1))
	fields, err := url.ParseQuery(evaluate[string](p, "location.hash.slice(1)"))
	must(p.T, err)
	return url.Values{"with": fields["with"]}
}

// dragAway drags an added site on the Earth to the corner of the map.
func (p *tab) dragAway(site string) {
	p.Helper()
	at := evaluate[[]float64](p, `(([lon, lat], [midLon, midLat, zoom], box) => {
		const [scale, down] = [256 * 2 ** zoom, (lat) => -Math.atanh(Math.sin(lat * Math.PI / 180)) / (2 * Math.PI)];
		return [box.x + box.width / 2 + scale * (lon - midLon) / 360, box.y + box.height / 2 + scale * (down(lat) - down(midLat)), box.x + 30, box.bottom - 50];
	})([`+site+`], new URLSearchParams(location.hash.slice(1)).get("at").split(","), document.getElementById("map").getBoundingClientRect())`)
	mouse := func(kind input.DispatchMouseEventType, at []float64) chromedp.Action[chromedp.Void] {
		return chromedp.MouseEvent(kind, at[0], at[1], chromedp.ButtonLeft)
	}
	p.do(mouse(chromedp.MousePressed, at), mouse(chromedp.MouseMoved, at[2:]), mouse(chromedp.MouseReleased, at[2:]))
	p.until(`!location.hash.includes("` + site + `")`)
}

func testPlanner(t *testing.T, browser context.Context) {
	s := withDemand(t, serverOf(t, example(t, "sirens.csv")), "districts.geojson", example(t, "districts.geojson"), 200)
	covered := func(query string) float64 { return get[coverageReport](t, s, "/api/coverage?%s", query).Covered }
	today := covered("")
	atBothWidths(t, browser, s, func(p *tab) {
		p.says("covered-of", words.Amount(today)+" of 21,890 people, by all sites")
		p.click("#place summary")
		p.enter("#place-range", "1.2 km")
		proposal := p.scenario(3)
		planned := covered(proposal.Encode())
		p.says("placed", "Placed 3 new sites. Newly covered: "+words.Amount(planned-today)+" people.")
		p.says("banner-text", "What if: cover gained for "+words.Amount(planned-today)+" people")
		p.says("covered-share", fmt.Sprintf("%.3g%%", planned/218.9))
		p.until(`[...document.querySelectorAll("#relays p")].every((warning) => warning.textContent === "")`)

		p.dragAway(proposal.Get("with"))
		p.shows("covered-of", words.Amount(covered(p.scenario(3).Encode()))+" of")
		p.says("placed", "")
		p.click("#banner-button")
		p.shows("covered-of", words.Amount(planned)+" of")
		p.downloads(s, "scenario", "new-1,"+proposal.Get("with"))
		p.downloads(s, "gaps", "id,share\nD")
		p.downloads(s, "area", "POLYGON")
		p.click("#undo")
		p.shows("covered-of", words.Amount(today)+" of")

		p.click("#critical summary")
		worst := get[criticalReport](t, s, "/api/critical?demand=true").Sites[0]
		p.shows("critical-sites", worst.ID+words.Amount(worst.CutOff)+" people")
		p.click("#critical-sites li:first-child button:last-child")
		p.says("demand-lost", "cover lost for "+words.Amount(worst.CutOff)+" people")
		p.click("#choose summary")
		p.click("#choose-go")
		p.shows("choice-count", "of 21,890 people")
		p.shows("covered-of", "by 3 chosen sites")
		p.until(`["area", "gaps", "cut-off"].every((row) => document.getElementById(row + "-download").hidden)`)
		p.enter("#find-id", "Depot")
		p.enter("#hop-limit", "1")
		p.says("covered-of", words.Amount(math.Round(covered("from=Depot&max_hops=1")))+" of 21,890 people, from Depot within 1 hop")
		p.click("#count-all")
		p.shows("covered-of", "by 3 chosen sites")
	})
}

func testFirstSites(t *testing.T, browser context.Context) {
	p := openTab(t, browser, withDemand(t, serverOf(t, "x,y,range\n"), "homes.csv", "x,y,people\n500,0,3\n900,0,1\n", 0), 1000, 700)
	p.says("covered-share", "0%")
	p.click("#place summary")
	p.enter("#place-range", "far")
	p.shows("placed", "is not a range")
	p.enter("#place-range", "10")
	p.says("placed", "Placed 2 new sites. Newly covered: 4 people. No more are needed.")
	p.says("covered-share", "100%")
	p.click("#place-go")
	p.shows("placed", "No new site is needed")
	p.checkQuiet()
}

func testFeet(t *testing.T, browser context.Context) {
	s := serverOf(t, "x,y,range\n0,0,4000\n")
	s.Unit = "ftUS"
	p := openTab(t, browser, withDemand(t, s, "homes.csv", "x,y,people\n9000,0,3\n", 0), 1000, 700)
	p.shows("scale", "0 ft")
	p.click("#place summary")
	p.enter("#place-range", "1 mi")
	p.until(`location.hash.includes(",5279.98944")`)
	p.enter("#relays input", "900ft")
	p.until(`location.hash.endsWith(",900")`)
	p.checkQuiet()
}

func testOrganiser(t *testing.T, browser context.Context) {
	mesh := strings.Replace(example(t, "mesh.csv"), "id,name,", "node,id,", 1)
	var clients []string
	for line := range strings.Lines(mesh) {
		if fields := strings.Split(line, ","); strings.HasPrefix(fields[2], "CLIENT") {
			clients = append(clients, fields[1])
		}
	}
	s := under(t, serverOf(t, mesh), earshot.TwoWay, clients...)
	atBothWidths(t, browser, s, func(p *tab) {
		p.click("#place summary")
		p.shows("place-how", "First select the site")
		p.enter("#find-id", "Rep-2")
		p.enter("#hop-limit", "3")
		p.says("reached", "75")
		p.downloads(s, "cut-off", call(s, http.MethodGet, "/api/bfs?from=Rep-2&max_hops=3&unreached=true&format=csv", "").Body.String())
		p.until(`!document.getElementById("cut-off-download").hidden`)
		p.click("#zoom-fit")
		p.enter("#place-count", "2")
		proposal := p.scenario(2)
		gained := get[changeReport](t, s, "/api/change?from=Rep-2&max_hops=3&%s", proposal.Encode()).Gained.Count
		p.says("placed", fmt.Sprintf("Placed 2 new sites. Newly reached: %d sites.", gained))
		p.says("gained-count", fmt.Sprintf("%d sites gained:", gained))
		p.dragAway(proposal.Get("with"))
		p.shows("relays", "It has no link")
		p.click("#banner-button")
		p.says("gained-count", fmt.Sprintf("%d sites gained:", gained))
		p.downloads(s, "scenario", "new-1,"+proposal.Get("with")+",1\n")
		p.inURL(",9000") // the range of the selected site
		p.downloads(s, "area", "POLYGON")
	})
}
