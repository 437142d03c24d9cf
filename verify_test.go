package earshot_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
)

func TestVerifyMatchesBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	passed, failed := 0, 0
	for _, c := range brute.Cases(70, 4) {
		g, sites := graphOf(t, c), c.Euclidean()
		all := slices.Collect(spannerOf(t, g, 1.5).Edges())
		for _, removals := range []int{0, 1, 3} {
			edges, lists := slices.Clone(all), make(brute.Lists, len(sites))
			for range min(removals, len(edges)) {
				i := rng.IntN(len(edges))
				edges = slices.Delete(edges, i, i+1)
			}
			for _, e := range edges {
				lists[e.Source] = append(lists[e.Source], int32(e.Target))
			}
			want := brute.Stretch(sites, lists)
			got, err := g.Verify(t.Context(), slices.Values(edges), 1.5)
			if fault, ok := errors.AsType[*earshot.StretchError](err); ok {
				failed++
				if path := brute.Distances(sites, lists, int32(fault.Source))[fault.Target]; !g.Linked(fault.Source, fault.Target) || path <= fault.Limit {
					t.Errorf("%s: %v, but there is a path of %g", c.Name, err, path)
				}
				continue
			}
			passed++
			if err != nil || want > 1.5+1e-7 || math.Abs(got.Stretch-want) > 1e-9 || got.Links != int64(brute.Links(sites).Count()) {
				t.Errorf("%s: got %+v, %v; want stretch %g", c.Name, got, err, want)
			}
		}
	}
	if passed < 40 || failed < 30 {
		t.Errorf("%d passed and %d failed: want many of each", passed, failed)
	}
}

func TestVerifyNamesBadEdges(t *testing.T) {
	g, err := earshot.New([]earshot.Site{{Range: 1}, {X: 1, Range: 0.5}})
	if err != nil {
		t.Fatal(err)
	}
	check := func(stretch float64, edges ...earshot.Edge) error {
		_, err := g.Verify(t.Context(), slices.Values(edges), stretch)
		return err
	}
	link := earshot.Edge{Source: 0, Target: 1}
	if err := check(1, link, link); err != nil {
		t.Error(err)
	}
	want := earshot.NotLinkError{Source: 1, Target: 0, Distance: 1, Range: 0.5}
	if got, ok := errors.AsType[*earshot.NotLinkError](check(2, link, earshot.Edge{Source: 1})); !ok || *got != want {
		t.Errorf("got %v, want %v", got, &want)
	}
	if check(2, link, earshot.Edge{}) == nil || check(2, link, earshot.Edge{Target: 2}) == nil || check(math.Inf(1)) == nil || check(0.9, link) == nil {
		t.Error("a loop, an unknown site, a missing path or a stretch below 1 passed")
	}
}

func TestVerifySamples(t *testing.T) {
	g := graphOf(t, brute.Generated("uniform", 2000, 30))
	h := spannerOf(t, g, 2)
	got, err := g.Verify(t.Context(), h.Edges(), 2, earshot.WithSample(100))
	if err != nil || got.Edges != h.Len() || got.Links < 2000 || got.Links > 4000 {
		t.Errorf("got %+v, %v; want about 3000 links", got, err)
	}
	if _, err := g.Verify(t.Context(), h.Edges(), 1.1, earshot.WithSample(100)); err == nil {
		t.Error("a 2-spanner passed at t = 1.1")
	}
}
