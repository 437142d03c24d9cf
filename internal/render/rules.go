package render

import (
	"context"
	"fmt"
	"slices"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// shownSites returns the site that stands for each position.
func shownSites(net *network.Network) []int32 {
	if !net.HasClients() {
		return net.Tree.ID
	}
	shown := slices.Clone(net.Tree.ID)
	for position := range shown {
		if relay := net.FirstRelay(int32(position)); relay >= 0 {
			shown[position] = relay
		}
	}
	return shown
}

// showsRange reports whether a site's range is drawn.
func (d *drawing) showsRange(site int32) bool {
	if d.Sends != nil {
		return d.Sends(site)
	}
	return d.class(site) != LeftOut && (d.net.Relays(site) || site == d.source)
}

// relaySpanner builds a spanner of the relays alone, and arranges it.
func (s *Scene) relaySpanner(ctx context.Context, stretch float64, opts []earshot.SpannerOption) (*Edges, error) {
	var clients []int
	for site := range s.graph.Len() {
		if !s.graph.Relays(site) {
			clients = append(clients, site)
		}
	}
	relays, err := s.graph.WhatIf(earshot.Scenario{Without: clients}, earshot.WithThreads(s.threads))
	if err != nil {
		return nil, err
	}
	spanner, err := relays.Graph().Spanner(ctx, stretch, opts...)
	if err != nil {
		return nil, err
	}
	// The relays number their positions in a way of their own.
	part, edges := network.OfGraph(relays.Graph()), network.EdgesOf(spanner)
	graph := &digraph.Graph{Start: []int64{0}}
	var targets []int32
	for _, site := range s.shown {
		targets = targets[:0]
		if relay := relays.New(int(site)); relay >= 0 {
			for _, q := range edges.From(part.Position[relay]) {
				targets = append(targets, s.net.Position[relays.Old(int(part.Tree.ID[q]))])
			}
		}
		graph.Append(targets)
	}
	return s.arrange(graph, spanner.Len()), nil
}

var linkMeanings = [...]string{
	earshot.OneWay:  "a site links to those in its range",
	earshot.TwoWay:  "two sites link if each is in the other's range",
	earshot.Overlap: "two sites link if their ranges meet",
}

// ruleNotes explains a graph's rules, unless they are the default.
func ruleNotes(g *earshot.Graph) (notes []Note) {
	if g.LinkRule() != earshot.OneWay || g.HasClients() {
		notes = append(notes, Note{Key: Key{Symbol: Line, Text: fmt.Sprintf("Link rule %v: %s", g.LinkRule(), linkMeanings[g.LinkRule()])}})
	}
	if clients := g.Clients(); clients > 0 {
		text := fmt.Sprintf("%s and %s. A client is hollow: it sends and receives, but passes nothing on",
			words.Counted(g.Len()-clients, "relay"), words.Counted(clients, "client"))
		notes = append(notes, Note{Key: Key{Symbol: Hollow, Text: text}})
	}
	return notes
}
