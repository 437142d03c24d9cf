package shadow

import (
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

var symmetricRules = []network.Rule{network.TwoWay, network.Overlap}

// almostEqualRanges has ranges that float32 cannot tell apart.
func almostEqualRanges(n int) brute.Case {
	c := brute.Case{Name: "almost equal ranges", Sites: brute.Generated("uniform", 200, 9).Sites[:n]}
	for i := range c.Sites {
		c.Sites[i].Range = 0.2 + 1e-13*float64(i%5)
	}
	return c
}

func TestEachSearchHonoursTheSymmetricRules(t *testing.T) {
	type trial struct {
		brute.Case
		stretch float64
		faults  int
		want    brute.Lists
	}
	var trials []trial
	for seed, n := range []int{0, 2, 110} {
		for i, c := range append(brute.Cases(n, uint64(seed)), almostEqualRanges(n)) {
			for k, rule := range symmetricRules {
				c, stretch, faults := c.Under(rule, 0), stretches[(i+k+seed)%len(stretches)], []int{0, 1, 0, 2}[(i+k+seed)%4]
				trials = append(trials, trial{c, stretch, faults, c.Spanner(stretch, faults)})
			}
		}
	}
	check := func(search string, edges func(trial) brute.Lists) {
		for _, c := range trials {
			if !slices.EqualFunc(edges(c), c.want, slices.Equal) {
				t.Errorf("%s, t=%g, %d faults: the edges of %s are not the rule's", c.Name, c.stretch, c.faults, search)
			}
		}
	}
	build := func(c trial) brute.Lists {
		if c.faults == 0 {
			return edgesOf(t, c.Network(), c.stretch)
		}
		return tolerantEdges(t, c.Case, c.stretch, c.faults)
	}
	usePackets = func() bool { return true }
	check("the packet search", build)
	if cpu.AVX2 {
		cpu.AVX2 = false
		check("the packet search's plain kernels", build)
		cpu.AVX2 = true
	}
	withoutPackets(t)
	check("the list search", build)
	forceFitted(t)
	check("the fitted search", func(c trial) brute.Lists { return fittedEdges(t, c.Network(), c.stretch, c.faults) })
}

// Horizons, hand-overs and deep trees need inputs that are too large for brute force.
func TestSearchesAgreeUnderTheSymmetricRules(t *testing.T) {
	for i, c := range hardCases(900, 6) {
		c = c.Under(symmetricRules[i%2], 0)
		t.Run(c.Name, func(t *testing.T) {
			stretch, faults := []float64{1.5, 2, math.Inf(1)}[i%3], oneIf(i%5 == 0)
			want := tolerantEdges(t, c, stretch, faults)
			forceFitted(t)
			if !slices.EqualFunc(fittedEdges(t, c.Network(), stretch, faults), want, slices.Equal) {
				t.Errorf("t=%g, %d faults: the fitted search differs", stretch, faults)
			}
			stepsForSite = 1
			if !slices.EqualFunc(tolerantEdges(t, c, stretch, faults), want, slices.Equal) {
				t.Errorf("t=%g, %d faults: the list search differs", stretch, faults)
			}
		})
	}
}

func TestSymmetricSpannersSurviveAnyFailure(t *testing.T) {
	for i, c := range brute.Cases(24, 7) {
		for _, rule := range symmetricRules {
			c, stretch := c.Under(rule, 0), []float64{1.1, 1.5, 2, math.Inf(1)}[i%4]
			sites, links := c.Euclidean(), c.Links()
			checkStretch(t, c.Name, sites, links, edgesOf(t, c.Network(), stretch), stretch)
			edges := tolerantEdges(t, c, stretch, 1)
			for p := range int32(len(sites)) {
				rest := slices.Delete(slices.Clone(sites), int(p), int(p)+1)
				checkStretch(t, c.Name, rest, without(links, p), without(edges, p), stretch)
			}
		}
	}
}

// checkStretch checks that the edges are links, and that each link has a path within the stretch.
func checkStretch(t *testing.T, name string, sites []geom.Site, links, edges brute.Lists, stretch float64) {
	t.Helper()
	for p, targets := range links {
		if slices.ContainsFunc(edges[p], func(q int32) bool { return !slices.Contains(targets, q) }) {
			t.Fatalf("%s: site %d has the edges %v, but the links %v", name, p, edges[p], targets)
		}
		dist := brute.Distances(sites, edges, int32(p))
		for _, q := range targets {
			if d := dist[q]; math.IsInf(d, 1) || d > stretch*(1+1e-8)*geom.Distance(sites[p].Point(), sites[q].Point()) {
				t.Fatalf("%s, t=%g: the path from %d to %d has the length %g", name, stretch, p, q, d)
			}
		}
	}
}
