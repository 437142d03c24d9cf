package earshot

import (
	"context"
	"math"

	"github.com/earshot-graph/earshot/internal/query/reach"
	"github.com/earshot-graph/earshot/internal/spanner/shadow"
)

// Components are a graph's strong components: the largest groups of sites that all
// reach each other. They are numbered from 0 by falling number of sites, and equal
// ones in the order of their first sites.
//
// With clients, a component is one of the relays'. A client joins the one with the most relays
// that it has both a link to and a link from, and is otherwise alone.
type Components struct{ of, size []int32 }

// Components finds the strong components. That takes about as long as building a
// spanner of infinite stretch, and no time if g has an oracle already.
func (g *Graph) Components(ctx context.Context, opts ...Option) (*Components, error) {
	if o := g.oracle.Load(); o != nil {
		return o.components, nil
	}
	condensed, err := g.condense(ctx, opts)
	if err != nil {
		return nil, err
	}
	return g.componentsFrom(ctx, condensed, opts)
}

func componentsOf(c *reach.Components) *Components { return &Components{c.Of, c.Size} }

// condense finds the components of the relays.
func (g *Graph) condense(ctx context.Context, opts []Option) (*reach.Condensation, error) {
	relays, job := g.net, settingsOf(opts).job
	if g.HasClients() {
		relays = g.net.RelayPart(job.Threads).Network
	}
	skeleton, err := shadow.Build(ctx, relays, math.Inf(1), job)
	if err != nil {
		return nil, err
	}
	return reach.Condense(skeleton, relays.Position), ctx.Err()
}

func (g *Graph) componentsFrom(ctx context.Context, relays *reach.Condensation, opts []Option) (_ *Components, err error) {
	components := relays.Components()
	if g.HasClients() {
		if components, err = reach.JoinClients(ctx, g.net, components, settingsOf(opts).job); err != nil {
			return nil, err
		}
	}
	return componentsOf(components), nil
}

// Len returns the number of components.
func (c *Components) Len() int { return len(c.size) }

// Of returns the component of site p, or −1 if there is no such site.
func (c *Components) Of(p int) int { return entry(c.of, p) }

// Size returns the number of sites in a component, or 0 if there is no such component.
func (c *Components) Size(component int) int {
	if uint(component) >= uint(len(c.size)) {
		return 0
	}
	return int(c.size[component])
}
