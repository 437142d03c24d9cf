//go:build !purego

package shadow

import (
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/brute"
)

func TestVectorAndPortableKernelsAgree(t *testing.T) {
	if !cpu.AVX2 {
		t.Skip("this processor has no AVX2")
	}
	wide := cpu.AVX512
	defer func() { cpu.AVX2, cpu.AVX512 = true, wide }()
	for i, c := range hardCases(901, 1) {
		stretch, faults := []float64{1.1, 2, math.Inf(1)}[i%3], oneIf(i%4 == 1)
		var want brute.Lists
		for kernels := range 2 + oneIf(wide) {
			cpu.AVX2, cpu.AVX512 = kernels > 0, kernels > 1
			got := tolerantEdges(t, c, stretch, faults)
			if want == nil {
				want = got
			}
			if !slices.EqualFunc(got, want, slices.Equal) || !slices.EqualFunc(fittedEdges(t, c.Network(), stretch, faults), want, slices.Equal) {
				t.Errorf("%s, t=%g, %d faults: the edges differ with AVX2 %t and AVX-512 %t", c.Name, stretch, faults, cpu.AVX2, cpu.AVX512)
			}
		}
	}
}
