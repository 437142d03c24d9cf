package web

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
)

const oneWay = "id,x,y,range\nA,0,0,1\nC,1,0,1\nB,2,0,2\n=far,9,0,0\n"

func TestDocuments(t *testing.T) {
	s := serverOf(t, oneWay)
	for path, want := range map[string]string{
		"/api/site?id=B":                       `{"id":"B","position":[2,0],"range":2,"component":0,"relays":true}`,
		"/api/site?near=7,3":                   `{"id":"=far","position":[9,0],"range":0,"component":1,"relays":true}`,
		"/api/bfs?from=A":                      `{"reached":3,"depth":2,"levels":[1,1,1],"sites":[{"id":"A","hops":0,"parent":null},{"id":"C","hops":1,"parent":"A"},{"id":"B","hops":2,"parent":"C"}],"formats":["csv",`,
		"/api/bfs?from=A&offset=1&limit=1":     `{"reached":3,"depth":2,"levels":[1,1,1],"sites":[{"id":"C","hops":1,"parent":"A"}],`,
		"/api/route?from=B&point=-0.5,0":       `{"reachable":true,"hops":2,"length":2.5,"sites":[{"id":"B","position":[2,0],"range":2,"component":0,"relays":true,"distance":0},{"id":"A",`,
		"/api/route?from=A&to=B&by=distance":   `{"reachable":true,"hops":2,"length":2,`,
		"/api/route?from=A&to=%3Dfar":          `{"reachable":false,"hops":null,"length":null,"sites":[],`,
		"/api/route?from=A&to=B&sample=1":      `{"reachable":true,"hops":2,"length":2,"sites":[{"id":"A","position":[0,0],"range":1,"component":0,"relays":true,"distance":0},{"id":"B",`,
		"/api/reach?from=A&point=4,0":          `{"reachable":true}`,
		"/api/cover?point=1.25,0":              `{"count":2,"sites":[{"id":"C","position":[1,0],"range":1,"component":0,"relays":true,"distance":0.25},{"id":"B",`,
		"/api/cover?point=0.25,0&minimal=true": `{"count":2,"sites":[{"id":"A",`,
		"/api/components":                      `{"count":2,"sizes":[3,1],`,
		"/api/spanner?t=inf":                   `{"edges":4,`,
		"/api/stats":                           "{\n  \"sites\": 4,\n  \"positions\": 4,\n  \"links\": 5,",

		"/api/bfs?from=A&max_hops=1&format=csv": "id,hops,parent\nA,0,\nC,1,A\n$",
		"/api/route?from=B&to=A&format=tsv":     "id\tdistance\nB\t0\nA\t2\n$",
		"/api/components?format=csv":            "id,component\nA,0\nC,0\nB,0\n'=far,1\n$",
		"/api/spanner?t=inf&format=csv":         "source,target,length\nA,C,1\nC,A,1\nC,B,1\nB,C,1\n$",
	} {
		if w := call(s, http.MethodGet, path, ""); w.Code != http.StatusOK || !strings.HasPrefix(w.Body.String()+"$", want) {
			t.Errorf("%s: got %d %s\nwant %s", path, w.Code, w.Body, want)
		}
	}
}

func TestAnswersAreTheLibrarys(t *testing.T) {
	for _, kind := range []string{"uniform", "stacked", "globe", "oneway"} {
		s, rng := serverOf(t, generated(t, kind, 400, 6)), rand.New(rand.NewPCG(1, 1))
		g := s.Graph
		var queries []string
		var answers []bool
		for range 40 {
			from, to, limit := rng.IntN(g.Len()), rng.IntN(g.Len()), rng.IntN(5)
			tree, err := g.BFS(t.Context(), []int{from})
			must(t, err)
			back, err := g.BFS(t.Context(), []int{from}, earshot.WithReverse(), earshot.WithMaxHops(limit))
			must(t, err)
			found := get[bfsReport](t, s, "/api/bfs?from=%d&reverse=true&max_hops=%d", from, limit)
			if found.Reached != back.Len() || found.Depth != back.Depth() || len(found.Sites) != back.Len() {
				t.Fatalf("%s: %d sites within %d hops reach %d, not %d", kind, back.Len(), limit, from, found.Reached)
			}

			route := get[routeReport](t, s, "/api/route?from=%d&to=%d", from, to)
			if len(route.Sites)-1 != tree.Hops(to) {
				t.Fatalf("%s: the route from %d to %d has %d sites, not %d hops", kind, from, to, len(route.Sites), tree.Hops(to))
			}

			point := earshot.Point{X: g.Site(to).X * 0.999, Y: g.Site(to).Y * 0.999}
			text := strings.ReplaceAll(fmt.Sprint(point.X, ",", point.Y), "+", "")
			covering, fewest := slices.Collect(g.Covering(point)), -1
			for _, p := range covering {
				if hops := tree.Hops(p); hops >= 0 && (fewest < 0 || hops < fewest) {
					fewest = hops
				}
			}
			route = get[routeReport](t, s, "/api/route?from=%d&point=%s", from, text)
			if cover := get[coverReport](t, s, "/api/cover?point=%s", text); cover.Count != len(covering) || len(route.Sites)-1 != fewest {
				t.Fatalf("%s: from %d to %s: %+v and %+v", kind, from, text, route, cover)
			}
			if fewest >= 0 {
				if last, _ := strconv.Atoi(route.Sites[fewest].ID); !slices.Contains(covering, last) {
					t.Fatalf("%s: the route to %s ends at %d, which does not cover it", kind, text, last)
				}
			}
			queries = append(queries, fmt.Sprintf(`{"from":"%d","to":"%d"},{"from":"%[1]d","point":[%[3]s]}`, from, to, text))
			answers = append(answers, tree.Hops(to) >= 0, fewest >= 0)
		}
		got := call(s, http.MethodPost, "/api/reach", `{"queries":[`+strings.Join(queries, ",")+`]}`).Body.String()
		if want := `{"reachable":` + strings.ReplaceAll(fmt.Sprint(answers), " ", ",") + "}\n"; got != want {
			t.Errorf("%s: got %s, want %s", kind, got, want)
		}
	}
}

