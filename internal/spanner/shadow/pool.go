package shadow

import (
	"math"
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// A pool holds the candidates of a target, in no order. Its loops store first and count after,
// since a branch on a site is mispredicted too often.
type pool []candidate

// A candidate is a site that has been found, and may yet be kept.
type candidate struct {
	offset geom.Point // from the target
	dist   float64
	site   int32 // an index into the selector's sites
	spare  int32 // how many more cones may hold it before it is hidden
}

// ruleOut leaves a candidate for the next applyCone to remove.
func (c *candidate) ruleOut() { c.dist, c.spare = math.Inf(1), -1 }

// A pick is the nearest candidate of a pool.
type pick struct {
	dist  float64 // infinite if the pool has none left
	index int
	tied  bool // whether others lie within tieWidth(dist) of dist
}

// collect adds to the pool those of the sites [lo, hi) that are wanted.
func (s *selector) collect(sites *columns, lo, hi int) {
	p, v := &s.pool, &s.view
	first := len(*p)
	*p = slices.Grow(*p, hi-lo)
	for ; lo < hi; lo += 64 {
		set := kernelsFor(sites, hi).filterSites(v, sites, lo, min(lo+64, hi))
		if s.rule.Symmetric() {
			set = s.narrowSites(sites, lo, set)
		}
		p.add(v, sites, lo, set)
	}
	for j := 0; j < len(v.cones) && len(*p) > first; j++ {
		p.applyCone(&v.cones[j], first)
	}
}

// add is collect for a set of sites, counted from lo, and without the cones.
func (p *pool) add(v *view, sites *columns, lo int, set uint64) {
	x, y, z, reach := sites.x, sites.y[:len(sites.x)], sites.z[:len(sites.x)], sites.reach[:len(sites.x)]
	all, n := (*p)[:cap(*p)], len(*p)
	near2, far2 := v.near*math.Abs(v.near), v.far*v.far
	for ; set != 0; set &= set - 1 {
		i := lo + bits.TrailingZeros64(set)
		d := geom.Point{X: x[i], Y: y[i], Z: z[i]}.Sub(v.at)
		// Dot fuses nothing, so what was within far once is within the same near later.
		if dd := d.Dot(d); dd <= far2 && kdtree.MayReach(dd, reach[i], v.roundingError) {
			c := &all[n]
			c.offset, c.dist, c.site, c.spare = d, math.Sqrt(dd), int32(i), int32(v.faults)
			if i < len(sites.position) {
				c.site = sites.position[i]
			}
			n += oneIf(dd > near2)
		}
	}
	*p = all[:n]
}

// applyCone counts a cone against the candidates from first on, and removes those that are
// then hidden.
func (p *pool) applyCone(c *cone, first int) {
	dir, start, slope := c.Dir, c.Start, c.Slope
	rest, n := (*p)[first:], 0
	for i := range rest {
		from, to := &rest[i], &rest[n]
		offset, d := from.offset, from.dist
		spare := from.spare - int32(oneIf(offset.X*dir.X+offset.Y*dir.Y+offset.Z*dir.Z-start >= slope*d))
		to.offset, to.dist, to.site, to.spare = offset, d, from.site, spare
		n += 1 + int(spare>>31) // 1 unless spare is negative
	}
	*p = (*p)[:first+n]
}

// nearest picks among the candidates from first on.
func (p pool) nearest(v *view, first int) pick {
	// Distances have the order of their bits, and integers need no branch.
	least := math.Float64bits(math.Inf(1))
	second, index := least, 0
	for i := first; i < len(p); i++ {
		key := math.Float64bits(p[i].dist)
		index += (i - index) & int(int64(key-least)>>63) // i, if key is less
		least, second = min(least, key), min(second, max(least, key))
	}
	d := math.Float64frombits(least)
	return pick{d, index, math.Float64frombits(second) <= d+v.tieWidth(d)}
}

// nearer returns the pick of two parts of a pool together.
func (v *view) nearer(a, b pick) pick {
	if b.dist < a.dist {
		a, b = b, a
	}
	a.tied = a.tied || b.dist <= a.dist+v.tieWidth(a.dist)
	return a
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
