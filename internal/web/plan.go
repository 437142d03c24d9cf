package web

import (
	"context"
	"math"
	"net/http"
	"strconv"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/results/export"
)

type criticalKey struct {
	search
	forDemand bool
}

// critical finds the critical sites for a search or, for noSearch, those of the components.
func (s *world) critical(ctx context.Context, q search, forDemand bool) (ask.CriticalAnswer, error) {
	question := ask.Critical{From: q.sources(), Reverse: q.reverse, ForDemand: forDemand}
	if q != noSearch && q.maxHops != noLimit {
		question.MaxHops = &q.maxHops
	}
	return cached(ctx, s, s.criticals, criticalKey{q, forDemand}, question)
}

type criticalReport struct {
	Count int            `json:"count"`
	Sites []criticalSite `json:"sites"`
	formatList
}

type criticalSite struct {
	siteReport
	CutOff float64 `json:"cut_off"`
}

func (s *world) getCritical(w http.ResponseWriter, r *request) error {
	q, wanted, format := s.optionalSearch(r), r.page(), r.format(export.Layer)
	forDemand := s.forDemand(r)
	if forDemand && q.reverse {
		r.fail(errDemandInReverse)
	}
	if err := r.check(); err != nil {
		return err
	}
	found, err := s.critical(r.Context(), q, forDemand)
	if err != nil {
		return err
	}
	if format != nil {
		return s.download(w, r, "critical", format, found.Table(s.net))
	}
	report := criticalReport{len(found.Sites), []criticalSite{}, formatsFor(export.Layer)}
	for _, c := range onPage(found.Sites, wanted) {
		report.Sites = append(report.Sites, criticalSite{s.describe(c.Site), c.CutOff})
	}
	return sendJSON(w, report)
}

// A goal says what to choose. A count of −1 asks for few sites that reach all.
type goal struct {
	count, hops int
	forDemand   bool
}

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
	return goal{count: read(name, "all", "all", 0, -1), hops: read("hops", "1", "inf", 1, earshot.AnyHops)}
}

func (s *world) choice(ctx context.Context, g goal) (*ask.ChooseAnswer, error) {
	question := ask.Choose{Goal: earshot.ChoiceGoal{Hops: g.hops}, ForDemand: g.forDemand, Search: true}
	if g.count >= 0 {
		question.Goal.Count = &g.count
	}
	return cached(ctx, s, s.choices, g, question)
}

type choiceReport struct {
	ask.ChooseSummary
	Unreachable float64      `json:"unreachable,omitempty"` // hides the summary's, which is 0 among sites: each reaches itself
	Sites       []chosenSite `json:"sites"`
	Unreached   siteList     `json:"unreached"`
	formatList
}

type chosenSite struct {
	siteReport
	Added float64 `json:"added"`
}

func (s *world) getChoice(w http.ResponseWriter, r *request) error {
	g, wanted, format := r.goal("count"), r.page(), r.format(export.Layer)
	g.forDemand = s.forDemand(r)
	if err := r.check(); err != nil {
		return err
	}
	c, err := s.choice(r.Context(), g)
	if err != nil {
		return err
	}
	if format != nil {
		return s.download(w, r, "chosen", format, c.Table(s.net))
	}
	unreached := s.listWhere(func(site int) bool { return c.Search.Hops(site) < 0 }, wanted)
	report := choiceReport{ChooseSummary: c.Summary, Unreachable: c.Summary.Unreachable, Sites: []chosenSite{}, Unreached: unreached, formatList: formatsFor(export.Layer)}
	for _, chosen := range onPage(c.Sites, wanted) {
		report.Sites = append(report.Sites, chosenSite{s.describe(chosen.Site), chosen.Added})
	}
	return sendJSON(w, report)
}
