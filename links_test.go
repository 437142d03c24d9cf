package earshot_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/brute"
)

func TestListsOfLinksMatchBruteForce(t *testing.T) {
	defer func(had bool) { cpu.AVX2 = had }(cpu.AVX2)
	some, others := []int{7, 3, 7, 60, 11, 12}, []int{3, 1, 99, 1, 40, 41, 42, 43}
	for _, n := range []int{100, 203} {
		for _, c := range brute.Cases(n, 5) {
			g, all := graphOf(t, c), brute.Links(c.Euclidean())
			for _, ends := range [][2][]int{{nil, nil}, {some, nil}, {nil, others}, {some, others}, {{}, nil}, {nil, {}}} {
				checkLinks(t, c.Name, g, all, ends[0], ends[1])
			}
			visited := make(brute.Lists, n)
			err := g.VisitLinks(t.Context(), func(p int, targets []int) {
				for _, q := range slices.Sorted(slices.Values(targets)) {
					visited[p] = append(visited[p], int32(q))
				}
			})
			if err != nil || !slices.EqualFunc(visited, all, slices.Equal) {
				t.Errorf("%s: visited %d links, want %d: %v", c.Name, visited.Count(), all.Count(), err)
			}
		}
		cpu.AVX2 = false
	}
}

func checkLinks(t *testing.T, name string, g *earshot.Graph, all brute.Lists, from, to []int) {
	t.Helper()
	links, err := g.Links(t.Context(), from, to)
	if err != nil {
		t.Fatal(err)
	}
	var want []earshot.Edge
	for p, targets := range all {
		if links.Offset(p) != int64(len(want)) {
			t.Fatalf("%s, from %v to %v: site %d starts at %d, want %d", name, from, to, p, links.Offset(p), len(want))
		}
		for _, q := range targets {
			if (from == nil || slices.Contains(from, p)) && (to == nil || slices.Contains(to, int(q))) {
				want = append(want, earshot.Edge{Source: p, Target: int(q), Length: g.Distance(p, int(q))})
			}
		}
	}
	halves := links.AppendEdges(links.AppendEdges(nil, -5, 50), 50, g.Len()+5)
	if links.Len() != int64(len(want)) || !slices.Equal(halves, want) || !slices.Equal(slices.Collect(links.Edges()), want) {
		t.Errorf("%s, from %v to %v: counted %d links and listed %d, which are not the %d wanted", name, from, to, links.Len(), len(halves), len(want))
	}
	targets, lengths := links.AppendRows(nil, nil, -5, 50)
	targets, lengths = links.AppendRows(targets, lengths, 60, 50) // none
	targets, lengths = links.AppendRows(targets, lengths, 50, g.Len()+5)
	if !slices.EqualFunc(want, targets, func(e earshot.Edge, q int32) bool { return e.Target == int(q) }) ||
		!slices.EqualFunc(want, lengths, func(e earshot.Edge, length float64) bool { return e.Length == length }) {
		t.Errorf("%s, from %v to %v: the rows differ from the edges", name, from, to)
	}
}

// One far-off number among a row's targets puts all the others in one bucket of its sort.
func TestLinksSortBunchedTargets(t *testing.T) {
	sites := make([]earshot.Site, 20000)
	for i := range sites {
		if sites[i].X = float64(1000 + i); i < 50 || i == len(sites)-1 {
			sites[i] = earshot.Site{X: float64(i * 37 % 101), Y: 1, Range: 200}
		}
	}
	g, err := earshot.New(sites)
	if err != nil {
		t.Fatal(err)
	}
	links, err := g.Links(t.Context(), []int{0}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if row := slices.Collect(links.Edges()); len(row) != 50 || !slices.IsSortedFunc(row, func(a, b earshot.Edge) int { return a.Target - b.Target }) {
		t.Errorf("got %v, want 50 links in order", row)
	}
}

func TestLinksRefuse(t *testing.T) {
	g := graphOf(t, brute.Generated("uniform", 10, 3))
	if _, err := g.Links(t.Context(), nil, []int{10}); err == nil {
		t.Error("a site that does not exist passed")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := g.VisitLinks(ctx, func(int, []int) { t.Error("visited after the end") }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
}
