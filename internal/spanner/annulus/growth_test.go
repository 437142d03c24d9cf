package annulus

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// selected runs a preparation and its selection.
func selected(t testing.TB, prepare preparation, c brute.Case, stretch float64, l limits) *selection {
	t.Helper()
	s := prepared(t, prepare, c, stretch)
	s.limits = l
	if err := s.run(t.Context(), parallel.Job{}); err != nil {
		t.Fatal(err)
	}
	return s
}

func hardLayout(name string) layout {
	return hardLayouts[slices.IndexFunc(hardLayouts, func(l layout) bool { return l.name == name })]
}

// stepGrowth returns how many times the steps grow from n sites to four times as many.
func stepGrowth(t *testing.T, prepare preparation, name string, n int, l limits) float64 {
	steps := func(n int) float64 {
		return float64(selected(t, prepare, hardLayout(name).make(n), math.Inf(1), l).steps.Load())
	}
	return steps(4*n) / steps(n)
}

func TestStepsGrowAboutLinearly(t *testing.T) {
	for _, name := range []string{"ratio-ring", "general-arc", "arc missed by a hair", "field that misses a diagonal", "two fields"} {
		for _, p := range preparations {
			t.Run(name+"/"+p.name, func(t *testing.T) {
				t.Parallel()
				if growth := stepGrowth(t, p.prepare, name, 1500, usualLimits); growth > 6 {
					t.Errorf("four times the sites take %.1f times the steps", growth)
				}
			})
		}
	}
}

func TestPlainLoopsAreQuadraticOnTheArc(t *testing.T) {
	plain := limits{scan: 1 << 20, crowd: 1 << 20, stages: 1 << 20}
	if growth := stepGrowth(t, prepareGeneral, "general-arc", 1500, plain); growth < 9 {
		t.Errorf("the steps grow only %.1f times, so they or the layout prove little", growth)
	}
}

// The sites of a core stay active while one sender after another, each twice as far
// away as the last, reaches them through the same cone.
func TestGeneralDoesNotDependOnTheDepth(t *testing.T) {
	steps := func(prepare preparation, depth int) float64 {
		stair := layout{"stair", func(i, _ int, u, v float64) geom.Site {
			if i < depth {
				return at(math.Ldexp(1, i-290), 0, math.Ldexp(2, i-290))
			}
			return at((1+u)*1e-90, (1+v)*1e-90, 0)
		}}
		return float64(selected(t, prepare, stair.make(5000), math.Inf(1), usualLimits).steps.Load())
	}
	general, spread := steps(prepareGeneral, 600)/steps(prepareGeneral, 30), steps(prepareSpread, 600)/steps(prepareSpread, 30)
	if general > 3 || spread < 6 { // the logarithm of the depth about doubles
		t.Errorf("twenty times the depth takes %.1f times the steps, and %.1f times for spread", general, spread)
	}
}

// BenchmarkGrowth reports how many times the time and the steps grow for four times
// the sites.
func BenchmarkGrowth(b *testing.B) {
	const n = 10_000
	for _, l := range hardLayouts {
		for _, p := range preparations {
			b.Run(l.name+"/"+p.name, func(b *testing.B) {
				var seconds, steps [2]float64
				for b.Loop() {
					for i, c := range []brute.Case{l.make(n), l.make(4 * n)} {
						start := time.Now()
						steps[i] = float64(selected(b, p.prepare, c, 2, usualLimits).steps.Load())
						seconds[i] += time.Since(start).Seconds()
					}
				}
				b.ReportMetric(seconds[1]/seconds[0], "time-growth")
				b.ReportMetric(steps[1]/steps[0], "step-growth")
				b.ReportMetric(steps[1]/(4*n), "steps/site")
			})
		}
	}
}
