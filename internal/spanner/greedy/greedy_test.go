package greedy

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// edgesOf builds with blocks of 2^bits targets.
func edgesOf(t *testing.T, net *network.Network, stretch float64, bits, threads int) brute.Lists {
	t.Helper()
	edges, err := newBuilder(net, stretch, bits).build(t.Context(), parallel.Job{Threads: threads})
	if err != nil {
		t.Fatal(err)
	}
	return brute.Edges(net, edges)
}

func TestKeepsItsStretch(t *testing.T) {
	stretches := []float64{1 + 1e-12, leastStretch, 1.01, 1.1, math.Sqrt2, 1.5, 2, 3, 1e300, math.Inf(1)}
	for seed, n := range []int{0, 1, 2, 40, 41, 90} {
		for i, c := range brute.Cases(n, uint64(seed)) {
			sites, net, stretch := c.Euclidean(), c.Network(), stretches[(i+3*seed)%len(stretches)]
			whole, err := Build(t.Context(), net, stretch, parallel.Job{})
			if err != nil {
				t.Fatal(err)
			}
			for _, edges := range []brute.Lists{brute.Edges(net, whole), edgesOf(t, net, max(stretch, leastStretch), 3, 2)} {
				for p, targets := range edges {
					for j, q := range targets {
						if !net.Linked(int32(p), q) || j > 0 && targets[j-1] == q {
							t.Fatalf("%s: %d→%d is no link, or is repeated", c.Name, p, q)
						}
					}
				}
				if got := brute.Stretch(sites, edges); got > max(stretch, leastStretch) || math.IsInf(got, 1) {
					t.Errorf("%s: the stretch is %g, want at most %g", c.Name, got, stretch)
				}
			}
		}
	}
}

// Paths in a lattice that only just serve cast shadows of no width.
func TestKeepsAStretchThatPathsJustMeet(t *testing.T) {
	for _, c := range brute.Cases(120, 3) {
		for _, stretch := range []float64{math.Sqrt2 + 1e-8, 3/math.Sqrt(5) + 1e-8} {
			if !strings.Contains(c.Name, "lattice") {
				break
			}
			if got := brute.Stretch(c.Euclidean(), edgesOf(t, c.Network(), stretch, 5, 1)); got > stretch {
				t.Errorf("%s: the stretch is %g, want at most %g", c.Name, got, stretch)
			}
		}
	}
}

func TestIgnoresThreadsAndProcessor(t *testing.T) {
	defer func(had bool) { cpu.AVX2 = had }(cpu.AVX2)
	had := cpu.AVX2
	for _, c := range brute.Cases(200, 9) {
		net := c.Network()
		cpu.AVX2 = had
		want := edgesOf(t, net, 1.5, 4, 1)
		cpu.AVX2 = false
		if !slices.EqualFunc(edgesOf(t, net, 1.5, 4, 5), want, slices.Equal) {
			t.Errorf("%s: the edges differ", c.Name)
		}
	}
}

// pathGreedy returns the edges of the textbook algorithm, which searches for every link.
func pathGreedy(c brute.Case, t float64) brute.Lists {
	sites := c.Euclidean()
	type link struct {
		p, q   int32
		length float64
	}
	var links []link
	for p, targets := range c.Links() {
		for _, q := range targets {
			links = append(links, link{int32(p), q, geom.Distance(sites[p].Point(), sites[q].Point())})
		}
	}
	slices.SortFunc(links, func(a, b link) int { return cmp.Compare(a.length, b.length) })
	edges := make([][]link, len(sites))
	kept := make(brute.Lists, len(sites))
	for _, l := range links {
		way, open := map[int32]float64{l.p: 0}, []int32{l.p}
		found := false
		for ; len(open) > 0 && !found; open = open[1:] {
			for _, e := range edges[open[0]] {
				through := way[e.p] + e.length
				if known, ok := way[e.q]; (!ok || through < known) && through+geom.Distance(sites[e.q].Point(), sites[l.q].Point()) <= t*l.length {
					way[e.q], open, found = through, append(open, e.q), found || e.q == l.q
				}
			}
		}
		if !found {
			edges[l.p], kept[l.p] = append(edges[l.p], l), append(kept[l.p], l.q)
		}
		if !found && c.Rule.Symmetric() {
			edges[l.q], kept[l.q] = append(edges[l.q], link{l.q, l.p, l.length}), append(kept[l.q], l.p)
		}
	}
	for _, targets := range kept {
		slices.Sort(targets)
	}
	return kept
}

