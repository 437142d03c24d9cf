package greedy

import (
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
)

func TestNoSiteBeyondTheHorizonIsVisible(t *testing.T) {
	net, beyond := brute.Generated("uniform", 400, 400).Network(), 0
	tree, s := net.Tree, newWorker(newBuilder(net, 2, blockBits)).sites
	for q := range int32(tree.Len()) {
		s.reset(q)
		for i, o := range s.nearest() {
			s.cast(o.source, math.Mod(0.37*float64(int(q)+i), 0.8))
		}
		horizon := s.hiddenFrom()
		for p := range int32(tree.Len()) {
			if _, length, _ := s.offset(p); length >= horizon {
				if beyond++; !s.hidesSite(p) {
					t.Fatalf("seen from %d, site %d is in no cone at %g, beyond %g", q, p, length, horizon)
				}
			}
		}
	}
	if beyond < 10000 {
		t.Errorf("only %d sites were beyond a horizon", beyond)
	}
}

// The horizon's arithmetic is not portable, so the edges must not depend on it.
func TestTheHorizonChangesNoEdge(t *testing.T) {
	for _, c := range brute.Cases(200, 4) {
		net := c.Network()
		for _, stretch := range []float64{1.05, 2, math.Inf(1)} {
			b := newBuilder(net, stretch, 6)
			b.terrain = nil
			without, err := b.build(t.Context(), parallel.Job{})
			if err != nil {
				t.Fatal(err)
			}
			if !slices.EqualFunc(edgesOf(t, net, stretch, 6, 1), brute.Edges(net, without), slices.Equal) {
				t.Errorf("%s, t = %g: the edges differ", c.Name, stretch)
			}
		}
	}
}
