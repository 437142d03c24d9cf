package annulus

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func TestConstants(t *testing.T) {
	for stretch, want := range map[float64][2]int{1.1: {553, 356}, 1.5: {151, 100}, 2: {101, 68}, math.Inf(1): {51, 36}} {
		if k, c := constantsFor(stretch); [2]int{k, c} != want {
			t.Errorf("t=%g: k, c = %d, %d, want %v", stretch, k, c, want)
		}
	}
}

func TestCommonLevelIsTheLowestWithOneCell(t *testing.T) {
	var values []coord
	for _, v := range []float64{1e-100, 0.1, 0.3, 0.5, 1, 3, 1 << 53, 1e23, 1e100} {
		for _, near := range []float64{math.Nextafter(v, 0), v, math.Nextafter(v, 2*v)} {
			values = append(values, asWritten(near), asWritten(-near))
		}
	}
	for _, a := range append(values, coord{}) {
		for _, b := range values {
			want := bottomLevel
			for want < topLevel && a.floor(want) != b.floor(want) {
				want++
			}
			if got := a.commonLevel(b); got != want {
				t.Errorf("%v and %v share a cell from level %d, want %d", a, b, got, want)
			}
		}
	}
}

var preparations = []struct {
	name    string
	prepare preparation
}{{"spread", prepareSpread}, {"ratio", prepareRatio}, {"general", prepareGeneral}}

func prepared(t testing.TB, prepare preparation, c brute.Case, stretch float64) *selection {
	t.Helper()
	sites, err := loadSites(t.Context(), c.Network().Tree, 0)
	if err != nil {
		t.Fatal(err)
	}
	s, err := prepare(t.Context(), sites, stretch, 0)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// A subject is a construction under test, with its cells found anew in exact numbers.
type subject struct {
	*testing.T
	*selection
	exact   [][2]*big.Rat
	indices map[[2]int32][2]*big.Int // by site and level
}

// eachDecomposition runs check on the three preparations of each planar case.
func eachDecomposition(t *testing.T, cases []brute.Case, check func(*subject)) {
	for i, c := range cases {
		if !c.Planar() {
			continue
		}
		for _, p := range preparations {
			t.Run(p.name+"/"+c.Name, func(t *testing.T) {
				t.Parallel()
				s := &subject{T: t, selection: prepared(t, p.prepare, c, []float64{2, math.Inf(1)}[i%2]), indices: map[[2]int32][2]*big.Int{}}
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
	w, all := walk{decomposition: s.decomposition}, allCones(1, s.k)
	for v := range int32(len(s.nodes)) {
		s.eachCell(v, func(o outlook) {
			for tau := range w.neighbours(v, o, all.of(0)) {
				visit(cell{v, o.level}, tau)
			}
		})
	}
}

// sources returns m of a cell, and then R.
func (s *subject) sources(c cell) []int32 {
	sources := []int32{s.nodes[c.node].largest}
	_, set := s.assigned(c)
	for _, a := range set {
		sources = append(sources, a.site)
	}
	return sources
}

func (s *subject) members(c cell) (sites []int32) {
	for p := s.nodes[c.node].lo; p < s.nodes[c.node].hi; p++ {
		sites = append(sites, p)
	}
	return sites
}

func (s *subject) linked(p, q int32) bool { return p != q && s.sites[p].linksTo(&s.sites[q]) }

func TestDefinitionOfTheDecomposition(t *testing.T) {
	eachDecomposition(t, append(brute.Cases(70, 5), clumps(150, 1), clumps(150, 2)), func(s *subject) {
		served := map[[2]int32]bool{}
		s.eachPair(func(sigma cell, tau neighbour) {
			if tau.level != sigma.level || !s.separated(tau.offset) {
				s.Fatalf("(i): cells %v and %v are neighbours", sigma, tau)
			}
			sources := s.sources(tau.cell)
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
	d := prepared(t, prepareRatio, brute.Case{Sites: sites}, 2)
	var sizes []int32
	for v, n := range d.nodes {
		if int(n.parent) == v {
			sizes = append(sizes, n.hi-n.lo)
		}
	}
	if !slices.Equal(sizes, []int32{1, 2, 1}) || d.top-d.bottom > 8 {
		t.Errorf("parts of %v sites and levels %d to %d, want 1, 2 and 1 sites and at most nine levels", sizes, d.bottom, d.top)
	}
}
