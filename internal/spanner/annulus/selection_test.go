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
	"github.com/earshot-graph/earshot/internal/space/network"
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

// algorithm1 returns, for each cell that gives q an edge, the sites that it may choose.
func (s *subject) algorithm1(q int32, cells map[level][]cell) (choices [][]int32) {
	inactive := make([]bool, s.k)
	for _, l := range slices.Sorted(maps.Keys(cells)) {
		sigma := slices.IndexFunc(cells[l], func(c cell) bool { return s.nodes[c.node].lo <= q && q < s.nodes[c.node].hi })
		if sigma < 0 {
			continue
		}
		before := slices.Clone(inactive)
		for _, tau := range cells[l] {
			m := s.nodes[tau.node].largest
			// A cheap test first: neighbours are from c−2 to 2c+2 diameters away.
			if d := geom.Distance(s.sites[m].point(), s.sites[q].point()) / l.diameter(); d < float64(s.c-3) || d > float64(2*s.c+3) {
				continue
			}
			if _, far2 := s.nodes[tau.node].box.distances2(&s.nodes[cells[l][sigma].node].box); far2 < square(s.short/margin) {
				continue
			}
			offset := s.offset(m, q, l)
			sources := slices.DeleteFunc(s.appendSources(nil, tau), func(r int32) bool { return !s.linked(r, q) })
			chosen := false
			for cone := 0; cone < s.k && len(sources) > 0 && s.separated(offset); cone++ {
				if !before[cone] && inWidenedCone(offset, cone, s.k) {
					inactive[cone], chosen = true, true
				}
			}
			if chosen {
				choices = append(choices, sources)
			}
		}
	}
	return choices
}

func TestSelectionIsAlgorithm1(t *testing.T) {
	eachDecomposition(t, append(brute.Cases(150, 7), clumps(600, 1), clumps(600, 2), fringes(false), fringes(true)), func(s *subject) {
		into, err := s.selectEdges(s.Context(), parallel.Job{}, s.selectors)
		if err != nil {
			s.Fatal(err)
		}
		cells := map[level][]cell{}
		for v := range int32(len(s.nodes)) {
			for l := s.nodes[v].level; l < s.ceiling(v); l++ {
				if s.has(cell{v, l}) {
					cells[l] = append(cells[l], cell{v, l})
				}
			}
		}
		for q := int32(0); int(q) < len(s.sites); q += 19 {
			got, choices := into[s.sites[q].position], s.algorithm1(q, cells)
			if len(got) != len(choices) {
				s.Fatalf("site %d has %d edges, want %d", q, len(got), len(choices))
			}
			for _, sources := range choices {
				if !slices.ContainsFunc(sources, func(r int32) bool { return slices.Contains(got, s.sites[r].position) }) {
					s.Fatalf("site %d has no edge from any of %v", q, sources)
				}
			}
		}
	})
}

func TestTreapAgreesWithAScan(t *testing.T) {
	const k = 70
	rng := rand.New(rand.NewPCG(3, 4))
	for _, c := range brute.Cases(200, 9) {
		if !c.Planar() {
			continue
		}
		sites, err := loadSites(t.Context(), network.FromSites(c.Sites, false, 0).Tree, 0)
		if err != nil {
			t.Fatal(err)
		}
		n := int32(len(sites))
		active := allCones(len(sites), k)
		set, in := newTreaps(sites, active).singleton(0), map[int32]bool{0: true}
		anyCones := func() conePair { return conePair{uint16(60 + rng.IntN(10)), uint16(60 + rng.IntN(10))} }
		for range 600 {
			if q := rng.Int32N(n); in[q] {
				set.delete(q)
				delete(in, q)
			} else {
				active.of(q).remove(anyCones())
				set.insert(q)
				in[q] = true
			}
			r, cones := rng.Int32N(n), anyCones()
			if in[r] {
				continue
			}
			distance := func(q int32) float64 {
				if !in[q] || !active.of(q).meets(cones) || !sites[r].linksTo(&sites[q]) {
					return math.Inf(1)
				}
				return geom.Distance(sites[r].point(), sites[q].point())
			}
			want := math.Inf(1)
			for q := range in {
				want = min(want, distance(q))
			}
			got := set.nearest(r, cones)
			if (got == none) != math.IsInf(want, 1) || distance(got) > want*(1+1e-8) || int(set.size()) != len(in) {
				t.Fatalf("%s: the nearest of %d sites is at %g, want %d and %g", c.Name, set.size(), distance(got), len(in), want)
			}
		}
	}
}
