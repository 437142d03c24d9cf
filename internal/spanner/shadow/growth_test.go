package shadow

import (
	"flag"
	"testing"
	"time"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
)

// stepsForEach returns the nodes and parts that a build opens, for each site.
func stepsForEach(t *testing.T, c brute.Case, faults int) float64 {
	t.Helper()
	net := c.Network()
	b := newBuilder(net, 2, newLeaders(net, faults), parallel.Job{Threads: 1})
	if _, err := b.build(t.Context()); err != nil {
		t.Fatal(err)
	}
	w := b.workers.Get(0)
	steps := w.list.steps + w.fitted.steps
	if w.fitted.misses != nil {
		steps += w.fitted.misses.steps
	}
	return float64(steps) / float64(len(c.Sites))
}

// With boxes alone these take from a hundred to a thousand steps a site at this size.
func TestHardLayoutsTakeFewSteps(t *testing.T) {
	withoutPackets(t) // whose work has a fixed bound for each site that they keep
	const n = 30_000
	most := map[string]float64{
		"nodata": 15, "stage": 60, "lake": 60, "ratio-ring": 40, "nearmiss": 20, "nearmiss-ring": 55,
		"mast in a ring": 60, "pin in a rough ring": 70, "missed bank": 45,
		"star cluster": 210, "two kinds without data": 45, "pin in a rough ring, on the Earth": 70,
	}
	cases := map[string]func() brute.Case{}
	for _, l := range layouts {
		cases[l.name] = func() brute.Case { return l.place("as drawn", n) }
		cases[l.name+", on the Earth"] = func() brute.Case { return l.place("on the Earth", n) }
	}
	for name, limit := range most {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			generate, mine := cases[name]
			if !mine {
				generate = func() brute.Case { return brute.Generated(name, n, 0) }
			}
			if steps := stepsForEach(t, generate(), 0); steps > limit {
				t.Errorf("%.1f steps a site, above %g", steps, limit)
			}
		})
	}
}

func TestExtraLeadersConesPruneTheFittedSearch(t *testing.T) {
	withoutPackets(t)
	c := brute.Generated("lake", 12_000, 0)
	single := stepsForEach(t, c, 0)
	c.Sites = append(c.Sites, c.Sites...)
	// Stacks of two with one fault keep the same positions, and there are twice the sites.
	if doubled := 2 * stepsForEach(t, c, 1); doubled > 1.5*single {
		t.Errorf("%.1f steps a position with stacks of two, and %.1f without", doubled, single)
	}
}

var growthSites = flag.Int("sites", 100_000, "the larger size in BenchmarkGrowth")

// BenchmarkGrowth reports, for each layout, the build's time over that for a quarter of the
// sites, and its time for each edge.
func BenchmarkGrowth(b *testing.B) {
	build := func(c brute.Case) (seconds float64, edges int) {
		start := time.Now()
		g, err := Build(b.Context(), c.Network(), 1.5, parallel.Job{})
		if err != nil {
			b.Fatal(err)
		}
		return time.Since(start).Seconds(), len(g.Target)
	}
	for _, l := range layouts {
		for _, placement := range placements {
			b.Run(l.name+", "+placement, func(b *testing.B) {
				few, many := l.place(placement, *growthSites/4), l.place(placement, *growthSites)
				var small, large float64
				var edges int
				for b.Loop() {
					a, _ := build(few)
					c, count := build(many)
					small, large, edges = small+a, large+c, edges+count
				}
				b.ReportMetric(large/small, "growth")
				b.ReportMetric(1e9*large/float64(edges), "ns/edge")
			})
		}
	}
}
