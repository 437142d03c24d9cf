package reach

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// The lists of hubs may have entriesPerSite entries for each site, which keeps the oracle's size
// linear, and maxEntries in all, which leaves room to number them in 32 bits.
const entriesPerSite, maxEntries = 6, 1 << 28

// An Oracle answers whether one site reaches another. It is safe for concurrent use.
// Its exported fields are stored in index files as they are: see docs/index-format.md.
type Oracle struct {
	Places []Place // by site
	Nodes  []int32 // by site

	// Each node has a record of the hubs that it reaches, and one of those that
	// reach it. A record holds them in rising order and is padded. If they do not
	// fit, or if the node is open, its last slot refers to an extension in Extra.
	//
	// Leaves reach nothing, so Out ends with one empty record for all of them, and
	// those with the same hubs count as one node.
	Out []OutRecord
	In  []InRecord
	// An extension is two lists, each after its length: more hubs, and then the
	// number and highest Order of each open node to which an edge leads. A node is
	// open if the limit on memory kept it from being a hub. Only a search can find
	// a path of open nodes alone.
	Extra []int32

	searches  sync.Pool    // of *searchState
	visits    atomic.Int64 // the nodes that all searches have visited
	draw      memory.Once
	landmarks atomic.Pointer[[]nodeLandmarks] // by node, once they are drawn
}

// The sizes of the records suit networks near the threshold of connection, in which
// few sites reach far and many only listen.
type (
	OutRecord [4]int32
	InRecord  [8]int32
)

// Padding differs between the two kinds of record, so that it never matches. References lie
// below both, and those of different extensions differ too.
const (
	outPadding     = -1
	inPadding      = -2
	firstReference = -3 // refers to Extra[0], and one less to Extra[1]
)

// Oracle builds the oracle.
func (c *Condensation) Oracle(ctx context.Context, threads int) (*Oracle, error) {
	return c.oracle(ctx, threads, min(entriesPerSite*len(c.position), maxEntries))
}

func (c *Condensation) oracle(ctx context.Context, threads, budget int) (*Oracle, error) {
	links := c.links()
	places := c.placeComponents(links)
	d, nodeOf := contract(links)
	lists, err := label(ctx, d, budget)
	if err != nil {
		return nil, err
	}
	o := &Oracle{Places: hugepage.Make[Place](len(c.position)), Nodes: hugepage.Make[int32](len(c.position))}
	recordOf, err := o.pack(d, lists)
	if err != nil {
		return nil, err
	}
	for component, node := range nodeOf {
		nodeOf[component] = recordOf[node]
	}
	parallel.Sweep(threads, len(c.position), func(lo, hi int) {
		for site := lo; site < hi; site++ {
			order := c.order[c.position[site]]
			o.Places[site], o.Nodes[site] = places[order], nodeOf[order]
		}
	})
	return o, nil
}
