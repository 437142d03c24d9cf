package shadow

import (
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/shadow/packet"
)

// forceFitted sends every search that would open a node to the fitted search, which then
// records near misses and tries spheres at once. The test must not be parallel.
func forceFitted(t *testing.T) {
	withoutPackets(t)
	list, misses, sphere := stepsForSite, missBudget, stepsForSphere
	stepsForSite, missBudget, stepsForSphere = 0, 1, -1
	t.Cleanup(func() { stepsForSite, missBudget, stepsForSphere = list, misses, sphere })
}

// withoutPackets makes every build start with the list search. The test must not be parallel.
func withoutPackets(t *testing.T) {
	usePackets = func() bool { return false }
	t.Cleanup(func() { usePackets = packet.Pays })
}

func hardCases(n int, seed uint64) []brute.Case {
	cases := brute.Cases(n, seed)
	for i, l := range layouts {
		cases = append(cases, l.place(placements[(i+int(seed))%len(placements)], n))
	}
	return cases
}

// fittedEdges returns the edges between sites when every target takes the fitted search.
func fittedEdges(t *testing.T, net *network.Network, stretch float64, faults int) brute.Lists {
	t.Helper()
	all := make([]int32, net.Tree.Len())
	for i := range all {
		all[i] = int32(i)
	}
	l := newLeaders(net, faults)
	b := newBuilder(net, stretch, l, parallel.Job{})
	g, err := b.finish(t.Context(), nil, all)
	if err == nil {
		g, err = l.betweenSites(t.Context(), g, 0)
	}
	if err != nil {
		t.Fatal(err)
	}
	return listsOf(g)
}

func TestFittedSearchIsTheRule(t *testing.T) {
	forceFitted(t)
	for seed, n := range []int{1, 2, 40, 300} {
		for i, c := range hardCases(n, uint64(seed)) {
			stretch, faults := stretches[(i+seed)%len(stretches)], []int{0, 0, 1, 0, 2}[i%5]
			got, want := fittedEdges(t, c.Network(), stretch, faults), brute.TolerantSpanner(c.Euclidean(), stretch, faults)
			if !slices.EqualFunc(got, want, slices.Equal) {
				t.Errorf("%s, t=%g, %d faults: the edges are not the rule's", c.Name, stretch, faults)
			}
		}
	}
}

// A fitted tree has several levels only on inputs too large for brute force.
func TestFittedAndListSearchesAgree(t *testing.T) {
	forceFitted(t)
	for i, c := range hardCases(1500, 4) {
		net, stretch, faults := c.Network(), []float64{1.5, 2, math.Inf(1)}[i%3], oneIf(i%4 == 0)
		stepsForSite = 1 << 20
		want := tolerantEdges(t, c, stretch, faults)
		stepsForSite = 0
		if got := fittedEdges(t, net, stretch, faults); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s, t=%g, %d faults: the fitted search differs", c.Name, stretch, faults)
		}
		if got := tolerantEdges(t, c, stretch, faults); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s, t=%g, %d faults: the two passes together differ", c.Name, stretch, faults)
		}
	}
}

func TestFittedCoverSetsAreTheRule(t *testing.T) {
	forceFitted(t)
	for _, c := range hardCases(700, 5) {
		net, sites := c.Network(), c.Euclidean()
		cover, leaders := NewCover(net), slices.Sorted(slices.Values(net.Tree.ID))
		for i := 0; i < len(sites); i += 59 {
			at := sites[i].Point()
			if i%2 == 1 {
				at = at.Add(sites[i/2].Point()).Scale(0.5)
			}
			want := slices.DeleteFunc(slices.Clone(leaders), func(p int32) bool { return !geom.Linked(sites[p].Point(), at, sites[p].Range) })
			if j := slices.IndexFunc(want, func(p int32) bool { return sites[p].Point() == at }); j >= 0 {
				want = want[j : j+1]
			}
			want = brute.Unshadowed(sites, want, at, math.Inf(1))
			got := cover.Append(nil, at, false)
			for k, position := range got {
				got[k] = net.Tree.ID[position]
			}
			slices.Sort(got)
			if slices.Sort(want); !slices.Equal(got, want) {
				t.Fatalf("%s: the cover set of %v is %v, want %v", c.Name, at, got, want)
			}
		}
	}
}
