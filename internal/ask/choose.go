package ask

import (
	"context"
	"fmt"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// Choose asks for few sites that reach all the demand, or for a number that reach the most.
type Choose struct {
	Goal      earshot.ChoiceGoal // but for its Keep, Demand and Weights
	Keep      Sites
	ForDemand bool // the demand is the network's, and not its sites
	// Search asks also what the choice reaches, as an overlay needs.
	Search bool
}

// A ChooseAnswer is the answer to [Choose].
type ChooseAnswer struct {
	Sites   []earshot.ChosenSite
	Summary ChooseSummary
	Search  BFSAnswer       // from the chosen sites, if the question asks for it
	covered *CoverageAnswer // by them, if the question is also for the demand
	goal    earshot.ChoiceGoal
}

// A ChooseSummary has the figures of an [earshot.Choice].
type ChooseSummary struct {
	Chosen      int     `json:"chosen"`
	Reached     float64 `json:"reached"`
	Demand      float64 `json:"demand"`
	Unreachable float64 `json:"unreachable"`
	Bound       float64 `json:"bound"`
	Optimal     bool    `json:"optimal"`
}

func (q Choose) Ask(ctx context.Context, n *Network) (*ChooseAnswer, error) {
	if err := n.resolve(&q.Keep); err != nil {
		return nil, err
	}
	q.Goal.Keep = q.Keep.Numbers
	if q.ForDemand {
		q.Goal.Demand, q.Goal.Weights = n.Demand.Points, n.Demand.Weights
	}
	c, err := n.Choose(ctx, q.Goal, n.threads(), n.step("Choosing"))
	if err != nil {
		return nil, err
	}
	a := &ChooseAnswer{Sites: c.Sites, Summary: ChooseSummary{len(c.Sites), c.Reached, c.Demand, c.Unreachable, c.Bound, c.Optimal}, goal: q.Goal}
	if !q.Search {
		return a, nil
	}
	chosen := Sites{Numbers: []int{}}
	for _, site := range c.Sites {
		chosen.Numbers = append(chosen.Numbers, site.Site)
	}
	if !q.ForDemand {
		a.Search, err = BFS{From: chosen, Reverse: q.Goal.Reverse, MaxHops: &q.Goal.Hops}.Ask(ctx, n)
		return a, err
	}
	if a.covered, err = (Coverage{Senders: Senders{chosen, &q.Goal.Hops}, Search: true}).Ask(ctx, n); err != nil {
		return nil, err
	}
	a.Search = a.covered.search
	return a, nil
}

func (a *ChooseAnswer) site(rank int) int { return a.Sites[rank].Site }

// Table has a row id,added for each chosen site. Unless the demand has weights, what it adds is a count.
func (a *ChooseAnswer) Table(n *Network) export.Table {
	added := amountField("added", a.goal.Weights != nil, func(i int) float64 { return a.Sites[i].Added })
	return export.NewTable(n.IDs, len(a.Sites), nil, export.SiteField("id", a.site), added).AtSites(n.Graph)
}

// Overlay marks the chosen sites, and tells those that they reach from the others.
func (a *ChooseAnswer) Overlay(n *Network) render.Overlay {
	masts := []render.Marks{{Symbol: render.Mast, Len: len(a.Sites), Site: a.site}}
	if a.covered != nil {
		return a.demandOverlay(n, masts)
	}
	tree, maxHops := a.Search.Tree, a.goal.Hops
	within := words.Counted(maxHops, "hop")
	if maxHops == earshot.AnyHops {
		within = "any number of hops"
	}
	return render.Overlay{
		Colouring: render.ByReach(a.Search.reaches, a.Search.sends(n)),
		Marks:     masts,
		Title:     fmt.Sprintf("%s, to reach %s of %s in %s", words.Counted(len(a.Sites), "chosen site"), words.Count(tree.Len()), words.Count(n.Len()), within),
		Keys: []render.Key{
			{Symbol: render.Mast, Text: "chosen"},
			{Class: render.Reached, Text: words.Count(tree.Len()) + " reached"},
			{Class: render.Unreached, Text: words.Count(n.Len()-tree.Len()) + " not reached"},
		},
	}
}

func (a *ChooseAnswer) demandOverlay(n *Network, masts []render.Marks) render.Overlay {
	o := a.covered.Overlay(n)
	o.Colouring = render.ByCover(everySite, a.Search.sends(n), -1)
	o.Marks, o.Notes = masts, nil
	o.Title = "Covered by " + words.Counted(len(a.Sites), "chosen site") + ": " + a.covered.describeShare()
	o.Keys = append(o.Keys, render.Key{Symbol: render.Mast, Text: "chosen"})
	return o
}
