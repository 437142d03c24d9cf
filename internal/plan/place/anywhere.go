package place

import (
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/plan/choose"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// At an effort of 1, all spots are listed only if there are at most mostPairs pairs of points that
// one site could cover, and are searched only if they cover at most mostEntries points in all.
const (
	mostPairs   = 1 << 20
	mostEntries = 4 << 20
	// spotsEffort is the share of the effort with which choose searches them.
	spotsEffort = 0.25
)

// anywhere places sites at points of the demand, and moves each to a better spot. If the demand
// is small, it then lists a spot for every set of points that one site can cover, and chooses
// among those. It also reports whether the sites cover all.
func (g *gap) anywhere(count int) (_ *plan, complete bool, _ error) {
	ground := newGround(g.net, g.Range)
	spots, reach, q := g.firstChoice(count)
	best, _, err := g.layOut(ground, spots, reach, q)
	if err != nil {
		return nil, false, err
	}
	weight, complete := best.covered()
	if complete && (count != All || len(best.sites) == 1) {
		return g.planOf(best.inOrder()), true, nil
	}

	margin := g.margin()
	spots = g.allSpots(ground, margin, count, weight)
	if spots == nil {
		return g.planOf(best.inOrder()), complete, nil
	}
	other, bound, err := g.layOut(ground, spots, g.Range+float64(2*margin), g.choice(count, spotsEffort))
	if err != nil {
		return nil, false, err
	}
	if more, _ := other.covered(); count == All && len(other.sites) < len(best.sites) || count != All && more > weight {
		best = other
	}
	weight, complete = best.covered()
	p := g.planOf(best.inOrder())
	if box := g.tree.Bounds(); !g.net.Geographic && box.Min.Z == box.Max.Z {
		p.bound, p.proven = bound, true
		p.optimal = count != All && weight == bound && !slices.ContainsFunc(g.weights, mayRound)
	}
	return p, complete, nil
}

// written returns a point as it was given.
func (g *gap) written(position int32) geom.Point { return g.Demand[g.tree.ID[position]] }

// margin returns a length far above the error of any spot in the plane. The coordinates of a
// spot err by a few of their roundings. A crossing errs by as much, and by the root of a few
// roundings of the range where two rims touch.
func (g *gap) margin() float64 {
	box := g.tree.Bounds()
	return float64(1e-6*g.Range) + float64(geom.Margin*(box.Min.Norm()+box.Max.Norm()))
}

// allSpots returns spots, such that a range longer by two margins covers from one of them whatever
// a site can. It leaves out those that cannot be among count sites that cover some weight. It
// returns nil if there are too many.
func (g *gap) allSpots(ground ground, margin float64, count int, weight float64) []spot {
	near, pairs := float64(2*g.Range)+margin, 0.0
	for _, at := range g.points {
		g.tree.Within(at, near, func(lo, hi int32) bool {
			pairs += float64(hi - lo)
			return true
		})
		if pairs > mostPairs*g.Effort {
			return nil
		}
	}
	byRim := make([][]spot, len(g.points))
	sweeps := parallel.NewLocal(g.Job.Threads, func() *sweep { return new(sweep) })
	err := parallel.For(g.ctx, g.Job.Threads, len(g.points), 16, func(worker, lo, hi int) {
		s := sweeps.Get(worker)
		for p := lo; p < hi; p++ {
			s.start(ground, disk{centre: g.points[p], height: g.written(int32(p)).Z, radius: g.Range})
			g.within(g.points[p], near, func(q int32) {
				s.cross(disk{centre: g.points[q], radius: g.Range + margin, weight: g.weights[q]})
			})
			byRim[p] = s.appendSpots(nil)
		}
	})
	if err != nil {
		return nil
	}
	spots := slices.Concat(byRim...)
	if count != All {
		heaviest := 0.0
		for _, s := range spots {
			heaviest = max(heaviest, s.weight)
		}
		const safely = 1 - 1e-6 // for the rounding error of the sums
		least := float64(safely*weight) - float64(float64(count-1)*heaviest)
		spots = slices.DeleteFunc(spots, func(s spot) bool { return s.weight < least })
	}
	entries := 0.0
	for _, s := range spots {
		entries += float64(s.disks)
	}
	if entries == 0 || entries > mostEntries*g.Effort {
		return nil
	}
	return spots
}

// layOut chooses among spots as if they had some range, and turns those into sites. It also
// returns the bound of the choice.
func (g *gap) layOut(ground ground, spots []spot, reach float64, q choose.Query) (_ *layout, bound float64, _ error) {
	candidates := make([]geom.Site, len(spots))
	for i, s := range spots {
		candidates[i] = geom.Site{X: s.at.X, Y: s.at.Y, Z: s.at.Z, Range: reach}
	}
	found, err := g.choose(candidates, q)
	if err != nil {
		return nil, 0, err
	}
	chosen := make([]spot, len(found.Sites))
	for i, c := range found.Sites {
		chosen[i] = spots[c]
	}
	l := &layout{gap: g, ground: ground, holders: make([]int32, len(g.points))}
	l.build(chosen, max(reach, g.Range))
	l.fill(q.Count, spots)
	// Moves may make sites needless, which leaves room for others.
	const mostRefills = 3
	for range mostRefills {
		l.improve()
		if kept := len(l.sites); l.fill(q.Count, spots) == kept {
			break
		}
	}
	return l, found.Bound, g.ctx.Err()
}
