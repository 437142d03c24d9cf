package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// A search is a BFS from one site.
type search struct {
	from    int
	reverse bool
	maxHops int
}

var noSearch = search{from: -1}

func (s *world) readSearch(r *request) search {
	return search{s.site(r, "from"), r.flag("reverse"), r.maxHops()}
}

// optionalSearch is noSearch unless the request names a source.
func (s *world) optionalSearch(r *request) search {
	if !r.has("from") {
		return noSearch
	}
	return s.readSearch(r)
}

// sources is the zero value for noSearch.
func (q search) sources() ask.Sites {
	if q == noSearch {
		return ask.Sites{}
	}
	return ask.Site(q.from)
}

func (s *world) search(ctx context.Context, q search) (ask.BFSAnswer, error) {
	return cached(ctx, s, s.searches, q, ask.BFS{From: q.sources(), Reverse: q.reverse, MaxHops: &q.maxHops})
}

// sharedSearch cuts down the search without a limit, which a click, its tiles, every hop
// limit and every route share.
func (s *world) sharedSearch(ctx context.Context, q search) (ask.BFSAnswer, error) {
	found, err := s.search(ctx, search{q.from, q.reverse, noLimit})
	return found.Within(q.maxHops), err
}

type bfsReport struct {
	ask.BFSSummary
	Sites []hopReport `json:"sites"`
	formatList
}

type hopReport struct {
	ID     string  `json:"id"`
	Hops   int     `json:"hops"`
	Parent *string `json:"parent"`
}

func (s *world) getBFS(w http.ResponseWriter, r *request) error {
	q, unreached, shape := s.readSearch(r), r.flag("unreached"), export.Network
	if unreached {
		shape = export.Layer
	}
	wanted, format := r.page(), r.format(shape)
	if err := r.check(); err != nil {
		return err
	}
	found, err := s.sharedSearch(r.Context(), q)
	switch {
	case err != nil:
		return err
	case format != nil && unreached:
		return s.download(w, r, "unreached", format, found.UnreachedTable(s.net))
	case format != nil:
		return s.download(w, r, "hops", format, found.Table(s.net))
	case unreached:
		return sendJSON(w, sitesReport{s.listWhere(func(site int) bool { return found.Hops(site) < 0 }, wanted), formatsFor(shape)})
	}
	report := bfsReport{found.Summary(), []hopReport{}, formatsFor(shape)}
	onThePage, _ := s.sitesWhere(func(site int) bool { return found.Hops(site) >= 0 }, wanted)
	for _, site := range onThePage {
		row := hopReport{ID: s.net.ID(site), Hops: found.Hops(site)}
		if row.Hops > 0 {
			row.Parent = new(s.net.ID(found.Tree.Parent(site)))
		}
		report.Sites = append(report.Sites, row)
	}
	return sendJSON(w, report)
}

type routeReport struct {
	ask.RouteSummary
	Sites []measuredSite `json:"sites"`
	formatList
}

func (s *world) getRoute(w http.ResponseWriter, r *request) error {
	ends, by, format := s.ends(r), r.choice("by", "hops", "distance"), r.format(export.Layer)
	sample := r.count("sample", 0, math.MaxInt32)
	if by == "distance" && ends.Point != nil {
		r.fail(badRequest("a route to a point goes by hops; give to for a route by distance"))
	}
	if err := r.check(); err != nil {
		return err
	}
	found, err := s.route(r.Context(), ends, by == "distance")
	switch {
	case err != nil:
		return err
	case format != nil && found.Sites == nil:
		return problem{http.StatusNotFound, "there is no route to download"}
	case format != nil:
		return s.download(w, r, "route", format, found.Table(s.net))
	}
	report := routeReport{found.Summary, []measuredSite{}, formatsFor(export.Layer)}
	along, step := s.Graph.Along(found.Sites), 1
	if sample > 0 {
		step = 1 + (len(found.Sites)-1)/sample
	}
	for i, site := range found.Sites {
		if i%step == 0 || i == len(found.Sites)-1 {
			report.Sites = append(report.Sites, measuredSite{s.describe(site), along[i]})
		}
	}
	return sendJSON(w, report)
}

// route asks the oracle first, so that it never searches in vain.
func (s *world) route(ctx context.Context, ends ask.Reach, byDistance bool) (none ask.RouteAnswer, _ error) {
	if reachable, err := ends.Ask(ctx, s.net); !reachable {
		return none, err
	}
	q := ask.Route{From: ends.From, To: ends.To, Point: ends.Point, ByDistance: byDistance}
	if byDistance {
		return admitted(ctx, s, q)
	}
	found, err := s.search(ctx, search{from: q.From.Numbers[0], maxHops: noLimit})
	if err != nil {
		return none, err
	}
	q.Search = found.Tree
	return q.Ask(ctx, s.net)
}

func (s *world) getReach(w http.ResponseWriter, r *request) error {
	q := s.ends(r)
	if err := r.check(); err != nil {
		return err
	}
	reachable, err := q.Ask(r.Context(), s.net)
	if err != nil {
		return err
	}
	return sendJSON(w, map[string]bool{"reachable": reachable})
}

type reachQuery struct {
	From  *string    `json:"from"`
	To    *string    `json:"to"`
	Point []*float64 `json:"point"` // pointers, or null would read as 0
}

func (s *world) postReach(w http.ResponseWriter, r *request) error {
	if err := r.check(); err != nil {
		return err
	}
	queries, err := readQueries(r.Body)
	if err != nil {
		return err
	}
	answers, err := through(r.Context(), s.heavy, func(ctx context.Context) ([]bool, error) {
		answers := make([]bool, len(queries))
		for i := 0; i < len(queries) && ctx.Err() == nil; i++ {
			var err error
			if answers[i], err = s.answerQuery(ctx, queries[i]); err != nil {
				return nil, fmt.Errorf("queries[%d]: %w", i, err)
			}
		}
		return answers, ctx.Err()
	})
	if err != nil {
		return err
	}
	return sendJSON(w, map[string][]bool{"reachable": answers})
}

func readQueries(body io.Reader) ([]reachQuery, error) {
	var document struct{ Queries []reachQuery }
	decoder := json.NewDecoder(body)
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&document)
	if err == nil {
		if _, err = decoder.Token(); err == io.EOF && document.Queries != nil {
			return document.Queries, nil
		}
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, problem{http.StatusRequestEntityTooLarge, fmt.Sprintf("the body is over %d bytes; split the queries", mostBody)}
	}
	cure := `send one JSON object such as {"queries": [{"from": "0", "to": "1"}, {"from": "0", "point": [2, 3]}]}, with ids as strings`
	if err == nil || err == io.EOF {
		return nil, badRequest("%s", cure)
	}
	return nil, badRequest("%v; %s", err, cure)
}

func (s *world) answerQuery(ctx context.Context, query reachQuery) (bool, error) {
	switch {
	case query.From == nil:
		return false, badRequest("give the id of a site as from")
	case (query.To == nil) == (query.Point == nil):
		return false, errTarget
	}
	q := ask.Reach{From: ask.Sites{IDs: []string{*query.From}}}
	if query.To != nil {
		q.To.IDs = []string{*query.To}
		return q.Ask(ctx, s.net)
	}
	var numbers []float64
	for _, n := range query.Point {
		if n == nil {
			return false, badRequest("the point holds null; use numbers")
		}
		numbers = append(numbers, *n)
	}
	point, err := s.pointOf(numbers)
	if err != nil {
		return false, err
	}
	q.Point = &point
	return q.Ask(ctx, s.net)
}
