package web

import (
	"context"
	"math"
	"net/http"
	"strconv"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// critical finds the critical sites for a search or, for noSearch, those of the components.
func (s *world) critical(ctx context.Context, q search) ([]earshot.CriticalSite, error) {
	return s.criticals.get(ctx, in[search]{s.key, q}, func(ctx context.Context) ([]earshot.CriticalSite, error) {
		switch {
		case q == noSearch:
			return s.Graph.Critical(ctx, s.threads())
		case q.reverse:
			return s.Graph.CriticalTo(ctx, []int{q.from}, s.threads())
		}
		return s.Graph.CriticalFrom(ctx, []int{q.from}, s.threads())
	})
}

type criticalReport struct {
	Count int            `json:"count"`
	Sites []criticalSite `json:"sites"`
	formatList
}

type criticalSite struct {
	siteReport
	CutOff int `json:"cut_off"`
}

func (s *world) getCritical(w http.ResponseWriter, r *request) error {
	q, wanted, format := s.optionalSearch(r), r.page(), r.format(export.Points)
	if err := r.check(); err != nil {
		return err
	}
	sites, err := s.critical(r.Context(), q)
	if err != nil {
		return err
	}
	if format != nil {
		return s.download(w, r, "critical", format, ready(export.CriticalTable(s.Graph, sites, s.IDs)))
	}
	report := criticalReport{len(sites), []criticalSite{}, formatsFor(export.Points)}
	for _, c := range onPage(sites, wanted) {
		report.Sites = append(report.Sites, criticalSite{s.describe(c.Site), c.CutOff})
	}
	return sendJSON(w, report)
}

// A goal says what to choose. A count of −1 asks for few sites that reach all.
type goal struct{ count, hops int }

// goal reads the count under some name, and the hops.
func (r *request) goal(name string) goal {
	read := func(name, otherwise, word string, least, meaning int) int {
		text := r.text(name, otherwise)
		if text == word {
			return meaning
		}
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > math.MaxInt32 {
			r.fail(badRequest("%s is %q; use a whole number from %d, or %s", name, text, least, word))
		}
		return n
	}
	return goal{read(name, "all", "all", 0, -1), read("hops", "1", "inf", 1, earshot.AnyHops)}
}

func (s *world) choice(ctx context.Context, g goal) (*render.Choice, error) {
	return s.choices.get(ctx, in[goal]{s.key, g}, func(ctx context.Context) (*render.Choice, error) {
		return render.Choose(ctx, s.Graph, g.count, g.hops, s.threads())
	})
}

type choiceReport struct {
	Chosen    int          `json:"chosen"`
	Reached   float64      `json:"reached"`
	Demand    float64      `json:"demand"`
	Bound     float64      `json:"bound"`
	Optimal   bool         `json:"optimal"`
	Sites     []chosenSite `json:"sites"`
	Unreached siteList     `json:"unreached"`
	formatList
}

type chosenSite struct {
	siteReport
	Added float64 `json:"added"`
}

func (s *world) getChoice(w http.ResponseWriter, r *request) error {
	g, wanted, format := r.goal("count"), r.page(), r.format(export.Points)
	if err := r.check(); err != nil {
		return err
	}
	c, err := s.choice(r.Context(), g)
	if err != nil {
		return err
	}
	if format != nil {
		return s.download(w, r, "chosen", format, ready(export.ChoiceTable(s.Graph, c.Choice, false, s.IDs)))
	}
	report := choiceReport{
		Chosen: len(c.Sites), Reached: c.Reached, Demand: c.Demand, Bound: c.Bound, Optimal: c.Optimal, Sites: []chosenSite{},
		Unreached: s.listWhere(func(site int) bool { return c.Tree.Hops(site) < 0 }, wanted), formatList: formatsFor(export.Points),
	}
	for _, chosen := range onPage(c.Sites, wanted) {
		report.Sites = append(report.Sites, chosenSite{s.describe(chosen.Site), chosen.Added})
	}
	return sendJSON(w, report)
}
