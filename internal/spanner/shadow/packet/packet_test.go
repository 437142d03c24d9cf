package packet

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

var stretches = []float64{1.02, 1.1, 1.25, 1.5, 2, 5, math.Inf(1)}

// withEachKernel runs a body with the plain twins, and with each kind of vector that the
// processor has.
func withEachKernel(body func(name string)) {
	has2, has512 := cpu.AVX2, cpu.AVX512
	defer func() { cpu.AVX2, cpu.AVX512 = has2, has512 }()
	for kind, name := range []string{"plain", "AVX2", "AVX-512"} {
		if kind == 0 || has2 && (kind == 1 || has512) {
			cpu.AVX2, cpu.AVX512 = kind > 0, kind > 1
			body(name)
		}
	}
}

func searchOf(net *network.Network, stretch float64, faults int) *Search {
	return New(Rule{net, net.SourceTree(), horizon.NewTerrain(net, stretch, 1), stretch, faults, func(position int32, k int) (float64, bool) {
		var ranges []float64
		for site := range net.Members(position) {
			ranges = append(ranges, net.Range[site])
		}
		if slices.Sort(ranges); k > faults || k >= len(ranges) {
			return 0, false
		}
		return ranges[len(ranges)-1-k], true
	}})
}

// check compares what packets find with the rule, and returns the share of the targets that
// they finish.
func check(t *testing.T, c brute.Case, stretch float64, faults int) (finished float64) {
	t.Helper()
	net, into := c.Network(), brute.TolerantSpanner(c.Euclidean(), stretch, faults).Reverse()
	finished = 1
	withEachKernel(func(kernels string) {
		s, groups, found, left := searchOf(net, stretch, faults), max(net.Tree.Leaves()/2, 1), 0, 0
		for group := groups; group < 2*groups; group++ {
			set := s.Run(group, func(q int32, kept []int32) {
				var want []int32
				for _, site := range into[net.Tree.ID[q]] {
					if p := net.Position[site]; p != q {
						want = append(want, p)
					}
				}
				got := slices.Sorted(slices.Values(kept))
				if slices.Sort(want); !slices.Equal(got, want) {
					t.Fatalf("%s, t=%g, %d faults, %s: position %d keeps %v, want %v", c.Name, stretch, faults, kernels, q, got, want)
				}
				found++
			})
			left += bits.OnesCount64(set)
		}
		if found+left != net.Tree.Len() {
			t.Fatalf("%s, %s: %d positions found and %d left, of %d", c.Name, kernels, found, left, net.Tree.Len())
		}
		finished = min(finished, float64(found)/float64(max(found+left, 1)))
	})
	return finished
}

func unlimited(t *testing.T) {
	usual := budgetForSite
	budgetForSite = 1 << 20
	t.Cleanup(func() { budgetForSite = usual })
}

func TestPacketsAreTheRule(t *testing.T) {
	unlimited(t)
	for seed, n := range []int{0, 1, 2, 19, 140} {
		for i, c := range brute.Cases(n, uint64(seed)) {
			check(t, c, stretches[(i+seed)%len(stretches)], []int{0, 0, 1, 0, 3}[(i+seed)%5])
		}
	}
}

// A search that left every target would pass the other tests.
func TestPacketsFinishOrdinaryInput(t *testing.T) {
	for i, kind := range []string{"uniform", "cities", "globe", "grid", "tower", "nodata"} {
		if share := check(t, brute.Generated(kind, 700, 200), stretches[1+i], i%2); share < 0.9 {
			t.Errorf("%s: only %.0f%% of the targets are finished", kind, 100*share)
		}
	}
}

func TestPacketsFinishOrdinaryInputUnderTheSymmetricRules(t *testing.T) {
	for _, rule := range []network.Rule{network.TwoWay, network.Overlap} {
		net := brute.Generated("pareto", 2000, 200).Under(rule, 0).Network()
		s, groups, left := searchOf(net, 1.5, 0), net.Tree.Leaves()/2, 0
		for group := groups; group < 2*groups; group++ {
			left += bits.OnesCount64(s.Run(group, func(int32, []int32) {}))
		}
		if left > net.Len()/10 {
			t.Errorf("rule %d: %d of %d targets are left", rule, left, net.Len())
		}
	}
}

func TestLinksTooLongForFloat32AreNotLost(t *testing.T) {
	c := brute.Generated("uniform", 300, 300)
	for i, far := range []float64{1e14, 1e17, 1e30, 1e90} {
		c.Sites = append(c.Sites, geom.Site{X: far * float64(i%2*2-1), Y: far * float64(i/2*2-1), Range: 3 * far})
	}
	if share := check(t, c, 1.5, 0); share < 0.2 {
		t.Errorf("only %.0f%% of the targets are finished", 100*share)
	}
}