func TestBadRequests(t *testing.T) {
	s := serverOf(t, oneWay)
	for _, c := range []struct {
		request, body string
		status        int
		words         string
	}{
		{"GET /api/nothing", "", 404, "nothing at"},
		{"GET /api/site?id=Z", "", 404, `id "Z"`},
		{"GET /api/site", "", 400, "either id or near"},
		{"GET /api/stats?x=1", "", 400, `no parameter "x"`},
		{"GET /api/bfs", "", 400, "as from"},
		{"GET /api/bfs?from=A&from=B", "", 400, "only once"},
		{"GET /api/bfs?from=A&maxhops=1", "", 400, "max_hops"},
		{"GET /api/bfs?from=A&max_hops=-1", "", 400, "whole number"},
		{"GET /api/bfs?from=A&reverse=yes", "", 400, "false or true"},
		{"GET /api/bfs?from=A&format=", "", 400, "csv"},
		{"GET /api/bfs?from=%zz", "", 400, "cannot read the query"},
		{"GET /api/route?from=A", "", 400, "either to"},
		{"GET /api/route?from=A&to=%3Dfar&format=csv", "", 404, "no route"},
		{"GET /api/route?from=A&point=1,1&by=distance", "", 400, "by hops"},
		{"GET /api/cover?point=1", "", 400, "x,y"},
		{"GET /api/cover?point=NaN,1", "", 400, "point"},
		{"GET /api/cover?point=1e200,1", "", 400, "1e100"},
		{"GET /api/spanner?t=1", "", 400, "above 1"},
		{"GET /tiles/1/2/0.png", "", 404, "no such tile"},
		{"GET /tiles/-1/0/0.png", "", 404, "no such tile"},
		{"GET /tiles/99/0/0.png", "", 404, "no such tile"},
		{"GET /tiles/0/0/0.jpg", "", 404, "no such tile"},
		{"GET /tiles/0/0/0.png?layers=roads", "", 400, `layer "roads"`},
		{"DELETE /api/site?id=A", "", 405, "GET"},
		{"POST /api/bfs", "", 405, "GET"},
		{"POST /api/reach", "", 400, "one JSON object"},
		{"POST /api/reach", `{"queries":[]} {}`, 400, "one JSON object"},
		{"POST /api/reach", `{"queries":[{"from":0,"to":1}]}`, 400, "ids as strings"},
		{"POST /api/reach", `{"queries":[{"from":"A","point":[null,1]}]}`, 400, "null"},
		{"POST /api/reach", `{"queries":[{"from":"A","to":"B"},{"from":"A","to":"Z"}]}`, 404, `queries[1]: no site has the id "Z"`},
		{"POST /api/reach", `{"queries":[` + strings.Repeat(" ", mostBody), 413, "split"},
	} {
		t.Run(c.request, func(t *testing.T) {
			method, path, _ := strings.Cut(c.request, " ")
			checkProblem(t, call(s, method, path, c.body), c.status, c.words)
		})
	}
}

func TestEachTileParameterChangesThePicture(t *testing.T) {
	s, seen := serverOf(t, generated(t, "uniform", 500, 8)), map[string]string{}
	for _, query := range []string{"", "t=3", "layers=", "layers=sites", "layers=ranges", "layers=spanner", "layers=sites,components",
		"from=1", "from=2", "from=1&reverse=true", "from=1&max_hops=2", "method=greedy", "faults=1", "layers=critical", "layers=critical&from=1",
		"choose=5", "choose=5&hops=2", "choose=all", "range_scale=0.9"} {
		w := call(s, http.MethodGet, "/tiles/2/1/1.png?"+query, "")
		if other, same := seen[w.Body.String()]; same || w.Header().Get("Content-Type") != "image/png" {
			t.Errorf("%q gives %s, the same as %q: %v", query, w.Header().Get("Content-Type"), other, same)
		}
		seen[w.Body.String()] = query
	}
}
