package annulus

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

func TestConstants(t *testing.T) {
	for stretch, want := range map[float64][2]int{1.1: {553, 356}, 1.5: {151, 100}, 2: {101, 68}, math.Inf(1): {51, 36}} {
		if k, c := constantsFor(stretch); [2]int{k, c} != want {
			t.Errorf("t=%g: k, c = %d, %d, want %v", stretch, k, c, want)
		}
	}
}

// A subject is a decomposition under test, with its cells found anew in exact numbers.
type subject struct {
	*testing.T
	*decomposition
	selectors func() selector
	exact     [][2]*big.Rat
	indices   map[[2]int32][2]*big.Int // by site and level
}

// eachDecomposition runs check on the three decompositions of each planar case.
func eachDecomposition(t *testing.T, cases []brute.Case, check func(*subject)) {
	for i, c := range cases {
		if !c.Planar() {
			continue
		}
		tree, stretch := network.FromSites(c.Sites, false, 0).Tree, []float64{2, math.Inf(1)}[i%2]
		for _, name := range []string{"spread", "ratio", "general"} {
			t.Run(name+"/"+c.Name, func(t *testing.T) {
				t.Parallel()
				s := &subject{T: t, indices: map[[2]int32][2]*big.Int{}}
				var err error
				switch name {
				case "spread":
					s.decomposition, err = decomposeBySpread(t.Context(), tree, stretch, 0)
				case "ratio":
					s.decomposition, err = decomposeByRatio(t.Context(), tree, stretch, 0)
				case "general":
					s.decomposition, err = decomposeByPairs(t.Context(), tree, stretch, 0)
				}
				if err != nil {
					t.Fatal(err)
				}
				if s.selectors = s.sweepers(); name == "general" {
					s.selectors = s.queriers()
				}
				for _, p := range s.sites {
					x, _ := new(big.Rat).SetString(strconv.FormatFloat(p.at[0].hi, 'e', -1, 64))
					y, _ := new(big.Rat).SetString(strconv.FormatFloat(p.at[1].hi, 'e', -1, 64))
					s.exact = append(s.exact, [2]*big.Rat{x, y})
				}
				check(s)
			})
		}
	}
}

// index returns the column and row of the cell that holds site p as written.
func (s *subject) index(p int32, l level) [2]*big.Int {
	key := [2]int32{p, int32(l)}
	index, ok := s.indices[key]
	if !ok {
		for axis, v := range s.exact[p] {
			over, under := new(big.Int).Lsh(v.Num(), uint(max(-l, 0))), new(big.Int).Lsh(v.Denom(), uint(max(l, 0)))
			index[axis] = over.Div(over, under)
		}
		s.indices[key] = index
	}
	return index
}

// offset returns how many cells site p lies from site q.
func (s *subject) offset(p, q int32, l level) (offset [2]int) {
	for axis := range offset {
		d := new(big.Int).Sub(s.index(p, l)[axis], s.index(q, l)[axis])
		if offset[axis] = int(d.Int64()); d.BitLen() > 14 {
			offset[axis] = 1 << 14
		}
	}
	return offset
}

// separated reports whether cells at an offset have property (i).
func (s *subject) separated(offset [2]int) bool {
	x, y := max(offset[0]-1, -offset[0]-1, 0), max(offset[1]-1, -offset[1]-1, 0)
	diameters := math.Sqrt(float64(x*x+y*y) / 2)
	return float64(s.c-2) <= diameters && diameters < float64(2*s.c)
}

// eachPair lists the neighbourhood relation as the selection meets it.
func (s *subject) eachPair(visit func(sigma cell, tau neighbour)) {
	w := walk{decomposition: s.decomposition}
	for v := range int32(len(s.nodes)) {
		for l := s.nodes[v].level; l < s.ceiling(v); {
			sigma := cell{v, l}
			if l++; s.has(sigma) {
				var found []neighbour
				found, l = w.neighbours(sigma)
				for _, tau := range found {
					visit(sigma, tau)
				}
			}
		}
	}
}

func (s *subject) members(c cell) (sites []int32) {
	for p := s.nodes[c.node].lo; p < s.nodes[c.node].hi; p++ {
		sites = append(sites, p)
	}
	return sites
}

func (s *subject) linked(p, q int32) bool { return p != q && s.sites[p].linksTo(&s.sites[q]) }

func (s *subject) anyWithin(p site, distance float64) bool {
	return slices.ContainsFunc(s.sites, func(q site) bool { return q != p && geom.Linked(p.point(), q.point(), distance) })
}

func TestDefinitionOfTheDecomposition(t *testing.T) {
	eachDecomposition(t, append(brute.Cases(70, 5), clumps(150, 1), clumps(150, 2)), func(s *subject) {
		served := map[[2]int32]bool{}
		s.eachPair(func(sigma cell, tau neighbour) {
			if tau.level != sigma.level || !s.separated(tau.offset) {
				s.Fatalf("(i): cells %v and %v are neighbours", sigma, tau)
			}
			sources := s.appendSources(nil, tau.cell)
			for _, p := range s.members(tau.cell) {
				if s.sites[p].reach > s.sites[sources[0]].reach {
					s.Fatalf("site %d has a longer range than m of %v", p, tau)
				}
				for _, q := range s.members(sigma) {
					if got := s.offset(p, q, sigma.level); got != tau.offset {
						s.Fatalf("(i): sites %d and %d are %v cells apart, not %v", p, q, got, tau.offset)
					}
					if slices.Contains(sources, p) || s.linked(sources[0], q) {
						served[[2]int32{p, q}] = true
					}
				}
			}
		})
		if s.short > 0 && slices.ContainsFunc(s.sites, func(p site) bool { return p.reach < s.short && s.anyWithin(p, s.short) }) {
			s.Fatalf("some pairs within %g are not linked both ways", s.short)
		}
		assigned := make([]int, len(s.sites))
		for _, a := range s.assignments {
			if assigned[a.site]++; assigned[a.site] > 2 || !slices.Contains(s.members(a.cell), a.site) {
				s.Fatalf("site %d is assigned a third time, or to a cell that lacks it", a.site)
			}
		}
		for p := range int32(len(s.sites)) {
			for q := range int32(len(s.sites)) {
				if s.linked(p, q) && !served[[2]int32{p, q}] && !geom.Linked(s.sites[p].point(), s.sites[q].point(), s.short) {
					s.Fatalf("(ii): no pair of cells serves the link %v→%v", s.sites[p], s.sites[q])
				}
			}
		}
	})
}

func TestRatioSplitsFarParts(t *testing.T) {
	var sites []geom.Site
	for _, at := range [][2]float64{{0, 0}, {0, 1e50}, {1e50, 0}} {
		sites = append(sites, geom.Site{X: at[0], Y: at[1], Range: 1})
	}
	sites = append(sites, geom.Site{X: 1, Y: 1e50, Range: 0.01})
	d, err := decomposeByRatio(t.Context(), network.FromSites(sites, false, 0).Tree, 2, 0)
	if err != nil {
		t.Fatal(err)
	}
	var sizes []int32
	for _, n := range d.nodes {
		if n.depth == 0 {
			sizes = append(sizes, n.hi-n.lo)
		}
	}
	if !slices.Equal(sizes, []int32{1, 2, 1}) || d.top-d.bottom > 2 {
		t.Errorf("parts of %v sites and levels %d to %d, want 1, 2 and 1 sites and at most three levels", sizes, d.bottom, d.top)
	}
}
