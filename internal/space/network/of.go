package network

import (
	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// Pictures are drawn from the very network and edges that give the answers. The public Graph
// and Spanner embed the types below, whose methods only this package can call.

// A Holder lets [OfGraph] find the network of the type that embeds it.
type Holder struct{ held *Network }

// Hold returns a holder of net.
func Hold(net *Network) Holder { return Holder{net} }

func (h Holder) network() *Network { return h.held }

// OfGraph returns the network of an *earshot.Graph.
func OfGraph(graph interface{ network() *Network }) *Network { return graph.network() }

// An EdgeHolder lets [EdgesOf] find the edges of the type that embeds it.
type EdgeHolder struct {
	find *func() *digraph.Graph // a pointer, since a Spanner must stay comparable
}

// HoldEdges returns a holder of the edges that find returns when they are first needed.
func HoldEdges(find func() *digraph.Graph) EdgeHolder { return EdgeHolder{new(memory.OnceValue(find))} }

func (h EdgeHolder) leaderEdges() *digraph.Graph { return (*h.find)() }

// EdgesOf returns the edges of an *earshot.Spanner that join the leaders of two positions.
func EdgesOf(spanner interface{ leaderEdges() *digraph.Graph }) *digraph.Graph {
	return spanner.leaderEdges()
}
