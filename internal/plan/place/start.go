package place

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/plan/choose"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

const (
	// firstEffort is the share of the effort with which choose makes the first choice.
	firstEffort = 0.02
	// cubesPerRange is how closely the points that serve as its candidates lie.
	cubesPerRange = 5
	// A site overlaps fewer than rivalsPerSite of those, so a choice of some number needs only
	// that many times as many of the heaviest.
	rivalsPerSite = 600
	// manyPoints is a demand so large that cubes stand for its points.
	manyPoints = 1 << 16
)

// firstChoice returns spots on points of the demand, and the range and the question with which to choose among them.
func (g *gap) firstChoice(count int) (_ []spot, reach float64, _ choose.Query) {
	cubes, reach, q := g.cubes(g.Range/cubesPerRange), g.Range, g.choice(count, firstEffort)
	switch {
	case len(g.points) <= manyPoints:
	case count != All:
		kept := g.heaviest(cubes, min(count, len(cubes))*rivalsPerSite)
		q.Demand, q.Weights = g.demandOf(g.near(kept, cubes))
		cubes = kept
	default:
		// A range that is shorter by a small cube's diagonal covers the whole cube by covering one of its points.
		const smallPerRange, leastSaving = 25, 4
		if small := g.cubes(g.Range / smallPerRange); leastSaving*len(small) < len(g.points) {
			q.Demand, q.Weights = g.demandOf(small)
			reach = g.Range * (1 - math.Sqrt(3)/smallPerRange)
		}
	}
	spots := make([]spot, len(cubes))
	for i, c := range cubes {
		spots[i] = spot{at: g.points[c.heaviest], height: g.written(int32(c.heaviest)).Z}
	}
	return spots, reach, q
}

// cubes groups the points, a run of neighbours at a time, so that this takes little memory.
func (g *gap) cubes(side float64) (cubes []cube) {
	point := func(p int) (geom.Point, float64) { return g.points[p], g.weights[p] }
	for lo := 0; lo < len(g.points); lo += manyPoints {
		cubes = appendCubes(cubes, lo, min(lo+manyPoints, len(g.points)), side, point)
	}
	return cubes
}

func (g *gap) demandOf(cubes []cube) (points []geom.Point, weights []float64) {
	for _, c := range cubes {
		points, weights = append(points, g.points[c.heaviest]), append(weights, c.weight)
	}
	return points, weights
}

// near returns those of all cubes that a site covers from one of some others. It overwrites all.
func (g *gap) near(some, all []cube) []cube {
	covered := make([]bool, len(g.points))
	for _, c := range some {
		g.within(g.points[c.heaviest], g.Range, func(p int32) { covered[p] = true })
	}
	return slices.DeleteFunc(all, func(c cube) bool { return !covered[c.heaviest] })
}

// heaviest returns some number of the cubes from which a site covers most.
func (g *gap) heaviest(cubes []cube, number int) []cube {
	running := make([]float64, len(g.weights)+1)
	for p, weight := range g.weights {
		running[p+1] = running[p] + weight
	}
	covered := make([]float64, len(cubes))
	_ = parallel.For(g.ctx, g.Job.Threads, len(cubes), 256, func(_, first, end int) { // choose asks the context
		for i := first; i < end; i++ {
			g.tree.Within(g.points[cubes[i].heaviest], g.Range, func(lo, hi int32) bool {
				covered[i] += running[hi] - running[lo]
				return true
			})
		}
	})
	least := slices.Sorted(slices.Values(covered))[max(len(cubes)-number, 0)]
	var kept []cube
	for i, c := range cubes {
		if covered[i] > least {
			kept = append(kept, c)
		}
	}
	for i, c := range cubes {
		if covered[i] == least && len(kept) < number {
			kept = append(kept, c)
		}
	}
	return kept
}