func TestIsPathGreedyUnderSymmetricRules(t *testing.T) {
	for _, kind := range []string{"uniform", "cities", "pareto"} {
		for _, rule := range brute.Rules[1:] {
			c := brute.Generated(kind, 300, 12).Under(rule, 0)
			for _, stretch := range []float64{1.1, 2} {
				want := pathGreedy(c, stretch)
				if got := edgesOf(t, c.Network(), stretch, blockBits, 1); !slices.EqualFunc(got, want, slices.Equal) {
					t.Errorf("%s, t = %g: the %d edges are not path-greedy's %d", c.Name, stretch, got.Count(), want.Count())
				}
				if got := edgesOf(t, c.Network(), stretch, 6, 2).Count(); float64(got) > 1.05*float64(want.Count()) {
					t.Errorf("%s, t = %g, small blocks: %d edges, want %d within 5%%", c.Name, stretch, got, want.Count())
				}
			}
		}
	}
}

func TestKeepsItsStretchUnderSymmetricRules(t *testing.T) {
	star := brute.Case{Name: "star", Sites: []geom.Site{{Range: 2}}} // under overlap, of more than maxReturns edges
	for i := range 300 {
		star.Sites = append(star.Sites, geom.Site{X: math.Cos(float64(i)), Y: math.Sin(float64(i))})
	}
	for i, plain := range append(brute.Cases(60, 22), star) {
		for j, rule := range brute.Rules[1:] {
			c, stretch := plain.Under(rule, 0), []float64{leastStretch, 1.1, 1.5, 3, math.Inf(1)}[(i+j)%5]
			net, links := c.Network(), c.Links()
			edges := edgesOf(t, net, stretch, 3, 1)
			for p, targets := range edges {
				for k, q := range targets {
					if !slices.Contains(links[p], q) || !slices.Contains(edges[q], int32(p)) || k > 0 && targets[k-1] == q {
						t.Fatalf("%s: %d→%d is no link, goes one way, or is repeated", c.Name, p, q)
					}
				}
			}
			if got := c.Stretch(edges); got > stretch || math.IsInf(got, 1) {
				t.Errorf("%s: the stretch is %g, want at most %g", c.Name, got, stretch)
			}
			if !slices.EqualFunc(edgesOf(t, net, stretch, 3, 4), edges, slices.Equal) {
				t.Errorf("%s: the edges depend on the threads", c.Name)
			}
		}
	}
}

func TestIsAsSparseAsPathGreedy(t *testing.T) {
	for _, kind := range []string{"uniform", "cities", "pareto"} {
		c := brute.Generated(kind, 2000, 25)
		net := c.Network()
		for _, stretch := range []float64{1.1, 1.5, 2} {
			want := float64(pathGreedy(c, stretch).Count())
			for _, bits := range []int{blockBits, 9} {
				got := float64(edgesOf(t, net, stretch, bits, 2).Count())
				if t.Log(kind, stretch, bits, got, want); math.Abs(got/want-1) > 0.01 {
					t.Errorf("%s, t = %g, blocks of %d: %g edges, want %g within 1%%", kind, stretch, 1<<bits, got, want)
				}
			}
		}
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reports := 0
	_, err := Build(ctx, brute.Generated("uniform", 500, 20).Network(), 2, parallel.Job{Progress: func(_, _ int) {
		reports++
		cancel()
	}})
	if !errors.Is(err, context.Canceled) || reports != 1 {
		t.Errorf("got %v after %d rounds, want cancellation after one", err, reports)
	}
}

func BenchmarkBuild(b *testing.B) {
	net := brute.Generated("uniform", 250_000, 1000).Network()
	for b.Loop() {
		if _, err := Build(b.Context(), net, 2, parallel.Job{}); err != nil {
			b.Fatal(err)
		}
	}
}
