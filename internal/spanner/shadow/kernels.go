package shadow

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: the kernels have margins, and leave what is in doubt to exact tests.

// This file holds the hot loops in portable Go. All are conservative
// filters, so a processor's own versions may round differently and the spanner
// stays the same.

// lanes is the width of the widest vector. Kernels may write that far past their results.
const lanes = 8

// A shade is the part of a kept site's shadow that is beyond doubt: the offsets p
// from the target with p·dir − start ≥ slope·|p|. It is convex, and holds every
// longer multiple of each of its points.
type shade struct {
	dir          geom.Point // of unit length
	start, slope float64
	// Where p·dir − litStart < litSlope·|p|, p is surely outside the shadow.
	litStart, litSlope float64
	slope2             float64 // slope²
	member             shadeSet
}

// A shadeSet is some of a target's shades. Bit j stands for the shades j, j + 64 and so on.
type shadeSet uint64

// A view is what the kernels know of the search at one target.
type view struct {
	at   geom.Point
	blur float64 // the absolute error of an offset from at
	// Only sites at a distance in (near, far] are of interest.
	near, far float64
	shades    []shade
	faults    int // a site is in the dark once more shades than this hold it
	// Nor is any site whose offset lies outside window.
	window geom.Box
}

// columns are sites, as the tree stores them.
type columns struct{ x, y, z, reach []float64 }

// A pool holds the sites that may yet be kept, as offsets from the target. A site
// that has been ruled out has an infinite distance. So have the lanes entries from n on.
type pool struct {
	x, y, z, dist []float64
	tag           []tag
	n             int
}

// A tag says which site an entry of the pool is, and how many more shades it can bear.
type tag struct{ site, spare int32 }

func (p *pool) offset(i int) geom.Point { return geom.Point{X: p.x[i], Y: p.y[i], Z: p.z[i]} }

// reserve makes room for n more sites.
func (p *pool) reserve(n int) {
	if size := p.n + n + 2*lanes; size > len(p.tag) {
		p.x, p.y, p.z = grown(p.x, 2*size), grown(p.y, 2*size), grown(p.z, 2*size)
		p.dist, p.tag = grown(p.dist, 2*size), grown(p.tag, 2*size)
	}
}

func grown[T float64 | tag](s []T, size int) []T { return append(s, make([]T, size-len(s))...) }

// boxes are tree nodes, as columns.
type boxes struct {
	minX, minY, minZ, maxX, maxY, maxZ, reach []float64
	node                                      []int32
}

// A lead is a box that may hold a site to keep, no nearer than dist.
type lead struct {
	dist  float64
	index int
}

// A pick is the nearest site of a pool.
type pick struct {
	dist  float64 // infinite if the pool has no site left
	index int     // its place in the pool, if rivals is 0
	// rivals is positive if other sites lie within tieWidth(dist) of dist.
	rivals int
}

// tieWidth is the most by which two computed distances near d can be out of order.
func (v *view) tieWidth(d float64) float64 { return d*geom.Slack + 2*v.blur }

// nearer returns the pick of two parts of a pool together.
func (v *view) nearer(a, b pick) pick {
	if b.dist < a.dist {
		a, b = b, a
	}
	if b.dist <= a.dist+v.tieWidth(a.dist) {
		a.rivals++
	}
	return a
}

// collectGo adds to p those of the sites [lo, hi) that may reach the target, lie
// between near and far, and are not in the dark. Site i gets the tag base + i.
func collectGo(p *pool, v *view, sites *columns, lo, hi int, base int32) {
	n, near2, far2 := p.n, v.near*math.Abs(v.near), v.far*v.far
	x, y, z, reach := sites.x[:hi], sites.y[:hi], sites.z[:hi], sites.reach[:hi]
next:
	for i := lo; i < hi; i++ {
		dx, dy, dz := x[i]-v.at.X, y[i]-v.at.Y, z[i]-v.at.Z
		dd := dx*dx + dy*dy + dz*dz
		if dd > far2 || !kdtree.MayReach(dd, reach[i], v.blur) || dd <= near2 {
			continue
		}
		d, spare := math.Sqrt(dd), int32(v.faults)
		for j := range v.shades {
			if s := &v.shades[j]; dx*s.dir.X+dy*s.dir.Y+dz*s.dir.Z-s.start >= s.slope*d {
				if spare--; spare < 0 {
					continue next
				}
			}
		}
		p.x[n], p.y[n], p.z[n], p.dist[n], p.tag[n] = dx, dy, dz, d, tag{base + int32(i), spare}
		n++
	}
	p.n = n
	for i := range lanes {
		p.dist[n+i] = math.Inf(1)
	}
}