// hairs returns sites that are a hair's breadth from ties of every kind, where float32 cannot
// tell: on the rim of a shadow, at the distance of another site, and at the end of a range.
func hairs(rng *rand.Rand, stretch float64, solid bool) brute.Case {
	hair := func() float64 { return 1 + (2*rng.Float64()-1)*math.Pow(10, -5-4*rng.Float64()) }
	direction := func() geom.Point {
		e := geom.Point{X: rng.NormFloat64(), Y: rng.NormFloat64()}
		if solid {
			e.Z = rng.NormFloat64()
		}
		return e.Scale(1 / e.Norm())
	}
	c := brute.Case{Name: fmt.Sprint("hairs, solid ", solid)}
	for range 4 {
		q, size := direction().Scale(rng.Float64()), math.Pow(10, -1-3*rng.Float64())
		add := func(offset geom.Point) {
			p := q.Add(offset)
			c.Sites = append(c.Sites, geom.Site{X: p.X, Y: p.Y, Z: p.Z, Range: offset.Norm() * []float64{1.5, 1.5, hair()}[rng.IntN(3)]})
		}
		dir := direction()
		add(geom.Point{})
		add(dir.Scale(size))
		for range 6 {
			d := size * []float64{hair(), 1 + rng.Float64(), math.Pow(1e3, rng.Float64())}[rng.IntN(3)]
			cos := min((size*(1-1/(stretch*stretch))/2/d+1/stretch)*[]float64{hair(), hair(), 1.1}[rng.IntN(3)], 1)
			across := direction()
			across = across.Sub(dir.Scale(across.Dot(dir)))
			add(dir.Scale(d * cos).Add(across.Scale(d * math.Sqrt(1-cos*cos) / across.Norm())))
		}
	}
	return c
}

func TestNearTiesAreSettledExactly(t *testing.T) {
	unlimited(t)
	rng, finished := rand.New(rand.NewPCG(3, 3)), 0.0
	const rounds = 700
	for round := range rounds {
		stretch := stretches[round%len(stretches)]
		finished += check(t, hairs(rng, stretch, round%3 == 0), stretch, round%4/3) / rounds
	}
	if finished < 0.8 {
		t.Errorf("only %.0f%% of the targets are finished", 100*finished)
	}
}

// A site that a horizon wrongly hides is too rare in whole spanners for those tests to notice.
func TestHorizonsHideOnlyShadowedPoints(t *testing.T) {
	unlimited(t)
	rng, probed := rand.New(rand.NewPCG(1, 1)), 0
	for round := range 48 {
		earth, stretch, faults := round%2 == 1, stretches[2+round%5], round%3/2
		size, height := math.Pow(10, 1-3*rng.Float64()), 0.0
		if round%4 >= 2 {
			height = size * rng.Float64() / 4
		}
		if earth {
			height = min(1e5*height, 9e3)
		}
		x, y := 300*rng.Float64()-150, 120*rng.Float64()-60
		around := func(spread float64) geom.Site {
			return geom.Site{X: x + size*spread*(rng.Float64()-0.5), Y: y + size*spread*(rng.Float64()-0.5), Z: spread * height * (rng.Float64() - 0.5), Range: 1e7}
		}
		sites := make([]geom.Site, 60)
		for i := range sites {
			sites[i] = around(1)
		}
		net := network.FromSites(sites, earth, 1)
		withEachKernel(func(kernels string) {
			s := searchOf(net, stretch, faults)
			s.Run(1, func(q int32, kept []int32) {
				lane, at := q-s.first, net.Tree.At(q)
				closedAt := math.Sqrt(float64(s.closed2[lane])) / s.scale
				for range 200 {
					written := around(0.5 + 4*rng.Float64()).Point()
					p, rise := net.Locate(written), math.Abs(written.Z-sites[net.Tree.ID[q]].Z)
					d := p.Sub(at).Norm()
					if d <= closedAt || d > s.Terrain.Limit || rise*s.perTilt > d*s.scale {
						continue
					}
					if up := dot(toFloat32(p.Sub(at).Scale(1/d)), s.axes[2]); up > s.above+margin || up < -s.below-margin {
						t.Fatalf("round %d: %v is one that the horizon applies to, but rises by %g, outside the band", round, p, up)
					}
					probed++
					outside := func(r int32) bool { return !geom.Shadows(net.Tree.At(r), p, at, stretch) }
					if len(slices.DeleteFunc(slices.Clone(kept), outside)) <= faults {
						t.Fatalf("round %d, %s: %v is beyond the horizon of %v, at %g, but not hidden", round, kernels, p, at, closedAt)
					}
				}
			})
		})
	}
	if probed < 50_000 {
		t.Errorf("only %d points beyond a horizon", probed)
	}
}
