package web

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

type placeKey struct {
	senders   string
	forDemand bool
	reach     float64
	count     int // −1 for as few as cover all
}

type placeReport struct {
	ask.PlaceSummary
	Sites []placedSite `json:"sites"`
	formatList
}

type placedSite struct {
	ID    string  `json:"id"`
	X     float64 `json:"x"`
	Y     float64 `json:"y"`
	Z     float64 `json:"z,omitempty"`
	Range float64 `json:"range"`
	Added float64 `json:"added"`
	With  string  `json:"with"` // the parameter that adds it to the scenario
}

// readPlace reads the question. A scenario's range_scale multiplies the new range too, as it does those of with.
func (s *world) readPlace(r *request) (q ask.Place, unscaled float64) {
	q = ask.Place{Senders: s.senders(r), ForDemand: s.Demand != nil}
	if r.has("demand") {
		q.ForDemand = s.forDemand(r)
	}
	if !q.ForDemand && !q.From.Given() {
		r.fail(badRequest("give the id of a site that should reach the others as from, or cover a demand that the server was started with"))
	}
	const form = "a number above 0, such as 1500"
	text := r.text("new_range", "")
	unscaled = r.numbers("new_range", text, 1, 1, form)[0]
	if geom.CheckRange(unscaled) == nil {
		q.Range = geom.Product(unscaled, s.scenario.RangeScale)
	}
	if q.Range == 0 || geom.CheckRange(q.Range) != nil {
		r.fail(badRequest("new_range is %q; write it as %s", text, form))
	}
	if r.text("count", "all") != "all" {
		q.Count = new(r.count("count", 0, mostChanges))
	}
	return q, unscaled
}

func (s *world) getPlace(w http.ResponseWriter, r *request) error {
	q, unscaled := s.readPlace(r)
	wanted, format := r.page(), r.format(export.Layer)
	if err := r.check(); err != nil {
		return err
	}
	key := placeKey{keyOf(q.Senders), q.ForDemand, q.Range, -1}
	if q.Count != nil {
		key.count = *q.Count
	}
	found, err := cached(r.Context(), s, s.places, key, q)
	switch {
	case errors.Is(err, earshot.ErrTooFar):
		return badRequest("%v", err)
	case err != nil:
		return err
	case format != nil:
		return s.download(w, r, "placed", format, found.Table(s.net))
	}
	report := placeReport{found.Summary, []placedSite{}, formatsFor(export.Layer)}
	for i, placed := range found.Sites {
		if !wanted.holds(i) {
			continue
		}
		site := placed.Site
		position := []string{decimal.Format(site.X), decimal.Format(site.Y)}
		if site.Z != 0 {
			position = append(position, decimal.Format(site.Z))
		}
		with := fmt.Sprintf("%s,%s", strings.Join(position, ","), decimal.Format(unscaled))
		report.Sites = append(report.Sites, placedSite{found.IDs[i], site.X, site.Y, site.Z, site.Range, placed.Added, with})
	}
	return sendJSON(w, report)
}
