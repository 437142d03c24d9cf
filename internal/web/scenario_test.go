package web

import (
	"bytes"
	"context"
	"fmt"
	"net/http"
	"net/url"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"
	"weak"

	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/sitefile"
)

// chain is a row of five sites that each hear only their neighbours, and one far beyond.
const chain = "id,x,y,range\na,0,0,10\nb,10,0,10\nc,20,0,10\nd,30,0,10\ne,40,0,10\nfar,58,0,10\n"

func TestEveryRouteAnswersAsAServerOfTheScenariosSites(t *testing.T) {
	s := serverOf(t, chain)
	// The ends stay, so that both servers lay out the same square. The source keeps its
	// number, so that a cache which ignored the scenario would answer wrongly.
	const scenario = "without=d&with=49,0,10&with=30,0,10&without=d"
	other := serverOf(t, call(s, http.MethodGet, "/api/sites?format=csv&"+scenario, "").Body.String())
	for _, path := range []string{
		"/api/map?", "/api/stats?", "/api/site?id=far", "/api/site?near=50,1", "/api/sites?offset=1", "/api/names?box=0,0,1,1",
		"/api/bfs?from=c", "/api/bfs?from=new-1&reverse=true&format=csv", "/api/route?from=c&to=new-1", "/api/route?from=c&to=far&by=distance",
		"/api/reach?from=c&to=far", "/api/cover?point=50,1", "/api/cover?point=50,1&minimal=true", "/api/components?format=csv",
		"/api/spanner?", "/api/spanner?method=greedy&format=csv", "/api/spanner?faults=1", "/api/critical?", "/api/critical?from=c", "/api/choose?count=3",
		"/tiles/0/0/0.png?", "/tiles/1/1/1.png?from=c&layers=sites,critical", "/tiles/0/0/0.png?choose=2&method=greedy",
	} {
		asRead := call(s, http.MethodGet, path, "").Body.String() // first, so that the caches hold it
		got, want := call(s, http.MethodGet, path+"&"+scenario, ""), call(other, http.MethodGet, path, "").Body.String()
		if got.Code != http.StatusOK || got.Body.String() != want || want == asRead {
			t.Errorf("%s: got %d %.200q, want %.200q; as read it is %.200q", path, got.Code, got.Body, want, asRead)
		}
		if again := call(s, http.MethodGet, path, "").Body.String(); again != asRead {
			t.Errorf("%s: the scenario has changed the server", path)
		}
	}
	if got := call(s, http.MethodPost, "/api/reach?"+scenario, `{"queries":[{"from":"c","to":"far"}]}`).Body.String(); !strings.Contains(got, "[true]") {
		t.Errorf("a batch gets %s", got)
	}
}

func TestChangeSaysWhatIsGainedAndLost(t *testing.T) {
	s := serverOf(t, chain)
	ids := func(sites []siteReport) (text string) {
		for _, site := range sites {
			text += site.ID + " "
		}
		return text
	}
	for query, want := range map[string]string{
		"":                                 "- + -> {2 2} <nil>",
		"from=a":                           "- + -> {2 2} &{5 5}",
		"without=b":                        "-a + b -> {2 3} <nil>",
		"without=b&from=a":                 "-c d e + b -> {2 3} &{5 1}",
		"without=b&from=e&reverse=true":    "-a + b -> {2 3} &{5 3}",
		"without=b&with=10,0,10":           "- + b ->new-1  {2 2} <nil>",
		"with=49,0,10&from=new-1":          "- +far ->new-1  {2 1} <nil>",
		"range_scale=2&from=a&max_hops=1":  "- +c -> {2 1} &{2 3}",
		"range_scale=0.5&with=5,0,10":      "-c d e + ->new-1  {2 5} <nil>",
		"without=a&without=far&from=c":     "- + a far -> {2 1} &{5 4}",
		"without=d&with=49,0,10&without=d": "-e +far d ->new-1  {2 2} <nil>",
	} {
		c := get[changeReport](t, s, "/api/change?%s", query)
		var with []siteReport
		for _, added := range c.With {
			with = append(with, added.siteReport)
		}
		got := fmt.Sprintf("-%s +%s %s->%s %v %v", ids(c.Lost.Sites), ids(c.Gained.Sites), ids(c.Without), ids(with), c.Components, c.Reached)
		if strings.ReplaceAll(got, " ", "") != strings.ReplaceAll(want, " ", "") {
			t.Errorf("%s: got %s, want %s", query, got, want)
		}
	}
}

