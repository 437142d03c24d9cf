package web

import (
	"context"
	"iter"
	"net/http"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
)

// changeReport sets a scenario against the sites as they were read.
type changeReport struct {
	Without    []siteReport `json:"without"`
	With       []addedSite  `json:"with"`
	Sites      beforeAfter  `json:"sites"`
	Components beforeAfter  `json:"components"`
	Largest    beforeAfter  `json:"largest_component"`
	Reached    *beforeAfter `json:"reached"` // nil unless a search is compared
	Gained     siteList     `json:"gained"`
	Lost       siteList     `json:"lost"`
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
	if q != noSearch {
		q.maxHops = r.maxHops()
	}
	if err := r.check(); err != nil {
		return err
	}
	before, after := s.base.oracle.Components(), s.oracle.Components()
	report := changeReport{
		Without:    s.base.list(s.scenario.Without, page{limit: mostChanges}).Sites,
		With:       []addedSite{},
		Sites:      beforeAfter{s.base.Graph.Len(), s.Graph.Len()},
		Components: beforeAfter{before.Len(), after.Len()},
		Largest:    beforeAfter{before.Size(0), after.Size(0)},
	}
	kept := s.Graph.Len() - len(s.scenario.With)
	for site := kept; site < s.Graph.Len(); site++ {
		report.With = append(report.With, s.describeAdded(site))
	}
	compare := func(v *earshot.Variant) earshot.Change { return v.ComponentChange(before, after) }
	if q.from >= kept { // an added site reached nothing before, so there is no search to compare
		q = noSearch
	}
	if q != noSearch {
		was, is, err := s.searchBoth(r.Context(), q)
		if err != nil {
			return err
		}
		report.Reached = &beforeAfter{was.Tree.Len(), is.Tree.Len()}
		compare = func(v *earshot.Variant) earshot.Change { return v.ReachChange(was.Tree, is.Tree) }
	}
	var change earshot.Change
	if s.variant != nil {
		var err error
		change, err = s.changes.get(r.Context(), in[search]{s.key, q}, func(context.Context) (earshot.Change, error) { return compare(s.variant), nil })
		if err != nil {
			return err
		}
	}
	report.Gained, report.Lost = s.list(change.Gained, wanted), s.list(change.Lost, wanted)
	return sendJSON(w, report)
}

// searchBoth searches from one site without the scenario, and with it.
func (s *world) searchBoth(ctx context.Context, q search) (before, after ask.BFSAnswer, err error) {
	if after, err = s.search(ctx, q); err != nil || s.variant == nil {
		return after, after, err
	}
	q.from = s.variant.Old(q.from)
	before, err = s.base.search(ctx, q)
	return before, after, err
}
