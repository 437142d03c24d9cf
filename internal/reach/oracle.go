package reach

import (
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/digraph"
)

// entriesPerSite limits the total length of the lists of hubs.
const entriesPerSite = 8

// An Oracle answers whether one site reaches another. It is safe for concurrent use.
type Oracle struct {
	Places  []Place // by site
	Out, In *digraph.Graph
	Hubs    int32
	Rest    *digraph.Graph
}

// A Place is where a site lies in the graph of nodes.
type Place struct {
	Node  int32
	Order int32 // no link leads to a higher one
}

// Oracle builds the oracle.
func (c *Condensation) Oracle(ctx context.Context) (*Oracle, error) {
	d, nodeOf := c.contract()
	o := &Oracle{Places: make([]Place, len(c.position)), Rest: d.forward}
	var err error
	if o.Out, o.In, o.Hubs, err = label(ctx, d, min(entriesPerSite*len(c.position), 1<<30)); err != nil {
		return nil, err
	}
	for site, v := range c.position {
		o.Places[site] = Place{nodeOf[c.order[v]], c.order[v]}
	}
	return o, nil
}

// Reaches reports whether there is a path from site s to site t.
func (o *Oracle) Reaches(s, t int) bool {
	if uint(s) >= uint(len(o.Places)) || uint(t) >= uint(len(o.Places)) || o.Places[s].Order < o.Places[t].Order {
		return false
	}
	a, b := o.Places[s].Node, o.Places[t].Node
	out, in := o.Out.From(a), o.In.From(b)
	if a == b || slices.Contains(out, b) || slices.Contains(in, a) || slices.ContainsFunc(out, func(h int32) bool { return slices.Contains(in, h) }) {
		return true
	}
	if min(a, b) < o.Hubs {
		return false
	}
	seen := map[int32]bool{}
	for queue := []int32{a}; len(queue) > 0 && !seen[b]; queue = queue[1:] {
		for _, v := range o.Rest.From(queue[0]) {
			if v >= o.Hubs && !seen[v] {
				seen[v], queue = true, append(queue, v)
			}
		}
	}
	return seen[b]
}
