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
	// ForDemand asks instead for the network's demand that loses its cover. It cannot go in reverse.
	ForDemand bool
}

// A CriticalAnswer is the answer to [Critical].
type CriticalAnswer struct {
	Sites     []earshot.DemandLoss // the worst first
	weighted  bool                 // or else they count sites or points
	forDemand bool
	sources   []int
}

func (q Critical) Ask(ctx context.Context, n *Network) (a CriticalAnswer, err error) {
	senders, err := Senders{q.From, q.MaxHops}.resolve(n)
	if err != nil {
		return a, err
	}
	a.sources = senders.From
	opts := []earshot.Option{n.threads(), n.step("Finding critical sites")}
	if q.ForDemand {
		a.forDemand, a.weighted = true, n.Demand.Weights != nil
		a.Sites, err = n.CriticalForDemand(ctx, n.Demand.Points, n.Demand.Weights, senders, opts...)
		return a, err
	}
	sites, err := n.CriticalFor(ctx, earshot.CriticalGoal{From: senders.From, Reverse: q.Reverse && q.From.Given(), MaxHops: q.MaxHops}, opts...)
	for _, c := range sites {
		a.Sites = append(a.Sites, earshot.DemandLoss{Site: c.Site, CutOff: float64(c.CutOff)})
	}
	return a, err
}

// Table has a row id,cut_off for each critical site.
func (a CriticalAnswer) Table(n *Network) export.Table {
	cutOff := amountField("cut_off", a.weighted, func(i int) float64 { return a.Sites[i].CutOff })
	return export.NewTable(n.IDs, len(a.Sites), nil, export.SiteField("id", func(i int) int { return a.Sites[i].Site }), cutOff).AtSites(n.Graph)
}

// Overlay rings the critical sites, more widely the more they cut off. Among sites it leaves out
// the sources: that they cut off much is no news.
func (a CriticalAnswer) Overlay(n *Network) render.Overlay {
	const (
		mostNamed  = 5
		leastScale = 4 // so that a site which cuts off two does not get the widest ring
	)
	sites := slices.DeleteFunc(slices.Clone(a.Sites), func(c earshot.DemandLoss) bool { return !a.forDemand && slices.Contains(a.sources, c.Site) })
	rings := render.Marks{
		Symbol: render.Ring,
		Len:    len(sites),
		Site:   func(rank int) int { return sites[rank].Site },
		Size: func(rank int) float64 {
			return max(sites[rank].CutOff-1, 0) / max(sites[0].CutOff-1, leastScale)
		},
	}
	note := render.Note{Key: render.Key{Symbol: render.Ring, Text: "No site's failure cuts off another"}, Lead: ". The worst: "}
	switch {
	case a.forDemand && len(sites) == 0:
		note.Text = "No single failure leaves a gap"
	case a.forDemand:
		note.Text = words.Counted(len(sites), "site") + " whose failure leaves a gap"
	case len(sites) > 0:
		note.Text = words.Counted(len(sites), "critical site") + ", sized by how many each cuts off"
	case a.sources != nil:
		note.Text = "No other site's failure cuts off another"
	}
	for _, c := range sites[:min(len(sites), mostNamed)] {
		note.Examples = append(note.Examples, n.shortID(c.Site)+" ("+words.Amount(c.CutOff)+")")
	}
	return render.Overlay{Marks: []render.Marks{rings}, Notes: []render.Note{note}}
}