func TestDownloadedSitesAreReadBackAsTheyWere(t *testing.T) {
	for _, c := range []struct{ text, query string }{
		{"id,x,y,range\n\" a,\"\"b\"\"\",0.1,1e-7,1.234\n007,1,2,3\ngone,5,5,5\n# 8,2.5,1,0.3\n", "without=gone&with=0.5,0.25,1.1&range_scale=1.1"},
		{"x,y,range\n0,0,1000\n1100,0,1000\n2200,0,1000\n", "without=0&range_scale=1.1"},
		{"id,lon,lat,range\nnew-1,8,46.7,1800\nb,8.012,46.704,1200\n", "with=8.1,46.7,900,1500&range_scale=0.001"},
		{"id,x,y,range\na,0,0,1\n", "without=a"},
	} {
		s := serverOf(t, c.text)
		want := get[sitesReport](t, s, "/api/sites?%s", c.query)
		opts := sitefile.Options{}
		if get[mapReport](t, s, "/api/map?%s", c.query).Heights {
			opts.Z = "z"
		}
		for _, format := range export.FormatNames(export.Layer) {
			if want.Count == 0 && format != "csv" {
				continue
			}
			body := call(s, http.MethodGet, "/api/sites?format="+format+"&"+c.query, "").Body.Bytes()
			file, err := sitefile.Read(t.Context(), bytes.NewReader(body), "sites."+format, opts)
			if err != nil || len(file.Sites) != want.Count || file.Layout.Geographic != s.Graph.Geographic() {
				t.Errorf("%s as %s: %v\n%.300q", c.query, format, err, body)
				continue
			}
			for i, site := range want.Sites {
				got, at := file.Sites[i], append(site.Position, 0)
				if got.X != at[0] || got.Y != at[1] || got.Z != at[2] || got.Range != site.Range || file.IDs.At(i) != site.ID {
					t.Errorf("%s as %s: %+v comes back as %q, %+v", c.query, format, site, file.IDs.At(i), got)
				}
			}
		}
	}
}

func TestBadScenarios(t *testing.T) {
	s := serverOf(t, chain)
	for query, c := range map[string]struct {
		status int
		words  string
	}{
		"without=fat":                       {404, `without: no site has the id "fat": the closest is "far"`},
		"without=a&from=a":                  {404, "put it back"},
		"without=new-1&with=0,0,1":          {404, "without: no site"},
		"with=1,2":                          {400, "x,y,range"},
		"with=1,2,NaN":                      {400, "x,y,range"},
		"with=0,0,1&with=1,2,-3":            {400, "number 2: the range -3"},
		"range_scale=0":                     {400, "above 0"},
		"range_scale=1&range_scale=2":       {400, "only once"},
		"range_scale=1e100":                 {400, `the range of "a"`},
		"range_scale=1e-200":                {400, "range scale"},
		strings.Repeat("with=0,0,1&", 1001): {400, "at most 1000"},
	} {
		t.Run(url.PathEscape(query[:min(len(query), 30)]), func(t *testing.T) {
			checkProblem(t, call(s, http.MethodGet, "/api/change?"+query, ""), c.status, c.words)
		})
	}
}

func TestAScenarioMayLeaveNoSites(t *testing.T) {
	s := serverOf(t, "id,x,y,range\na,0,0,1\n")
	for _, path := range []string{"/api/map?", "/api/change?", "/api/choose?", "/api/critical?", "/api/names?box=0,0,1,1", "/tiles/0/0/0.png?choose=1&layers=sites,ranges,spanner,critical"} {
		if w := call(s, http.MethodGet, path+"&without=a", ""); w.Code != http.StatusOK {
			t.Errorf("%s: %d %s", path, w.Code, w.Body)
		}
	}
}

func TestScenariosAreForgotten(t *testing.T) {
	s := serverOf(t, chain)
	s.worlds.budget = 3 * (entryBytes + s.base.bytes() + bytesPerSite)
	for i := range 20 {
		get[changeReport](t, s, "/api/change?with=%d,0,1", i)
	}
	if len(s.worlds.entries) != 3 || len(s.inUse.inside) != 0 {
		t.Errorf("%d scenarios are kept, and %d in use", len(s.worlds.entries), len(s.inUse.inside))
	}
	for i := range mostWorlds {
		must(t, s.inUse.enter(t.Context(), digest{byte(i)}))
	}
	get[changeReport](t, s, "/api/change")
	s.timeout = time.Millisecond
	checkProblem(t, call(s, http.MethodGet, "/api/change?with=19,0,1", ""), 503, "too long")
}

func TestCachedAnswersDoNotKeepAScenarioAlive(t *testing.T) {
	s := serverOf(t, chain)
	s.worlds.budget = 0
	for _, path := range []string{
		"/api/stats?", "/api/change?from=a", "/api/bfs?from=a&reverse=true", "/api/spanner?method=greedy", "/api/spanner?faults=1",
		"/tiles/0/0/0.png?choose=1&layers=spanner,critical",
	} {
		if w := call(s, http.MethodGet, path+"&without=c", ""); w.Code != http.StatusOK {
			t.Fatalf("%s: %d %s", path, w.Code, w.Body)
		}
	}
	var net weak.Pointer[network.Network]
	for _, e := range s.worlds.entries {
		net = weak.Make(network.OfGraph(e.value.Graph))
	}
	if net.Value() == nil {
		t.Fatal("the latest scenario is not kept")
	}
	get[changeReport](t, s, "/api/change?without=d")
	for try := 0; net.Value() != nil; try++ { // pools let go only after some collections
		if runtime.GC(); try == 20 {
			t.Fatal("the network of a dropped scenario is still in memory")
		}
	}
	runtime.KeepAlive(s)
}

func TestSharedGateLimitsKeysAndNotClients(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, entered := newSharedGate[string](1), make(chan error, 1)
		must(t, g.enter(t.Context(), "a"))
		must(t, g.enter(t.Context(), "a"))
		go func() { entered <- g.enter(context.Background(), "b") }()
		for left := range 2 {
			g.leave("a")
			if synctest.Wait(); len(entered) != left {
				t.Fatalf("after %d of 2 have left, %d others have entered", left+1, len(entered))
			}
		}
	})
}
