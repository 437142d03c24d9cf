package web

import (
	"net/http"
	"testing"
)

func TestPlacedSitesBecomeAScenario(t *testing.T) {
	s := serverOf(t, "id,x,y,range\na,0,0,10\nb,20,0,10\n")
	const question = "/api/place?from=a&new_range=10&range_scale=0.5"
	found := get[placeReport](t, s, question)
	if found.Placed != 3 || found.Before != 1 || found.After != 2 || found.Sites[0].Range != 5 || found.Sites[0].With != "5,0,10" {
		t.Fatalf("got %+v", found)
	}
	rest := get[placeReport](t, s, question+"&with=%s&with=%s", found.Sites[0].With, found.Sites[1].With)
	if rest.Placed != 1 || rest.Sites[0].ID != "new-3" {
		t.Errorf("with two of the three: got %+v", rest)
	}
	for query, words := range map[string]string{
		"new_range=1":                    "give the id of a site",
		"from=a":                         "new_range is",
		"from=a&new_range=-1":            "new_range is",
		"from=a&new_range=1&count=x":     "count is",
		"from=a&new_range=1&demand=true": "no demand",
		"from=a&new_range=1e-9":          "check the new range",
	} {
		checkProblem(t, call(s, "GET", "/api/place?"+query, ""), http.StatusBadRequest, words)
	}
}