// sweepGo casts the shade s on the pool's sites from index from on, rules out those that
// are then in the dark, and picks the nearest one left. It may move those sites.
func sweepGo(p *pool, v *view, s *shade, from int) pick {
	x, y, z, dist, tag := p.x[from:p.n], p.y[from:p.n], p.z[from:p.n], p.dist[from:p.n], p.tag[from:p.n]
	n, least := 0, math.Float64bits(math.Inf(1))
	for i, d := range dist {
		t := tag[i]
		t.spare -= int32(oneIf(x[i]*s.dir.X+y[i]*s.dir.Y+z[i]*s.dir.Z-s.start >= s.slope*d))
		if t.spare >= 0 && d <= math.MaxFloat64 {
			x[n], y[n], z[n], dist[n], tag[n] = x[i], y[i], z[i], d, t
			least = min(least, math.Float64bits(d))
			n++
		}
	}
	p.n = from + n
	best := pick{dist: math.Float64frombits(least), rivals: -1}
	limit := best.dist + v.tieWidth(best.dist)
	for i, d := range dist[:n] {
		if d <= limit {
			best.index = from + i
			best.rivals++
		}
	}
	for i := range lanes {
		p.dist[p.n+i] = math.Inf(1)
	}
	return best
}

// siftGo writes to out those of the boxes that may hold a site which
// collectGo would take, and returns how many. It judges the part within the window.
func siftGo(out []lead, v *view, b *boxes) int {
	n := 0
next:
	for i := range b.node {
		box := geom.Box{
			Min: geom.Point{X: b.minX[i], Y: b.minY[i], Z: b.minZ[i]}.Sub(v.at),
			Max: geom.Point{X: b.maxX[i], Y: b.maxY[i], Z: b.maxZ[i]}.Sub(v.at),
		}
		box, open := box.Intersect(&v.window)
		d := math.Sqrt(box.Near2(geom.Point{})) * (1 - geom.Slack)
		if !open || d > v.far || d > b.reach[i]+v.blur {
			continue
		}
		h := box.Max.Sub(box.Min).Scale(0.5)
		outline, spare := newOutline(box.Max.Sub(h), h), v.faults
		for j := range v.shades {
			if s := &v.shades[j]; outline.within(s, s.dir) {
				if spare--; spare < 0 {
					continue next
				}
			}
		}
		out[n] = lead{d, i}
		n++
	}
	return n
}

// An outline is a box prepared for tests against shades.
//
// For a box with centre m and half-sides h, and any p = m + δ in it,
// |p| ≤ |m| + δ·m/|m| + |h|²/2|m|. So the box lies in a shade if
//
//	m·dir − start − Σ|dirₖ − slope·mₖ/|m||·hₖ ≥ slope·(|m| + |h|²/2|m|).
//
// The last factor is at least |m| and |h|, so Slack times it pays for rounding.
type outline struct {
	m, h, unit    geom.Point
	length, outer float64 // |m|, and that factor
}

func newOutline(m, h geom.Point) outline {
	length := m.Norm()
	return outline{m, h, m.Scale(1 / length), length, length + h.Dot(h)/(2*length)}
}

// within reports whether the box surely lies in a shade, whose direction in its frame is dir.
func (o *outline) within(s *shade, dir geom.Point) bool {
	return o.m.Dot(dir)-s.start-o.spread(s, dir) > (s.slope+geom.Slack)*o.outer
}

// clearOf reports whether the box lies outside a shade, give or take rounding.
func (o *outline) clearOf(s *shade, dir geom.Point) bool {
	return o.m.Dot(dir)-s.start+o.spread(s, dir) < s.slope*o.length
}

func (o *outline) spread(s *shade, dir geom.Point) float64 {
	return dir.Sub(o.unit.Scale(s.slope)).Abs().Dot(o.h)
}

// An arc is a shade as a horizon sees it: in direction e it begins at the distance
// 1/(e·(x, y) − c).
type arc struct{ x, y, c float64 }

// darkenGo adds h's arcs, of which there is at least one, to its sectors, and returns
// the least nearness.
func darkenGo(h *horizon) float64 {
	least, sectors := math.Inf(1), len(h.nearness)
	for i, nearness := range h.nearness {
		for _, a := range h.arcs {
			behind, ahead := h.cos[i]*a.x+h.sin[i]*a.y-a.c, h.cos[i+1]*a.x+h.sin[i+1]*a.y-a.c
			if behind > nearness && ahead > nearness {
				sinking := min(behind, ahead)
				for j := i; j < len(h.nearer); j += sectors {
					h.nearer[j], sinking = max(h.nearer[j], sinking), min(h.nearer[j], sinking)
				}
				nearness = sinking
			}
		}
		h.nearness[i], least = nearness, min(least, nearness)
	}
	return least
}

// approachGo stores the squared distances from box of the sites [lo, hi), at most a
// leaf's worth, and returns a bit for each that may reach it.
func approachGo(gap2 *[kdtree.LeafSize]float64, box *geom.Box, blur float64, sites *columns, lo, hi int) (reaching uint32) {
	for i := hi - 1; i >= lo; i-- {
		gap2[i-lo] = box.Near2(geom.Point{X: sites.x[i], Y: sites.y[i], Z: sites.z[i]})
		reaching = 2*reaching + uint32(oneIf(kdtree.MayReach(gap2[i-lo], sites.reach[i], blur)))
	}
	return reaching
}
