package web

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
)

// under serves the sites of s under a rule, with some of them as clients.
func under(t *testing.T, s *Server, link earshot.LinkRule, clients ...string) *Server {
	t.Helper()
	rules := earshot.Rules{Link: link}
	for site := range s.Graph.Len() {
		rules.Relays = append(rules.Relays, !slices.Contains(clients, s.IDs.At(site)))
	}
	g, err := s.Graph.WithRules(rules)
	must(t, err)
	other, err := New(t.Context(), Config{Graph: g, IDs: s.IDs, Name: s.Name})
	must(t, err)
	return other
}

// ring has two ways from a to c: one of two hops through b, and one of three through d and e.
const ring = "id,x,y,range\na,0,0,10\nb,10,0,10\nc,20,0,10\nd,5,8,10\ne,15,8,10\nweak,28,0,1\nfar,-15,0,6\n"

func TestRulesInARequestAnswerAsAServerOfThoseRules(t *testing.T) {
	plain := serverOf(t, ring)
	mesh := under(t, plain, earshot.TwoWay, "b", "weak")
	for _, c := range []struct {
		asked, want *Server
		rules       string
	}{
		{plain, under(t, plain, earshot.TwoWay), "link_rule=two-way"},
		{plain, under(t, plain, earshot.Overlap), "link_rule=overlap&all_relay=true"},
		{mesh, under(t, plain, earshot.Overlap, "b", "weak"), "link_rule=overlap"},
		{mesh, under(t, plain, earshot.TwoWay), "all_relay=true"},
		{mesh, plain, "link_rule=one-way&all_relay=true"},
	} {
		for _, path := range []string{
			"/api/map?", "/api/stats?", "/api/sites?", "/api/sites?format=csv&", "/api/bfs?from=a&", "/api/route?from=a&to=weak&",
			"/api/reach?from=a&to=far&", "/api/components?", "/api/critical?from=a&max_hops=2&", "/api/choose?hops=2&",
			"/api/least-range?from=a&", "/api/change?", "/api/change?without=e&", "/api/change?without=e&from=a&max_hops=3&",
			"/tiles/0/0/0.png?", "/tiles/0/0/0.png?from=a&layers=sites,ranges,spanner,critical&with=10,-5,12&",
		} {
			call(c.asked, http.MethodGet, path, "") // a cache that ignored the rules would keep this
			got, want := call(c.asked, http.MethodGet, path+c.rules, ""), call(c.want, http.MethodGet, path, "")
			if got.Code != http.StatusOK || got.Body.String() != want.Body.String() {
				t.Errorf("%s%s: %d %.300q, want %.300q", path, c.rules, got.Code, got.Body, want.Body)
			}
		}
	}
	if m := get[mapReport](t, mesh, "/api/map"); m.LinkRule != "two-way" || m.Clients != 2 {
		t.Errorf("the map has the rule %s and %d clients", m.LinkRule, m.Clients)
	}
	if get[siteReport](t, mesh, "/api/site?id=b").Relays || !get[siteReport](t, mesh, "/api/site?id=new-1&with=0,1,2").Relays {
		t.Error("a client relays, or an added site does not")
	}
}

func TestWhatClientsRuleOutIsABadRequest(t *testing.T) {
	s := under(t, serverOf(t, ring), earshot.OneWay, "b")
	for _, path := range []string{"/api/spanner?", "/api/spanner?format=csv&", "/api/critical?", "/api/least-range?", "/tiles/0/0/0.png?layers=critical&"} {
		checkProblem(t, call(s, http.MethodGet, path, ""), http.StatusBadRequest, "all_relay=true")
		if w := call(s, http.MethodGet, path+"all_relay=true", ""); w.Code != http.StatusOK {
			t.Errorf("%s, as advised: %d %s", path, w.Code, w.Body)
		}
	}
	checkProblem(t, call(s, http.MethodGet, "/api/map?link_rule=both", ""), http.StatusBadRequest, "one-way or two-way or overlap")
}

func TestCriticalSitesWithinAHopLimit(t *testing.T) {
	s := serverOf(t, ring)
	var tiles []string
	for limit, want := range map[string]string{"": "[a c]", "&max_hops=2": "[a b]"} {
		var ids []string
		for _, site := range get[criticalReport](t, s, "/api/critical?from=a%s", limit).Sites {
			ids = append(ids, site.ID)
		}
		if fmt.Sprint(ids) != want {
			t.Errorf("with %q the critical sites are %v, want %s", limit, ids, want)
		}
		tiles = append(tiles, call(s, http.MethodGet, "/tiles/0/0/0.png?layers=critical&from=a"+limit, "").Body.String())
	}
	if tiles[0] == tiles[1] || !strings.HasPrefix(tiles[0], "\x89PNG") || !strings.HasPrefix(tiles[1], "\x89PNG") {
		t.Error("the rings ignore the limit")
	}
}
