package annulus

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/spanner/yao"
)

// A theta is the Θ-graph that serves Ratio's short links. In each cone of a site q it
// finds the site r of positive range that comes first along the cone's middle axis.
//
// For any p in the cone, r lies in the triangle that p's place on the axis cuts off.
// |pr| + |rq|/t is convex in r, so it is greatest at a corner, and at most |pq| there if
// 2·sin(π/cones) ≤ 1 − 1/t. So if r links to q, that edge serves the whole cone. If not,
// r is out of the smallest range, and no link in the cone is short.
type theta struct{ cones int }

// firstBorder is the direction at which cone 0 begins. It is no round angle, because
// each two sites on a line along a border would need exact arithmetic.
const firstBorder = 0.1

func newTheta(t float64) theta { return theta{yao.ConesFor(t)} }

// servesUpTo returns a length up to which every link is served, given the smallest range.
func (t theta) servesUpTo(smallest float64) float64 {
	_, cos := portable.Sincos(math.Pi / float64(t.cones))
	return smallest * cos / margin
}

// angle returns the direction that lies some cones after the first border.
func (t theta) angle(cones float64) float64 {
	return firstBorder + float64(2*math.Pi*cones/float64(t.cones))
}

// addEdges adds the edges to a selection in which no site is active. Where it cannot
// serve a cone, it makes the site active in the selection's cones that meet that one.
func (t theta) addEdges(ctx context.Context, s *selection, threads int) error {
	var mu sync.Mutex
	sweeps := parallel.NewLocal(threads, func() *thetaSweep { return newThetaSweep(t, s.sites) })
	return parallel.For(ctx, threads, t.cones, (t.cones-1)/parallel.Threads(threads)+1, func(id, lo, hi int) {
		sweep := sweeps.Get(id)
		sweep.sortAcross(lo)
		for cone := lo; cone < hi && ctx.Err() == nil; cone++ {
			sweep.findFirsts(cone)
			meeting := s.compass.between(t.angle(float64(cone)), t.angle(float64(cone+1)))
			mu.Lock()
			for q, r := range sweep.first {
				switch {
				case r == none:
				case s.sites[r].linksTo(&s.sites[q]):
					s.addEdge(r, int32(q))
				default:
					s.active.of(int32(q)).include(meeting)
				}
			}
			mu.Unlock()
		}
		s.steps.Add(sweep.steps)
		sweep.steps = 0
	})
}

// none is the absence of a site.
const none = -1

// A mark is a site and its rounded place along some direction.
type mark struct {
	place float64
	blur  float64 // exceeds the error of place
	site  int32
}

// A thetaSweep finds the first site in one cone of every site, in O(n log n) time.
type thetaSweep struct {
	theta
	sites []site
	steps int64

	across []mark  // the sites from right to left of a border
	order  []int32 // the same for the border before
	rank   []int32 // by site: its index in across
	least  []mark  // a Fenwick tree over the ranks, of the first site along the axis
	first  []int32 // by site: the result
}

func newThetaSweep(t theta, sites []site) *thetaSweep {
	n := len(sites)
	s := &thetaSweep{theta: t, sites: sites, across: make([]mark, n), least: make([]mark, n)}
	s.order, s.rank, s.first = make([]int32, n), make([]int32, n), make([]int32, n)
	return s
}

// sortAcross sorts the sites across a border.
func (s *thetaSweep) sortAcross(border int) {
	sin, cos := portable.Sincos(s.angle(float64(border % s.cones)))
	left := geom.Point{X: -sin, Y: cos}
	for q := range int32(len(s.sites)) {
		s.across[q] = s.mark(q, left)
	}
	slices.SortFunc(s.across, func(a, b mark) int { return s.compare(a, b, left) })
}

// findFirsts needs the sites sorted across the cone's first border, and leaves them
// sorted across its second. A site is in q's cone if it is to the left of q at the one,
// and to the right at the other.
func (s *thetaSweep) findFirsts(cone int) {
	for i, m := range s.across {
		s.order[i] = m.site
	}
	s.sortAcross(cone + 1)
	for i, m := range s.across {
		s.rank[m.site], s.least[i] = int32(i), mark{site: none}
	}
	sin, cos := portable.Sincos(s.angle(float64(cone) + 0.5))
	axis := geom.Point{X: cos, Y: sin}
	before := func(a, b mark) bool { return a.site != none && (b.site == none || s.compare(a, b, axis) < 0) }
	for _, q := range slices.Backward(s.order) {
		best := mark{site: none}
		for i := int(s.rank[q]) - 1; i >= 0; i = i&(i+1) - 1 {
			if before(s.least[i], best) {
				best = s.least[i]
			}
		}
		if s.first[q] = best.site; s.sites[q].reach > 0 {
			own := s.mark(q, axis)
			for i := int(s.rank[q]); i < len(s.least) && before(own, s.least[i]); i |= i + 1 {
				s.least[i] = own
			}
		}
	}
}

func (s *thetaSweep) mark(q int32, direction geom.Point) mark {
	p := s.sites[q].point()
	return mark{p.Dot(direction), float64(0x1p-50 * (math.Abs(p.X) + math.Abs(p.Y))), q}
}

// compare orders two sites along a direction, exactly, and then by number.
func (s *thetaSweep) compare(a, b mark, direction geom.Point) int {
	s.steps++
	if gap := a.place - b.place; math.Abs(gap) > a.blur+b.blur {
		return cmp.Compare(gap, 0)
	}
	p, q := &s.sites[a.site].at, &s.sites[b.site].at
	x, y := float64(p[0].minus(q[0])*direction.X), float64(p[1].minus(q[1])*direction.Y)
	if math.Abs(x+y) > 0x1p-40*(math.Abs(x)+math.Abs(y)) {
		return cmp.Compare(x+y, 0)
	}
	v := geom.Integers(p[0].hi, q[0].hi, direction.X, q[1].hi, p[1].hi, direction.Y)
	v[0].Mul(v[0].Sub(&v[0], &v[1]), &v[2])
	v[3].Mul(v[3].Sub(&v[3], &v[4]), &v[5])
	return cmp.Or(v[0].Cmp(&v[3]), cmp.Compare(a.site, b.site))
}
