package web

import (
	"fmt"
	"maps"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/decimal"
)

// A request reads query parameters. It remembers the first fault for check to return,
// so that a handler can read them all in a row.
type request struct {
	*http.Request
	query url.Values
	known []string
	err   error
}

func newRequest(r *http.Request) *request {
	query, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		err = badRequest("cannot read the query: %v", err)
	}
	return &request{Request: r, query: query, err: err}
}

func (r *request) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// check returns the first fault. A parameter that was never read is one.
func (r *request) check() error {
	for _, name := range slices.Sorted(maps.Keys(r.query)) {
		if !slices.Contains(r.known, name) {
			return badRequest("there is no parameter %q here; use %s", name, strings.Join(r.known, ", "))
		}
	}
	return r.err
}

func (r *request) all(name string) []string {
	if !slices.Contains(r.known, name) {
		r.known = append(r.known, name)
	}
	return r.query[name]
}

func (r *request) has(name string) bool { return len(r.all(name)) > 0 }

func (r *request) text(name, otherwise string) string {
	values := r.all(name)
	if len(values) == 0 {
		return otherwise
	}
	if len(values) > 1 {
		r.fail(badRequest("give %s only once", name))
	}
	return values[0]
}

// choice reads one of some words. The first is the default.
func (r *request) choice(name string, words ...string) string {
	word := r.text(name, words[0])
	if !slices.Contains(words, word) {
		r.fail(badRequest("%s is %q; use %s", name, word, strings.Join(words, " or ")))
	}
	return word
}

func (r *request) flag(name string) bool { return r.choice(name, "false", "true") == "true" }

func (r *request) count(name string, otherwise, most int) int {
	text := r.text(name, strconv.Itoa(otherwise))
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 || n > most {
		r.fail(badRequest("%s is %q; use a whole number from 0 to %d", name, text, most))
	}
	return n
}

const noLimit = math.MaxInt32

func (r *request) maxHops() int { return r.count("max_hops", noLimit, noLimit) }

func (r *request) stretch() float64 {
	text := r.text("t", decimal.Format(ask.DefaultStretch))
	if text == "inf" {
		return math.Inf(1)
	}
	t, err := decimal.Parse([]byte(text))
	if err != nil || !(t > 1) {
		r.fail(badRequest("t is %q; use a number above 1, or inf", text))
	}
	return t
}

// A page is the part of a long list that a request wants.
type page struct{ offset, limit int }

func (r *request) page() page {
	return page{r.count("offset", 0, math.MaxInt32), r.count("limit", 1000, 10_000)}
}

func (p page) holds(index int) bool { return index >= p.offset && index-p.offset < p.limit }

// onPage returns the items of a list that are on a page.
func onPage[T any](list []T, p page) []T {
	list = list[min(p.offset, len(list)):]
	return list[:min(p.limit, len(list))]
}

func (s *world) site(r *request, name string) int {
	if !r.has(name) {
		r.fail(badRequest("give the id of a site as %s", name))
	}
	site, err := s.find(r.text(name, ""))
	r.fail(err)
	return site
}

func (s *world) find(id string) (int, error) {
	if site, ok := s.IDs.Find([]byte(id)); ok {
		return site, nil
	}
	if _, ok := s.base.IDs.Find([]byte(id)); ok {
		return 0, problem{http.StatusNotFound, fmt.Sprintf("the scenario is without the site %q; put it back, or ask about another", id)}
	}
	return 0, problem{http.StatusNotFound, s.base.IDs.NotFound(id).Error()}
}

// numbers reads a value of a parameter as a list of from least to most numbers, which has some form.
func (r *request) numbers(name, text string, least, most int, form string) []float64 {
	var numbers []float64
	for part := range strings.SplitSeq(text, ",") {
		n, err := decimal.Parse([]byte(strings.TrimSpace(part)))
		if err != nil {
			numbers = nil
			break
		}
		numbers = append(numbers, n)
	}
	if len(numbers) < least || len(numbers) > most {
		r.fail(badRequest("%s is %q; write it as %s", name, text, form))
		return make([]float64, least)
	}
	return numbers
}

func (s *world) point(r *request, name string) earshot.Point {
	point, err := s.pointOf(r.numbers(name, r.text(name, ""), 2, 3, "x,y or lon,lat, with any height after those"))
	r.fail(err)
	return point
}

func (s *world) pointOf(numbers []float64) (earshot.Point, error) {
	if len(numbers) != 2 && len(numbers) != 3 {
		return earshot.Point{}, badRequest("a point is x,y or lon,lat, and may have a height after those")
	}
	numbers = append(numbers, 0)
	point := earshot.Point{X: numbers[0], Y: numbers[1], Z: numbers[2]}
	if err := s.Graph.CheckPoint(point); err != nil {
		return point, badRequest("%v", err)
	}
	return point, nil
}

var errTarget = badRequest("give either to, the id of a site, or point")

// ends reads a source, and a site or a point as the target.
func (s *world) ends(r *request) ask.Reach {
	q := ask.Reach{From: ask.Site(s.site(r, "from"))}
	toSite, toPoint := r.has("to"), r.has("point")
	if toSite == toPoint {
		r.fail(errTarget)
	}
	if toSite {
		q.To = ask.Site(s.site(r, "to"))
	} else {
		q.Point = new(s.point(r, "point"))
	}
	return q
}
