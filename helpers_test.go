package earshot_test

import (
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
)

func sitesOf(c brute.Case) []earshot.Site {
	sites := make([]earshot.Site, len(c.Sites))
	for i, s := range c.Sites {
		sites[i] = earshot.Site(s)
	}
	return sites
}

func graphOf(t testing.TB, c brute.Case, opts ...earshot.Option) *earshot.Graph {
	t.Helper()
	build := earshot.New
	if c.Geographic {
		build = earshot.NewGeographic
	}
	g, err := build(sitesOf(c), opts...)
	if err == nil {
		g, err = g.WithRules(earshot.Rules{Link: earshot.LinkRule(c.Rule), Relays: c.Relay})
	}
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func spannerOf(t testing.TB, g *earshot.Graph, stretch float64, opts ...earshot.SpannerOption) *earshot.Spanner {
	t.Helper()
	h, err := g.Spanner(t.Context(), stretch, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func listsOf(t testing.TB, h *earshot.Spanner) brute.Lists {
	t.Helper()
	lists := make(brute.Lists, h.Graph().Len())
	for e := range h.Edges() {
		lists[e.Source] = append(lists[e.Source], int32(e.Target))
	}
	if int64(lists.Count()) != h.Len() {
		t.Fatalf("Len is %d, but there are %d edges", h.Len(), lists.Count())
	}
	return lists
}
