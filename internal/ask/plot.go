package ask

import (
	"cmp"
	"context"
	"slices"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/render"
)

// Plot asks for a picture. If the network has a demand, it shows how that is covered. Otherwise it
// colours the sites by the hops from one, or else by a choice, by their labels, or by component.
type Plot struct {
	Stretch  float64 // of the spanner that is drawn
	From     Sites
	Reverse  bool // not with a demand
	MaxHops  *int // from From; nil for no limit
	Choose   *earshot.ChoiceGoal
	Labels   *Labels
	Critical bool // also ring the critical sites, for From if that is given

	New   []int  // the sites to mark as new
	Title string // also puts the legend in plain words
	Names bool
}

// Ask leaves the plot's size and units to the caller.
func (q Plot) Ask(ctx context.Context, n *Network) (_ *render.Plot, err error) {
	p := &render.Plot{Graph: n.Graph, Demand: n.Demand.Drawn(), Stretch: q.Stretch, Threads: n.Threads, Heading: q.Title}
	if q.Names {
		p.Name = n.shortID
	}
	if p.Overlay, err = q.colours(ctx, n); err != nil {
		return nil, err
	}
	if q.Critical {
		rings, err := overlayOf(ctx, n, Critical{From: q.From, Reverse: q.Reverse, MaxHops: q.MaxHops, ForDemand: n.Demand != nil})
		if err != nil {
			return nil, err
		}
		p.Overlay = p.Overlay.With(rings)
	}
	p.Overlay = p.Overlay.With(newSitesOverlay(n, q.New))
	return p, nil
}

func (q Plot) colours(ctx context.Context, n *Network) (render.Overlay, error) {
	switch {
	case q.Choose != nil:
		return overlayOf(ctx, n, Choose{Goal: *q.Choose, ForDemand: n.Demand != nil, Search: true})
	case n.Demand != nil:
		return overlayOf(ctx, n, Coverage{Senders: Senders{q.From, q.MaxHops}, Search: true})
	case q.From.Given():
		return overlayOf(ctx, n, BFS{From: q.From, Reverse: q.Reverse, MaxHops: q.MaxHops})
	case q.Labels != nil:
		return q.Labels.overlay(), nil
	}
	components, err := Components{}.Ask(ctx, n)
	if err != nil {
		return render.Overlay{}, err
	}
	overlay := components.Overlay(n)
	if q.Title != "" {
		overlay.Title = words.Counted(n.Len(), "site") + " in " + words.Counted(components.Len(), "group") + ". Within a group, all reach each other"
	}
	return overlay, nil
}

func overlayOf[A interface{ Overlay(*Network) render.Overlay }](ctx context.Context, n *Network, q Question[A]) (render.Overlay, error) {
	answer, err := q.Ask(ctx, n)
	if err != nil {
		return render.Overlay{}, err
	}
	return answer.Overlay(n), nil
}

func newSitesOverlay(n *Network, sites []int) render.Overlay {
	const mostNamed = 8
	if len(sites) == 0 {
		return render.Overlay{}
	}
	note := render.Note{Key: render.Key{Symbol: render.Plus, Text: words.Counted(len(sites), "new site")}, Lead: ": "}
	if len(sites) <= mostNamed {
		for _, site := range sites {
			note.Examples = append(note.Examples, n.shortID(site))
		}
	}
	marks := render.Marks{Symbol: render.Plus, Len: len(sites), Site: func(rank int) int { return sites[rank] }}
	return render.Overlay{Marks: []render.Marks{marks}, Notes: []render.Note{note}}
}

// Labels sort the sites into groups of the user's.
type Labels struct {
	Names []string
	Of    []int // by site: the index of its name, or −1 for none
}

// overlay gives each of the commonest labels a colour.
func (l *Labels) overlay() render.Overlay {
	sizes, unlabelled := make([]int, len(l.Names)), 0
	for _, label := range l.Of {
		if label < 0 {
			unlabelled++
		} else {
			sizes[label]++
		}
	}
	commonest, ranks := make([]int, len(sizes)), make([]int, len(sizes))
	for label := range commonest {
		commonest[label] = label
	}
	slices.SortStableFunc(commonest, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	o := render.Overlay{Title: words.Counted(len(l.Of), "site") + " with " + words.Counted(len(sizes), "label")}
	addKey := func(class int, name string, sites int) {
		if sites > 0 {
			o.Notes = append(o.Notes, render.Note{Key: render.Key{Class: uint8(class), Text: name + ": " + words.Counted(sites, "site")}})
		}
	}
	rest := len(l.Of) - unlabelled
	for rank, label := range commonest {
		if ranks[label] = rank; rank < render.ColouredGroups {
			addKey(rank, shortened(l.Names[label]), sizes[label])
			rest -= sizes[label]
		}
	}
	addKey(render.ColouredGroups, "Other labels", rest)
	addKey(render.LeftOut, "No label", unlabelled)
	o.Colouring = render.ByGroup(func(site int) int {
		if l.Of[site] < 0 {
			return -1
		}
		return ranks[l.Of[site]]
	})
	return o
}

func (n *Network) shortID(site int) string { return shortened(n.ID(site)) }

// shortened returns a text that fits a legend.
func shortened(text string) string {
	const most = 32
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}
