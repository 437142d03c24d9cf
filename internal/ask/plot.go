package ask

import (
	"context"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/render"
)

// Plot asks for a picture. It colours the sites by the hops from one, or else by a choice,
// or else by component.
type Plot struct {
	Stretch  float64 // of the spanner that is drawn
	From     Sites
	Reverse  bool
	MaxHops  *int // from From; nil for no limit
	Choose   *earshot.ChoiceGoal
	Critical bool // also ring the critical sites, for From if that is given
}

// Ask leaves the plot's size to the caller.
func (q Plot) Ask(ctx context.Context, n *Network) (_ *render.Plot, err error) {
	p := &render.Plot{Graph: n.Graph, Stretch: q.Stretch, Threads: n.Threads}
	switch {
	case q.From.Given():
		p.Overlay, err = overlayOf(ctx, n, BFS{From: q.From, Reverse: q.Reverse, MaxHops: q.MaxHops})
	case q.Choose != nil:
		p.Overlay, err = overlayOf(ctx, n, Choose{Goal: *q.Choose, Search: true})
	default:
		p.Overlay, err = overlayOf(ctx, n, Components{})
	}
	if err == nil && q.Critical {
		var rings render.Overlay
		rings, err = overlayOf(ctx, n, Critical{From: q.From, Reverse: q.Reverse, MaxHops: q.MaxHops})
		p.Overlay = p.Overlay.With(rings)
	}
	return p, err
}

func overlayOf[A interface{ Overlay(*Network) render.Overlay }](ctx context.Context, n *Network, q Question[A]) (render.Overlay, error) {
	answer, err := q.Ask(ctx, n)
	if err != nil {
		return render.Overlay{}, err
	}
	return answer.Overlay(n), nil
}

// shortID returns a site's id, shortened to fit a legend.
func (n *Network) shortID(site int) string {
	const most = 32
	letters := []rune(n.ID(site))
	if len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return string(letters)
}
