package ask

import (
	"context"
	"slices"
	"strconv"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// Place asks where new sites should go.
type Place struct {
	Senders
	ForDemand    bool           // the demand is the network's, and not its sites
	Range        float64        // 0 for each candidate's own
	Candidates   []earshot.Site // nil for anywhere
	CandidateIDs export.IDs     // nil if they have none
	Count        *int
	Effort       float64
}

// A PlaceAnswer is the answer to [Place].
type PlaceAnswer struct {
	Sites    []earshot.PlacedSite
	IDs      []string // of Sites: a candidate's own, or what a scenario would call the site
	Summary  PlaceSummary
	weighted bool
}

// A PlaceSummary has the figures of an [earshot.Placement].
type PlaceSummary struct {
	Placed  int      `json:"placed"`
	Before  float64  `json:"before"`
	After   float64  `json:"after"`
	Demand  float64  `json:"demand"`
	Bound   *float64 `json:"bound"` // null unless proven
	Optimal bool     `json:"optimal"`
}

func (q Place) Ask(ctx context.Context, n *Network) (*PlaceAnswer, error) {
	senders, err := q.resolve(n)
	if err != nil {
		return nil, err
	}
	goal := earshot.PlacementGoal{Senders: senders, Range: q.Range, Candidates: q.Candidates, Count: q.Count, Effort: q.Effort}
	if q.ForDemand {
		goal.Demand, goal.Weights = n.Demand.Points, n.Demand.Weights
	}
	p, err := n.Place(ctx, goal, n.threads(), n.step("Placing"))
	if err != nil {
		return nil, err
	}
	a := &PlaceAnswer{Sites: p.Sites, Summary: PlaceSummary{len(p.Sites), p.Before, p.After, p.Demand, p.Bound, p.Optimal}, weighted: goal.Weights != nil}
	if q.CandidateIDs == nil {
		a.IDs = newIDs(n.IDs, len(p.Sites))
	} else {
		for _, s := range p.Sites {
			a.IDs = append(a.IDs, string(q.CandidateIDs.Append(nil, s.Candidate)))
		}
	}
	if q.ForDemand && n.Demand.ends != nil {
		err = q.sumByRows(ctx, n, a)
	}
	return a, err
}

// sumByRows gives a summary the figures of [Coverage], which for a demand that is spread differ
// in their last digits from sums over the points.
func (q Place) sumByRows(ctx context.Context, n *Network, a *PlaceAnswer) error {
	var scenario earshot.Scenario
	for _, s := range a.Sites {
		scenario.With = append(scenario.With, s.Site)
	}
	variant, err := n.WhatIf(scenario, n.threads())
	if err != nil {
		return err
	}
	coverage := Coverage{Senders: q.Senders}
	before, err := coverage.Ask(ctx, n)
	if err != nil {
		return err
	}
	after, err := coverage.Ask(ctx, &Network{Graph: variant.Graph(), Demand: n.Demand, Find: n.Find, FindSet: n.FindSet, Threads: n.Threads})
	if err != nil {
		return err
	}
	s := &a.Summary
	s.Before, s.After, s.Demand = before.Summary.Covered, after.Summary.Covered, after.Summary.Demand
	if q.Count != nil && s.Bound != nil && (s.Optimal || *s.Bound < s.After) {
		s.Bound = new(s.After)
	}
	return nil
}

// newIDs returns the first few of new-1, new-2 and so on that are not taken.
func newIDs(taken export.IDs, count int) (ids []string) {
	const prefix = "new-"
	used := map[string]bool{}
	var id []byte
	for site := 0; taken != nil && !taken.Numbered() && site < taken.Len(); site++ {
		if id = taken.Append(id[:0], site); len(id) > len(prefix) && string(id[:len(prefix)]) == prefix {
			used[string(id)] = true
		}
	}
	for number := 1; len(ids) < count; number++ {
		if id := prefix + strconv.Itoa(number); !used[id] {
			ids = append(ids, id)
		}
	}
	return ids
}

// textIDs are ids that are no row numbers.
type textIDs []string

func (ids textIDs) Len() int                        { return len(ids) }
func (ids textIDs) Numbered() bool                  { return false }
func (ids textIDs) Append(dst []byte, i int) []byte { return append(dst, ids[i]...) }

// HasHeights reports whether any new site's is not 0.
func (a *PlaceAnswer) HasHeights() bool {
	return slices.ContainsFunc(a.Sites, func(s earshot.PlacedSite) bool { return s.Site.Z != 0 })
}

// Table has id,x,y,range,added for each new site, or lon,lat, and z after those if any has a height.
func (a *PlaceAnswer) Table(n *Network) export.Table {
	x, y := "x", "y"
	if n.Geographic() {
		x, y = "lon", "lat"
	}
	fields := []export.Field{
		export.SiteField("id", func(i int) int { return i }),
		export.RealField(x, func(i int) float64 { return a.Sites[i].Site.X }),
		export.RealField(y, func(i int) float64 { return a.Sites[i].Site.Y }),
	}
	if a.HasHeights() {
		fields = append(fields, export.RealField("z", func(i int) float64 { return a.Sites[i].Site.Z }))
	}
	fields = append(fields,
		export.RealField("range", func(i int) float64 { return a.Sites[i].Site.Range }),
		amountField("added", a.weighted, func(i int) float64 { return a.Sites[i].Added }))
	t := export.NewTable(textIDs(a.IDs), len(a.Sites), nil, fields...)
	t.Geometry = &export.Geometry{Layer: "placed", Graph: n.Graph, Append: func(dst []earshot.Point, c []export.Values, row int) []earshot.Point {
		site := a.Sites[c[0].Ints[row]].Site
		return append(dst, earshot.Point{X: site.X, Y: site.Y, Z: site.Z})
	}}
	return t
}
