package ask

import (
	"context"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// Components asks for the strong components.
type Components struct{}

// A ComponentsAnswer is the answer to [Components].
type ComponentsAnswer struct{ *earshot.Components }

func (Components) Ask(ctx context.Context, n *Network) (ComponentsAnswer, error) {
	components, err := n.Components(ctx, n.threads(), n.step("Finding components"))
	return ComponentsAnswer{components}, err
}

// Table has a row id,component for each site.
func (a ComponentsAnswer) Table(n *Network) export.Table {
	return export.SiteTable(n.Graph, n.IDs, nil, export.CountField("component", a.Of))
}

// Overlay gives each of the largest components a colour.
func (a ComponentsAnswer) Overlay(n *Network) render.Overlay {
	o := render.Overlay{
		Colouring: render.ByGroup(a.Of),
		Title:     words.Counted(n.Len(), "site") + " in " + words.Counted(a.Len(), "strong component"),
	}
	rest := n.Len()
	for c := range min(a.Len(), render.ColouredGroups) {
		size := words.Count(a.Size(c))
		if c == 0 {
			size = words.Counted(a.Size(c), "site")
		}
		o.Keys = append(o.Keys, render.Key{Class: uint8(c), Text: size})
		rest -= a.Size(c)
	}
	if rest > 0 {
		o.Keys = append(o.Keys, render.Key{Class: uint8(render.ColouredGroups), Text: words.Count(rest) + " in the rest"})
	}
	return o
}
