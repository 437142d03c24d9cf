package shadow

import (
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Not portable: these numbers have margins, and leave what is in doubt to exact tests.

// This file holds the data that the searches hand to the kernels.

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

func memberOf(shade int) shadeSet { return 1 << (uint(shade) % 64) }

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
// that has been ruled out has an infinite distance. The vector kernels give one to the
// entries of a vector from n on as well.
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
