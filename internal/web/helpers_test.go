package web

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/gen"
	"github.com/earshot-graph/earshot/sitefile"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// serverOf serves the sites in a file's text.
func serverOf(t *testing.T, text string) *Server {
	t.Helper()
	file, err := sitefile.Read(t.Context(), strings.NewReader(text), "sites.csv", sitefile.Options{})
	must(t, err)
	build := earshot.New
	if file.Layout.Geographic {
		build = earshot.NewGeographic
	}
	g, err := build(file.Sites)
	must(t, err)
	s, err := New(t.Context(), Config{Graph: g, IDs: file.IDs, Name: "<i>sites</i>.csv"})
	must(t, err)
	return s
}

func generated(t *testing.T, kind string, n int, degree float64) string {
	sites, err := gen.Sites(kind, n, degree, 1)
	must(t, err)
	var text strings.Builder
	text.WriteString(map[bool]string{false: "x,y,range\n", true: "lon,lat,range\n"}[gen.Geographic(kind)])
	for _, s := range sites {
		fmt.Fprintf(&text, "%v,%v,%v\n", s.X, s.Y, s.Range)
	}
	return text.String()
}

func call(s *Server, method, path, body string) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	s.ServeHTTP(w, httptest.NewRequest(method, "http://localhost:8080"+path, strings.NewReader(body)))
	return w
}

func get[T any](t *testing.T, s *Server, format string, args ...any) (answer T) {
	t.Helper()
	path := fmt.Sprintf(format, args...)
	w := call(s, http.MethodGet, path, "")
	if w.Code != http.StatusOK {
		t.Fatalf("%s: %d %s", path, w.Code, w.Body)
	}
	must(t, json.Unmarshal(w.Body.Bytes(), &answer))
	return answer
}

// checkProblem wants an error in JSON with a status and some words.
func checkProblem(t *testing.T, w *httptest.ResponseRecorder, status int, words string) {
	t.Helper()
	var answer struct{ Error string }
	err := json.Unmarshal(w.Body.Bytes(), &answer)
	if err != nil || w.Code != status || !strings.Contains(answer.Error, words) || w.Header().Get("Content-Type") != "application/json" {
		t.Errorf("got %d %.200s, want %d with %q", w.Code, w.Body, status, words)
	}
}
