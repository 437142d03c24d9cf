package web

import (
	"context"
	"iter"
	"net/http"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
)

// changeReport sets a scenario against the sites as they were read, under the same rules.
type changeReport struct {
	Without    []siteReport        `json:"without"`
	With       []addedSite         `json:"with"`
	Sites      beforeAfter         `json:"sites"`
	Components beforeAfter         `json:"components"`
	Largest    beforeAfter         `json:"largest_component"`
	Reached    *beforeAfter        `json:"reached"` // nil unless a search is compared
	Gained     siteList            `json:"gained"`
	Lost       siteList            `json:"lost"`
	Demand     *ask.CoverageChange `json:"demand"` // nil if the server has none
}

// An addedSite says whether any link leaves it, and whether any enters it.
type addedSite struct {
	siteReport
	Sends    bool `json:"sends"`
	Receives bool `json:"receives"`
}

func (s *world) describeAdded(p int) addedSite {
	hasAny := func(sites iter.Seq[int]) bool {
		for range sites {
			return true
		}
		return false
	}
	return addedSite{s.describe(p), hasAny(s.Graph.LinksFrom(p)), hasAny(s.Graph.LinksTo(p))}
}

type beforeAfter struct {
	Before int `json:"before"`
	After  int `json:"after"`
}

func (s *world) getChange(w http.ResponseWriter, r *request) error {
	q, wanted := s.optionalSearch(r), r.page()
	if err := r.check(); err != nil {
		return err
	}
	asRead, err := s.asRead(r.Context())
	if err != nil {
		return err
	}
	before, after := asRead.oracle.Components(), s.oracle.Components()
	report := changeReport{
		Without:    asRead.list(s.scenario.Without, page{limit: mostChanges}).Sites,
		With:       []addedSite{},
		Sites:      beforeAfter{asRead.Graph.Len(), s.Graph.Len()},
		Components: beforeAfter{before.Len(), after.Len()},
		Largest:    beforeAfter{before.Size(0), after.Size(0)},
	}
	kept := s.Graph.Len() - len(s.scenario.With)
	for site := kept; site < s.Graph.Len(); site++ {
		report.With = append(report.With, s.describeAdded(site))
	}
	if s.Demand != nil {
		if report.Demand, err = s.coverageChange(r.Context(), asRead, q); err != nil {
			return err
		}
	}
	compare := func(v *earshot.Variant) earshot.Change { return v.ComponentChange(before, after) }
	if q.from >= kept { // an added site reached nothing before, so there is no search to compare
		q = noSearch
	}
	if q != noSearch {
		was, is, err := s.searchBoth(r.Context(), asRead, q)
		if err != nil {
			return err
		}
		report.Reached = &beforeAfter{was.Tree.Len(), is.Tree.Len()}
		compare = func(v *earshot.Variant) earshot.Change { return v.ReachChange(was.Tree, is.Tree) }
	}
	var change earshot.Change
	if s.variant != nil {
		change, err = s.changes.get(r.Context(), in[search]{s.key, q}, func(context.Context) (earshot.Change, error) { return compare(s.variant), nil })
		if err != nil {
			return err
		}
	}
	report.Gained, report.Lost = s.list(change.Gained, wanted), s.list(change.Lost, wanted)
	return sendJSON(w, report)
}

// asRead returns the world of the served sites under this one's rules.
func (s *world) asRead(ctx context.Context) (*world, error) {
	if s.variant == nil {
		return s, nil
	}
	return s.worldOf(ctx, s.scenario.rulesOnly())
}

// searchBoth searches from one site without the scenario, and with it.
func (s *world) searchBoth(ctx context.Context, asRead *world, q search) (before, after ask.BFSAnswer, err error) {
	if after, err = s.search(ctx, q); err != nil || s.variant == nil {
		return after, after, err
	}
	q.from = s.variant.Old(q.from)
	before, err = asRead.search(ctx, q)
	return before, after, err
}
