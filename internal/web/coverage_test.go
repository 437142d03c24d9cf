package web

import (
	"net/http"
	"testing"

	"github.com/earshot-graph/earshot/internal/ask"
)

func TestScenariosCountTheDemand(t *testing.T) {
	sites := serverOf(t, "id,x,y,range\na,0,0,10\nb,10,0,10\nc,50,0,10\n")
	s := withDemand(t, sites, "homes.csv", "x,y,people\n-5,0,1\n18,0,20\n55,0,300\n90,0,4000\n", 0)
	for query, want := range map[string]ask.CoverageChange{
		"":                               {Before: 321, After: 321},
		"without=a&with=90,0,1":          {Before: 321, After: 4320, Lost: 1, Gained: 4000},
		"without=a&from=c":               {Before: 300, After: 300},
		"without=b&from=a":               {Before: 21, After: 1, Lost: 20},
		"without=b&from=a&max_hops=1":    {Before: 1, After: 1},
		"without=b&from=a&reverse=true":  {Before: 321, After: 301, Lost: 20},
		"with=90,0,1&from=new-1":         {After: 4000, Gained: 4000},
		"with=20,0,40&from=a":            {Before: 21, After: 321, Gained: 300},
		"with=20,0,40&from=a&max_hops=2": {Before: 21, After: 21},
	} {
		if got := *get[changeReport](t, s, "/api/change?%s", query).Demand; got != want {
			t.Errorf("%s: got %+v, want %+v", query, got, want)
		}
	}
	if c := get[choiceReport](t, s, "/api/choose?count=1&demand=true"); c.Sites[0].ID != "c" || c.Reached != 300 || c.Unreachable != 4000 {
		t.Errorf("the choice is %+v", c)
	}
	checkProblem(t, call(sites, http.MethodGet, "/tiles/0/0/0.png?layers=demand", ""), http.StatusBadRequest, "--demand")
	checkProblem(t, call(s, http.MethodGet, "/tiles/0/0/0.png?layers=demand&from=a&reverse=true", ""), http.StatusBadRequest, "no range")
}

func TestALackOfMemoryFreesAreasAndCoverages(t *testing.T) {
	s := withDemand(t, serverOf(t, "x,y,range\n0,0,10\n"), "homes.csv", "x,y,people\n5,0,1\n", 0)
	get[areaReport](t, s, "/api/area")
	get[coverageReport](t, s, "/api/coverage")
	if len(s.areas.entries) != 1 || len(s.coverages.entries) != 1 {
		t.Fatal("the answers are not kept")
	}
	s.clearCaches()
	if areas, coverages := len(s.areas.entries), len(s.coverages.entries); areas+coverages > 0 {
		t.Errorf("%d areas and %d coverages are left", areas, coverages)
	}
}
