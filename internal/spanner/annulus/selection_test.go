package annulus

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// clumps returns tight groups of sites whose ranges end inside another group. Cells
// then hold many sites, and which disk holds which of them matters.
func clumps(n int, seed uint64) brute.Case {
	rng := rand.New(rand.NewPCG(seed, 0))
	var centres [4]geom.Point
	for i := range centres {
		centres[i] = geom.Point{X: rng.NormFloat64(), Y: rng.NormFloat64()}
	}
	sites := make([]geom.Site, n)
	for i := range sites {
		home, aim := centres[i%4], centres[(i+1+rng.IntN(3))%4]
		at := geom.Point{X: home.X + 0.01*rng.Float64(), Y: home.Y + 0.01*rng.Float64()}
		reach := geom.Distance(at, geom.Point{X: aim.X + 0.005, Y: aim.Y + 0.005}) - 0.001*rng.Float64()
		sites[i] = geom.Site{X: at.X, Y: at.Y, Range: reach * min(float64(i), 1)}
	}
	return brute.Case{Name: fmt.Sprintf("clumps/seed=%d", seed), Sites: sites}
}

// fringes returns two short, parallel rows of sites. Each site reaches only a few of
// those opposite, so an envelope has many arcs and every one is needed.
func fringes(upright bool) brute.Case {
	rng := rand.New(rand.NewPCG(5, 6))
	sites := make([]geom.Site, 400)
	for i := range sites {
		s := geom.Site{X: 0.02 * rng.Float64(), Y: float64(i % 2), Range: (1 + 2e-8*rng.Float64()) * min(float64(i), 1)}
		if upright {
			s.X, s.Y = s.Y, s.X
		}
		sites[i] = s
	}
	return brute.Case{Name: fmt.Sprintf("fringes/upright=%t", upright), Sites: sites}
}

// inWidenedCone reports whether all four corners of a cell lie in C² of a cone.
func inWidenedCone(offset [2]int, cone, k int) bool {
	angle := 2 * math.Pi / float64(k)
	for _, corner := range [][2]float64{{-0.5, -0.5}, {-0.5, 0.5}, {0.5, -0.5}, {0.5, 0.5}} {
		direction := math.Atan2(float64(offset[1])+corner[1], float64(offset[0])+corner[0])
		if math.Abs(math.Remainder(direction-(float64(cone)+0.5)*angle, 2*math.Pi)) > angle {
			return false
		}
	}
	return true
}

// eager limits bring in every structure at the first chance.
var eager = map[string]limits{
	"diagrams":  {scan: 0, sweep: math.MaxInt32, crowd: math.MaxInt32, stages: 1},
	"envelopes": {scan: 0, sweep: 0, crowd: math.MaxInt32, stages: 1},
	"sifting":   {scan: 32, sweep: 1, crowd: 1, patience: 0, stages: 1},
}

// selectionCases are small inputs on which the choice of edges is delicate.
func selectionCases() []brute.Case {
	cases := append(brute.Cases(60, 7), clumps(300, 1), clumps(300, 2), fringes(false), fringes(true))
	for _, l := range hardLayouts {
		cases = append(cases, l.make(100))
	}
	return slices.DeleteFunc(cases, func(c brute.Case) bool { return !c.Planar() })
}

// algorithm1 returns, for each cell that gives q an edge, the sites that it may choose.
// It takes the neighbours of q's cells in the walk's order, which it checks.
func (s *subject) algorithm1(q int32, active coneSet, neighbours map[cell][]neighbour) (choices [][]int32) {
	cells := slices.DeleteFunc(slices.Collect(maps.Keys(neighbours)), func(c cell) bool { return q < s.nodes[c.node].lo || s.nodes[c.node].hi <= q })
	slices.SortFunc(cells, func(a, b cell) int { return int(a.level - b.level) })
	for _, sigma := range cells {
		last2 := 0.0
		for _, tau := range neighbours[sigma] {
			near2, _ := s.nodes[sigma.node].box.distances2(&s.nodes[tau.node].box)
			if near2*margin < last2 {
				s.Fatalf("the neighbour %v of %v comes after a farther one", tau, sigma)
			}
			last2 = near2
			sources := slices.DeleteFunc(s.sources(tau.cell), func(r int32) bool { return !s.linked(r, q) })
			chosen := false
			for cone := uint16(0); int(cone) < s.k && len(sources) > 0; cone++ {
				if active.has(cone) && inWidenedCone(tau.offset, int(cone), s.k) {
					active.remove(conePair{cone, cone})
					chosen = true
				}
			}
			if chosen {
				choices = append(choices, sources)
			}
		}
	}
	return choices
}

// Equally near neighbours may come in any order, so these cases have none.
func TestSelectionIsAlgorithm1(t *testing.T) {
	cases := []brute.Case{clumps(400, 1), clumps(400, 2), fringes(false), fringes(true), brute.Generated("uniform", 200, 100)}
	for name, l := range eager {
		t.Run(name, func(t *testing.T) {
			eachDecomposition(t, cases, func(s *subject) {
				active, before := coneSets{s.active.words, slices.Clone(s.active.bits)}, slices.Clone(s.into)
				s.limits = l
				if err := s.run(s.Context(), parallel.Job{}); err != nil {
					s.Fatal(err)
				}
				neighbours := map[cell][]neighbour{}
				s.eachPair(func(sigma cell, tau neighbour) { neighbours[sigma] = append(neighbours[sigma], tau) })
				for q := int32(0); int(q) < len(s.sites); q += 7 {
					position := s.sites[q].position
					got, choices := s.into[position][len(before[position]):], s.algorithm1(q, active.of(q), neighbours)
					if len(got) != len(choices) {
						s.Fatalf("site %d has %d edges, want %d", q, len(got), len(choices))
					}
					for i, sources := range choices {
						if !slices.ContainsFunc(sources, func(r int32) bool { return s.sites[r].position == got[i] }) {
							s.Fatalf("edge %d of site %d is from none of %v", i, q, sources)
						}
					}
				}
			})
		})
	}
}

func TestEveryStructureKeepsTheGuarantee(t *testing.T) {
	for i, c := range selectionCases() {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			net := c.Network()
			for j, name := range slices.Sorted(maps.Keys(eager)) {
				for k, p := range preparations {
					t.Log(name, p.name)
					stretch := []float64{2, 5, math.Inf(1)}[(i+j+k)%3]
					edges, err := assemble(t.Context(), 0, selected(t, p.prepare, c, stretch, eager[name]).into, net.Tree.ID)
					if err != nil {
						t.Fatal(err)
					}
					checkDropped(t, c.Sites, brute.Edges(net, edges), stretch, 3)
				}
			}
		})
	}
}

func TestThreadsChangeNoEdge(t *testing.T) {
	net := clumps(3000, 1).Network()
	for _, m := range methods {
		one, err1 := m.build(t.Context(), net, 2, parallel.Job{Threads: 1})
		five, err5 := m.build(t.Context(), net, 2, parallel.Job{Threads: 5})
		if err1 != nil || err5 != nil || !slices.Equal(one.Start, five.Start) || !slices.Equal(one.Target, five.Target) {
			t.Errorf("%s: the edges differ on one thread and five, or it failed: %v, %v", m.name, err1, err5)
		}
	}
}
