package web

import (
	"context"
	"fmt"
	"math"
	"net/http"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// senders reads the sources and the hop limit of a question in which all sites cover unless they are given.
func (s *world) senders(r *request) (senders ask.Senders) {
	for _, id := range r.all("from") {
		site, err := s.find(id)
		r.fail(err)
		senders.From.Numbers = append(senders.From.Numbers, site)
	}
	if r.has("max_hops") {
		senders.MaxHops = new(r.maxHops())
		if !senders.From.Given() {
			r.fail(badRequest("max_hops needs the id of a site as from"))
		}
	}
	return senders
}

// keyOf returns a text that is the same for senders that are.
func keyOf(s ask.Senders) string {
	if s.MaxHops == nil {
		return fmt.Sprint(s.From.Given(), s.From.Numbers)
	}
	return fmt.Sprint(s.From.Numbers, *s.MaxHops)
}

var (
	errNoDemand        = badRequest("the server has no demand; start it with --demand FILE")
	errDemandInReverse = badRequest("points have no range, so they cannot reach a source; leave out demand or reverse")
)

// forDemand reads whether a question is about the server's demand, in place of the sites.
func (s *world) forDemand(r *request) bool {
	wanted := r.flag("demand")
	if wanted && s.Demand == nil {
		r.fail(errNoDemand)
	}
	return wanted
}

type coverageKey struct {
	senders   string
	atLeast   int
	uncovered bool
}

func (s *world) coverage(ctx context.Context, q ask.Coverage) (*ask.CoverageAnswer, error) {
	q.Search = true // for the tiles
	return cached(ctx, s, s.coverages, coverageKey{keyOf(q.Senders), q.AtLeast, q.Uncovered}, q)
}

// senders returns the sites that cover the demand during a search. In reverse, as for noSearch, all do.
func (q search) senders() (senders ask.Senders) {
	if q == noSearch || q.reverse {
		return senders
	}
	if senders.From = q.sources(); q.maxHops != noLimit {
		senders.MaxHops = &q.maxHops
	}
	return senders
}

// coverageChange compares the demand that a search covers with what it does in the sites as they were read.
func (s *world) coverageChange(ctx context.Context, asRead *world, q search) (*ask.CoverageChange, error) {
	question := ask.Coverage{Senders: q.senders(), AtLeast: 1}
	after, err := s.coverage(ctx, question)
	if err != nil {
		return nil, err
	}
	if question.From.Given() && s.variant != nil {
		question.From = ask.Sites{Numbers: []int{}} // an added site covered nothing before
		if q.from < s.variant.Kept() {
			question.From = ask.Site(s.variant.Old(q.from))
		}
	}
	before, err := asRead.coverage(ctx, question)
	if err != nil {
		return nil, err
	}
	return new(after.Since(before)), nil
}

type coverageReport struct {
	ask.CoverageSummary
	formatList
}

func (s *world) getCoverage(w http.ResponseWriter, r *request) error {
	q := ask.Coverage{Senders: s.senders(r), AtLeast: r.count("at_least", 1, math.MaxInt32), Uncovered: r.flag("uncovered")}
	format := r.format(export.Layer)
	if q.AtLeast == 0 {
		r.fail(badRequest("at_least is 0; use a whole number from 1"))
	}
	if s.Demand == nil {
		r.fail(errNoDemand)
	}
	if err := r.check(); err != nil {
		return err
	}
	found, err := s.coverage(r.Context(), q)
	switch {
	case err != nil:
		return err
	case format != nil:
		return s.download(w, r, "coverage", format, found.Table(s.net))
	}
	return sendJSON(w, coverageReport{found.Summary, formatsFor(export.Layer)})
}
