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
	return componentsOf(condensed.Components()), nil
}

func componentsOf(c *reach.Components) *Components { return &Components{c.Of, c.Size} }

func (g *Graph) condense(ctx context.Context, opts []Option) (*reach.Condensation, error) {
	skeleton, err := shadow.Build(ctx, g.net, math.Inf(1), settingsOf(opts).job)
	if err != nil {
		return nil, err
	}
	return reach.Condense(skeleton, g.net.Position), ctx.Err()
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
