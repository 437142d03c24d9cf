package earshot_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
)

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

func TestVerifyPassesItsOptionsOn(t *testing.T) {
	g := graphOf(t, brute.Generated("uniform", 300, 30))
	h := spannerOf(t, g, 2)
	verify := func(opts ...earshot.VerifyOption) (earshot.Verification, error) {
		return g.Verify(t.Context(), h.Edges(), 2, opts...)
	}
	all, err := verify()
	walked, _ := verify(earshot.WithEveryLink())
	sampled, _ := verify(earshot.WithSample(30))
	if err != nil || all != walked || all.Edges != h.Len() || sampled.Links == 0 || sampled.Links > all.Links/5 {
		t.Errorf("got %+v, %v; %+v for every link; %+v for a tenth", all, err, walked, sampled)
	}
	_, err = verify(earshot.WithFaults(1))
	fault, ok := errors.AsType[*earshot.FaultError](err)
	if link, _ := errors.AsType[*earshot.StretchError](err); !ok || len(fault.Failed) != 1 || link != fault.Link {
		t.Errorf("got %v, want a failed site and a link", err)
	}
	if _, err := verify(earshot.WithFaults(-1)); err == nil {
		t.Error("−1 faults passed")
	}
}
