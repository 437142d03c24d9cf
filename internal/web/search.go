package web

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// A search is a BFS from one site. A click, its tiles, every hop limit and every route
// share the one without a limit.
type search struct {
	from    int
	reverse bool
	maxHops int
}

var noSearch = search{from: -1}

func (s *world) readSearch(r *request) search {
	return search{s.site(r, "from"), r.flag("reverse"), noLimit}
}

// optionalSearch is noSearch unless the request names a source.
func (s *world) optionalSearch(r *request) search {
	if !r.has("from") {
		return noSearch
	}
	return s.readSearch(r)
}

func (s *world) search(ctx context.Context, q search) (*earshot.Tree, error) {
	return s.searches.get(ctx, in[search]{s.key, q}, func(ctx context.Context) (*earshot.Tree, error) { return s.bfs(ctx, q) })
}

func (s *world) bfs(ctx context.Context, q search) (*earshot.Tree, error) {
	opts := []earshot.BFSOption{s.threads()}
	if q.reverse {
		opts = append(opts, earshot.WithReverse())
	}
	if q.maxHops != noLimit {
		opts = append(opts, earshot.WithMaxHops(q.maxHops))
	}
	return s.Graph.BFS(ctx, []int{q.from}, opts...)
}

type bfsReport struct {
	Reached int         `json:"reached"`
	Depth   int         `json:"depth"`
	Levels  []int       `json:"levels"`
	Sites   []hopReport `json:"sites"`
	formatList
}

type hopReport struct {
	ID     string  `json:"id"`
	Hops   int     `json:"hops"`
	Parent *string `json:"parent"`
}

func (s *world) getBFS(w http.ResponseWriter, r *request) error {
	q := s.readSearch(r)
	maxHops, wanted, format := r.maxHops(), r.page(), r.format(export.Tree)
	if err := r.check(); err != nil {
		return err
	}
	if format != nil {
		return s.download(w, r, "hops", format, func(ctx context.Context) (export.Table, error) {
			tree, err := s.bfs(ctx, search{q.from, q.reverse, maxHops})
			return export.HopTable(s.Graph, tree, q.reverse, s.IDs), err
		})
	}
	tree, err := s.search(r.Context(), q)
	if err != nil {
		return err
	}
	depth := min(tree.Depth(), maxHops)
	report := bfsReport{Depth: depth, Levels: make([]int, depth+1), Sites: []hopReport{}, formatList: formatsFor(export.Tree)}
	for p := range s.Graph.Len() {
		hops := tree.Hops(p)
		if hops < 0 || hops > depth {
			continue
		}
		if wanted.holds(report.Reached) {
			row := hopReport{ID: s.id(p), Hops: hops}
			if hops > 0 {
				row.Parent = new(s.id(tree.Parent(p)))
			}
			report.Sites = append(report.Sites, row)
		}
		report.Levels[hops]++
		report.Reached++
	}
	return sendJSON(w, report)
}

type routeReport struct {
	Reachable bool           `json:"reachable"`
	Hops      *int           `json:"hops"`
	Length    *float64       `json:"length"`
	Sites     []measuredSite `json:"sites"`
	formatList
}

func (s *world) getRoute(w http.ResponseWriter, r *request) error {
	from, to, by, format := s.site(r, "from"), s.target(r), r.choice("by", "hops", "distance"), r.format(export.Route)
	sample := r.count("sample", 0, math.MaxInt32)
	if by == "distance" && to.site < 0 {
		r.fail(badRequest("a route to a point goes by hops; give to for a route by distance"))
	}
	if err := r.check(); err != nil {
		return err
	}
	route, err := s.route(r.Context(), from, to, by == "distance")
	switch {
	case err != nil:
		return err
	case format != nil && route == nil:
		return problem{http.StatusNotFound, "there is no route to download"}
	case format != nil:
		return s.download(w, r, "route", format, ready(export.RouteTable(s.Graph, route, s.IDs)))
	}
	report := routeReport{Sites: []measuredSite{}, formatList: formatsFor(export.Route)}
	along, step := export.Along(s.Graph, route), 1
	if sample > 0 {
		step = 1 + (len(route)-1)/sample
	}
	for i, site := range route {
		if i%step == 0 || i == len(route)-1 {
			report.Sites = append(report.Sites, measuredSite{s.describe(site), along[i]})
		}
	}
	if route != nil {
		hops := len(route) - 1
		length := along[hops]
		if to.site < 0 {
			hops, length = hops+1, length+s.Graph.DistanceTo(route[hops], to.point)
		}
		report.Reachable, report.Hops, report.Length = true, &hops, &length
	}
	return sendJSON(w, report)
}

// route returns nil if there is none. A route to a point ends at the site with the
// fewest hops that covers it, and among those the nearest, then the first.
func (s *world) route(ctx context.Context, from int, to target, byDistance bool) ([]int, error) {
	if !s.reaches(from, to) {
		return nil, nil
	}
	if byDistance {
		return through(ctx, s.heavy, func(ctx context.Context) ([]int, error) {
			return s.Graph.RouteByDistance(ctx, from, to.site, s.threads())
		})
	}
	tree, err := s.search(ctx, search{from: from, maxHops: noLimit})
	if err != nil {
		return nil, err
	}
	if to.site >= 0 {
		return tree.Path(to.site), nil
	}
	last, fewest, nearest := -1, math.MaxInt, 0.0
	for p := range s.Graph.Covering(to.point) {
		if hops := tree.Hops(p); hops >= 0 && hops <= fewest {
			if d := s.Graph.DistanceTo(p, to.point); cmp.Or(cmp.Compare(hops, fewest), cmp.Compare(d, nearest), p-last) < 0 {
				last, fewest, nearest = p, hops, d
			}
		}
	}
	return tree.Path(last), nil
}

func (s *world) reaches(from int, to target) bool {
	if to.site < 0 {
		return s.oracle.ReachesPoint(from, to.point)
	}
	return s.oracle.Reaches(from, to.site)
}

func (s *world) getReach(w http.ResponseWriter, r *request) error {
	from, to := s.site(r, "from"), s.target(r)
	if err := r.check(); err != nil {
		return err
	}
	return sendJSON(w, map[string]bool{"reachable": s.reaches(from, to)})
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
			from, to, err := s.resolve(queries[i])
			if err != nil {
				return nil, fmt.Errorf("queries[%d]: %w", i, err)
			}
			answers[i] = s.reaches(from, to)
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

func (s *world) resolve(q reachQuery) (from int, to target, err error) {
	if q.From == nil {
		return 0, to, badRequest("give the id of a site as from")
	}
	if (q.To == nil) == (q.Point == nil) {
		return 0, to, errTarget
	}
	if from, err = s.find(*q.From); err != nil {
		return 0, to, err
	}
	if q.To != nil {
		to.site, err = s.find(*q.To)
		return from, to, err
	}
	var numbers []float64
	for _, n := range q.Point {
		if n == nil {
			return 0, to, badRequest("the point holds null; use numbers")
		}
		numbers = append(numbers, *n)
	}
	to.site = -1
	to.point, err = s.pointOf(numbers)
	return from, to, err
}
