package network

import "github.com/earshot-graph/earshot/internal/space/digraph"

// The root package sets these, so that pictures are drawn from the very network that gives
// the answers, without a public way in. They take any because this package lies below it.
var (
	// OfGraph returns the network of an *earshot.Graph.
	OfGraph func(graph any) *Network
	// EdgesOf returns the edges of an *earshot.Spanner that join the leaders of two positions.
	EdgesOf func(spanner any) *digraph.Graph
)
