//go:build !purego

package shadow

import (
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/network"
)

func TestVectorAndPortableKernelsAgree(t *testing.T) {
	if !cpu.AVX2 {
		t.Skip("this processor has no AVX2")
	}
	defer func() { cpu.AVX2 = true }()
	for i, c := range brute.Cases(1501, 1) {
		stretch := []float64{1.1, 2, math.Inf(1)}[i%3]
		build := func(useVectors bool) *digraph.Graph {
			cpu.AVX2 = useVectors
			g, err := Build(t.Context(), network.FromSites(c.Sites, c.Geographic, 0), stretch, parallel.Job{})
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
