package web

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
)

func TestPlanningDocuments(t *testing.T) {
	s := serverOf(t, chain)
	for path, want := range map[string]string{
		"/api/critical?limit=1":                        `{"count":3,"sites":[{"id":"c","position":[20,0],"range":10,"component":0,"relays":true,"cut_off":2}],"formats":["csv",`,
		"/api/critical?from=b&format=csv":              "id,cut_off\nb,4\nc,2\nd,1\n$",
		"/api/critical?from=e&reverse=true&format=csv": "id,cut_off\ne,4\nd,3\nc,2\nb,1\n$",
		"/api/choose?count=1&hops=2":                   `{"chosen":1,"reached":5,"demand":6,"bound":5,"optimal":true,"sites":[{"id":"c","position":[20,0],"range":10,"component":0,"relays":true,"added":5}],"unreached":{"count":1,"sites":[{"id":"far",`,
		"/api/choose?hops=2&format=csv":                "id,added\nc,5\nfar,1\n$",
		"/api/choose?count=0&limit=0":                  `{"chosen":0,"reached":0,"demand":6,"bound":0,"optimal":true,"sites":[],"unreached":{"count":6,`,
		"/api/choose?hops=inf&limit=0":                 `{"chosen":2,"reached":6,`,
		"/api/sites?offset=5":                          `{"count":6,"sites":[{"id":"far",`,
		"/api/names?box=0,0,1,1&limit=5":               `{"crowded":true,"sites":[]}`,
		"/api/names?box=0.6,0,1,1&with=58,0,1":         `{"crowded":false,"sites":[{"id":"far","position":[58,0],"range":10,"component":1,"relays":true,"stacked":2}]}`,
	} {
		if w := call(s, http.MethodGet, path, ""); w.Code != http.StatusOK || !strings.HasPrefix(w.Body.String()+"$", want) {
			t.Errorf("%s: got %d %s\nwant %s", path, w.Code, w.Body, want)
		}
	}
	for path, words := range map[string]string{
		"/api/choose?count=-1": "or all", "/api/choose?hops=0": "or inf", "/api/critical?reverse=true": `no parameter "reverse"`, "/api/names": "left,top",
		"/api/spanner?method=yao": "shadow or greedy", "/api/spanner?faults=17": "0 to 16", "/tiles/0/0/0.png?method=greedy&faults=1": "cannot allow for faults",
	} {
		checkProblem(t, call(s, http.MethodGet, path, ""), 400, words)
	}
}

func TestNamesAcrossTheAntimeridian(t *testing.T) {
	s := serverOf(t, "id,lon,lat,range\nwest,179.5,0,200000\neast,-179.5,0,200000\nmiddle,0,0,200000\n")
	for box, want := range map[string]int{"0.9,0,1.1,1": 2, "-0.1,0,0.1,1": 2, "-7,0,9,1": 3, "0.4,0,0.6,1": 1, "0,0,1,0.4": 0} {
		if got := get[namesReport](t, s, "/api/names?box=%s", box); len(got.Sites) != want {
			t.Errorf("%s holds %+v", box, got)
		}
	}
}

func TestSpannerKindsAreTheLibrarys(t *testing.T) {
	s := serverOf(t, generated(t, "stacked", 300, 30))
	for query, option := range map[string]earshot.SpannerOption{"method=greedy": earshot.WithMethod(earshot.Greedy), "faults=2": earshot.WithFaults(2)} {
		spanner, err := s.Graph.Spanner(t.Context(), 1.5, option)
		must(t, err)
		listed, rows := get[spannerReport](t, s, "/api/spanner?%s", query).Edges, strings.Count(call(s, http.MethodGet, "/api/spanner?format=csv&"+query, "").Body.String(), "\n")-1
		if want := spanner.Len(); listed != want || int64(rows) != want || want == s.baseEdges.Len() {
			t.Errorf("%s: %d edges and %d rows, want %d", query, listed, rows, want)
		}
	}
}

func TestUnreachedIsWhatTheChoiceLeaves(t *testing.T) {
	for _, kind := range []string{"uniform", "stacked", "globe", "oneway"} {
		s := serverOf(t, generated(t, kind, 200, 6))
		for hops := 1; hops <= 2; hops++ {
			if c := get[choiceReport](t, s, "/api/choose?count=3&hops=%d", hops); fmt.Sprint(c.Demand-c.Reached) != fmt.Sprint(c.Unreached.Count) {
				t.Errorf("%s: %v of %v are reached, and %d are not", kind, c.Reached, c.Demand, c.Unreached.Count)
			}
		}
	}
}
