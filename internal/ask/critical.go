package ask

import (
	"context"
	"slices"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// Critical asks for the sites whose failure cuts off others: from the sites of From, or else
// from their strong component.
type Critical struct {
	From    Sites
	Reverse bool // the sites must reach one of From
	MaxHops *int // within so many hops of From; nil for no limit
}

// A CriticalAnswer is the answer to [Critical].
type CriticalAnswer struct {
	Sites   []earshot.CriticalSite // the worst first
	sources []int
}

func (q Critical) Ask(ctx context.Context, n *Network) (a CriticalAnswer, err error) {
	if err := n.resolve(&q.From); err != nil {
		return a, err
	}
	a.sources = q.From.Numbers
	goal := earshot.CriticalGoal{MaxHops: q.MaxHops}
	if q.From.Given() {
		goal.From, goal.Reverse = append([]int{}, a.sources...), q.Reverse
	}
	a.Sites, err = n.CriticalFor(ctx, goal, n.threads(), n.step("Finding critical sites"))
	return a, err
}

// Table has a row id,cut_off for each critical site.
func (a CriticalAnswer) Table(n *Network) export.Table {
	return export.NewTable(n.IDs, len(a.Sites), nil,
		export.SiteField("id", func(i int) int { return a.Sites[i].Site }),
		export.CountField("cut_off", func(i int) int { return a.Sites[i].CutOff }),
	).AtSites(n.Graph)
}

// Overlay rings the critical sites, more widely the more they cut off. It leaves out the
// sources: that they cut off much is no news.
func (a CriticalAnswer) Overlay(n *Network) render.Overlay {
	const (
		mostNamed  = 5
		leastScale = 4 // so that a site which cuts off two does not get the widest ring
	)
	sites := slices.DeleteFunc(slices.Clone(a.Sites), func(c earshot.CriticalSite) bool { return slices.Contains(a.sources, c.Site) })
	rings := render.Marks{
		Symbol: render.Ring,
		Len:    len(sites),
		Site:   func(rank int) int { return sites[rank].Site },
		Size: func(rank int) float64 {
			return float64(sites[rank].CutOff-1) / float64(max(sites[0].CutOff-1, leastScale))
		},
	}
	note := render.Note{Key: render.Key{Symbol: render.Ring, Text: "No site's failure cuts off another"}, Lead: ". The worst: "}
	if len(sites) > 0 {
		note.Text = words.Counted(len(sites), "critical site") + ", sized by how many each cuts off"
	} else if a.sources != nil {
		note.Text = "No other site's failure cuts off another"
	}
	for _, c := range sites[:min(len(sites), mostNamed)] {
		note.Examples = append(note.Examples, n.shortID(c.Site)+" ("+words.Count(c.CutOff)+")")
	}
	return render.Overlay{Marks: []render.Marks{rings}, Notes: []render.Note{note}}
}
