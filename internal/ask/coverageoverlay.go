package ask

import (
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/render"
)

// Overlay colours each row of the demand by its share, and shades the ranges of the sites that count.
// With sources, the question must have asked for the search.
func (a *CoverageAnswer) Overlay(n *Network) render.Overlay {
	o := render.Overlay{
		Colouring: render.ByCover(everySite, everySite, -1),
		Title:     "Covered: " + a.describeShare(),
		Keys:      a.keys(),
		Share: func(row int) float64 {
			if a.demand.weightOf(row) == 0 {
				return render.Weightless
			}
			return a.Share(row)
		},
	}
	if !a.question.From.Given() {
		return o
	}
	source := -1
	if sources := a.search.question.From.Numbers; len(sources) == 1 {
		source = sources[0]
		o.Title += ", from " + n.shortID(source)
	}
	if a.question.MaxHops != nil {
		o.Title += " within " + words.Counted(*a.question.MaxHops, "hop")
	}
	o.Colouring = render.ByCover(a.search.reaches, a.search.sends(n), source)
	if unreached := n.Len() - a.search.Tree.Len(); unreached > 0 {
		o.Notes = []render.Note{{Key: render.Key{Class: render.LeftOut, Text: words.Counted(unreached, "site") + " not reached"}}}
	}
	return o
}

func everySite(int32) bool { return true }

// describeShare writes such as "900 of 1,200 people (75.0%)".
func (a *CoverageAnswer) describeShare() string {
	return words.ShareIn(a.Summary.Covered, a.Summary.Demand, shortened(a.demand.Noun()))
}

func (a *CoverageAnswer) keys() []render.Key {
	var partly, weightless bool
	for row := range a.Summary.Points {
		if share := a.Share(row); a.demand.weightOf(row) == 0 {
			weightless = true
		} else if 0 < share && share < 1 {
			partly = true
		}
	}
	keys := []render.Key{{Symbol: render.Patch, Share: 1, Text: "covered"}}
	if partly {
		keys = append(keys, render.Key{Symbol: render.Gradient, Text: "partly"})
	}
	keys = append(keys, render.Key{Symbol: render.Patch, Text: "not covered"})
	if weightless {
		keys = append(keys, render.Key{Symbol: render.Patch, Share: render.Weightless, Text: "empty"})
	}
	return append(keys, render.Key{Text: "site"}, render.Key{Symbol: render.Disc, Text: "its range"})
}
