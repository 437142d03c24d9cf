package brute

import (
	"slices"

	"github.com/earshot-graph/earshot/internal/gen"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// Generated returns one of gen's kinds, with seed 1. It panics on an unknown kind.
func Generated(kind string, n int, degree float64) Case {
	sites, err := gen.Sites(kind, n, degree, 1)
	if err != nil {
		panic(err)
	}
	return Case{Name: kind, Sites: sites, Geographic: gen.Geographic(kind)}
}

// Network returns the case as the algorithms take it.
func (c Case) Network() *network.Network {
	return network.FromSites(c.Sites, c.Geographic, 0).Under(c.Rule, c.Relay)
}

// Edges turns edges between positions into edges between sites, with the stacks' cycles.
func Edges(net *network.Network, edges *digraph.Graph) Lists {
	lists := make(Lists, net.Len())
	for position, p := range net.Tree.ID {
		for _, q := range edges.From(int32(position)) {
			lists[p] = append(lists[p], net.Tree.ID[q])
		}
	}
	cycles := net.Cycles(0)
	for p := range lists {
		lists[p] = cycles.Append(lists[p], int32(p))
		slices.Sort(lists[p])
	}
	return lists
}
