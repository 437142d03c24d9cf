package greedy

import (
	"math"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
)

func TestNoSiteBeyondTheHorizonIsVisible(t *testing.T) {
	tree, beyond := brute.Generated("uniform", 400, 400).Network().Tree, 0
	s := candidateSearch{tree: tree, planar: true}
	for q := range int32(tree.Len()) {
		s.reset(q)
		for i, o := range s.nearest() {
			s.cast(o.source, math.Mod(0.37*float64(int(q)+i), 0.8))
		}
		horizon := s.horizon()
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
