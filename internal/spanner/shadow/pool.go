package shadow

import (
	"math"
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: the pool's tests have margins, and leave what is in doubt to exact tests.

// A pool holds the sites that may yet be kept. Its loops store first and count after, since
// a branch on a site is mispredicted too often.
type pool []candidate

// A candidate is a site of a pool.
type candidate struct {
	offset geom.Point // from the target
	dist   float64
	name   int32 // see roster
	spare  int32 // how many more shades it can bear
}

// A naming turns a site's index into its name, by exclusive or.
type naming int32

const byPosition, byRoster naming = 0, -1

// ruleOut leaves a site for the next sweep to remove.
func (c *candidate) ruleOut() { c.dist, c.spare = math.Inf(1), -1 }

// A pick is the nearest site of a pool.
type pick struct {
	dist  float64 // infinite if the pool has no site left
	index int
	tied  bool // whether other sites lie within tieWidth(dist) of dist
}

// collect adds those of the sites [lo, hi) that may reach the target, lie between near and
// far, and are not in the dark.
func (p *pool) collect(v *view, sites *columns, lo, hi int, by naming) {
	first := len(*p)
	*p = slices.Grow(*p, hi-lo)
	for ; lo < hi; lo += 64 {
		p.add(v, sites, lo, within(v, sites, lo, min(lo+64, hi)), by)
	}
	for j := 0; j < len(v.shades) && len(*p) > first; j++ {
		*p = (*p)[:first+(*p)[first:].strike(&v.shades[j])]
	}
}

// add is collect for a set of sites, counted from lo, and without the shades.
func (p *pool) add(v *view, sites *columns, lo int, set uint64, by naming) {
	x, y, z, reach := sites.x, sites.y[:len(sites.x)], sites.z[:len(sites.x)], sites.reach[:len(sites.x)]
	all, n, near2, far2 := (*p)[:cap(*p)], len(*p), v.near*math.Abs(v.near), v.far*v.far
	for ; set != 0; set &= set - 1 {
		i := lo + bits.TrailingZeros64(set)
		d := geom.Point{X: x[i], Y: y[i], Z: z[i]}.Sub(v.at)
		// Dot fuses nothing, so what was within far once is within the same near later.
		if dd := d.Dot(d); dd <= far2 && kdtree.MayReach(dd, reach[i], v.blur) {
			c := &all[n]
			c.offset, c.dist, c.name, c.spare = d, math.Sqrt(dd), int32(i)^int32(by), int32(v.faults)
			n += oneIf(dd > near2)
		}
	}
	*p = all[:n]
}

// strike casts a shade, moves the sites that are not then in the dark to the front, and
// returns their number.
func (p pool) strike(s *shade) (n int) {
	dir, start, slope := s.Dir, s.Start, s.Slope
	for i := range p {
		from, to := &p[i], &p[n]
		offset, d := from.offset, from.dist
		spare := from.spare - int32(oneIf(offset.X*dir.X+offset.Y*dir.Y+offset.Z*dir.Z-start >= slope*d))
		to.offset, to.dist, to.name, to.spare = offset, d, from.name, spare
		n += 1 + int(spare>>31)
	}
	return n
}

// sweep casts a shade, and picks the nearest site left.
func (p *pool) sweep(v *view, s *shade) pick {
	*p = (*p)[:p.strike(s)]
	return p.nearest(v, 0)
}

// nearest picks among the sites from index from on.
func (p pool) nearest(v *view, from int) pick {
	// Distances have the order of their bits, and integers need no branch.
	least, second, index := math.Float64bits(math.Inf(1)), math.Float64bits(math.Inf(1)), 0
	for i := from; i < len(p); i++ {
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
