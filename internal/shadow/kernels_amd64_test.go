//go:build !purego

package shadow

import (
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/digraph"
	"github.com/earshot-graph/earshot/internal/network"
	"github.com/earshot-graph/earshot/internal/parallel"
)

func TestVectorAndPortableKernelsAgree(t *testing.T) {
	if !vectors {
		t.Skip("this processor has no AVX2")
	}
	defer func() { vectors = true }()
	for i, c := range brute.Cases(1501, 1) {
		net := network.FromSites(c.Sites, c.Geographic, 0)
		stretch := []float64{1.1, 2, math.Inf(1)}[i%3]
		build := func(useVectors bool) *digraph.Graph {
			vectors = useVectors
			g, err := Build(t.Context(), net, stretch, parallel.Job{})
			if err != nil {
				t.Fatal(err)
			}
			return g
		}
		if a, b := build(true), build(false); !slices.Equal(a.Start, b.Start) || !slices.Equal(a.Target, b.Target) {
			t.Errorf("%s, t=%g: the edges differ", c.Name, stretch)
		}
	}
}
