package packet

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: these numbers have margins, and leave what is undecided to exact tests.

// This file holds the data that the search hands to the kernels. The elements of its slices
// fill whole cache lines.

// width is the most lanes that a packet has.
const width = 16

// The margins. Let u be the unit of rounding, d a site's distance from its target, and ρ the
// target's from the origin. A computed d is off by at most 4.5u·d + 2u·ρ, and the two sides
// of a cone's test by 22u·d + 14u·ρ. margin pays for the first terms, and error32 for the second.
const (
	unit   = 0x1p-24
	margin = 32 * unit
	// Distances and ranges between these have squares that float32 holds.
	shortest, longest = 0x1p-50, 0x1p51
	// No cone rules out a box that reaches farther than this.
	widest = 0x1p60
)

var infinity = float32(math.Inf(1))

// A vec has a number for each lane.
type vec [width]float32

func filled(x float32) vec { return vec{x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x} }

// A triple has a point for each lane.
type triple [3]vec

func (t *triple) set(lane int, p geom.Point) {
	t[0][lane], t[1][lane], t[2][lane] = float32(p.X), float32(p.Y), float32(p.Z)
}

// state is what the kernels know of a packet.
type state struct {
	at      triple // the targets
	error64 vec    // the absolute error of a float64 offset from the target
	error32 vec    // that of a float32 offset
	ceiling vec    // +∞, or −1 in a lane that has ended
	closed2 vec    // the square of the distance at which the horizon has closed

	// The nearest candidate: its distance, which is +∞ if there is none, and its number.
	best   vec
	bestAt [width]int32
	// Once it is picked: its offset, rounded from float64, and its range.
	offset triple
	reach  vec

	//lint:ignore U1000 the vector kernels use it
	scratch [5]vec

	cones []cone // one for each round in which a lane kept a site
	pool  []leaf
	nodes []node

	origin           geom.Point
	scale            float64
	boxMargin        float32 // for the rounding in a box's test, which grows with the number of cones
	faults           int32
	inv, startFactor float32 // 1/t and (1 − 1/t²)/2

	// The horizon has equal sectors, between sides with these cosines and sines. A cone is convex,
	// so it holds a sector from where it holds both sides. inverseDist is 1 over that distance,
	// or 0. Each sector has faults + 1 entries, for one cone, two cones and so on.
	inverseDist         []vec
	cos, sin            []float32
	axes                [3][3]float32 // two in its plane, and up
	above, below, level float32       // of the band in which it applies
}

// A cone is a [horizon.Cone] for each lane: the points p of the frame, at a distance d from the
// target, with p·dir > start + slope·d.
type cone struct {
	dir          triple
	start, slope vec
	// Where p·dir ≤ outerStart + outerSlope·d, p is surely outside the shadow.
	outerStart, outerSlope vec
	targetStart            vec // what start is for offsets from the target
	fartherFrom            vec // a site is surely farther than the kept one if its distance exceeds this
}

// clear makes the cone empty in one lane.
func (c *cone) clear(lane int) {
	c.start[lane], c.outerStart[lane], c.targetStart[lane] = infinity, infinity, infinity
}

// A leaf is one of the tree's, in the pool.
type leaf struct {
	dist       [kdtree.LeafSize]vec // negative in a lane that has ruled the site out
	at         [3][kdtree.LeafSize]float32
	reach      [kdtree.LeafSize]float32
	number     [kdtree.LeafSize]int32 // the sites of the pool's leaf j count from j·LeafSize
	candidates uint32                 // a bit for each site that some lane has not ruled out
	first      int32                  // the first site's position
	_          [14]int32
	spare      [kdtree.LeafSize][width]int32 // with faults, how many more cones may hold a site
}

// A node is one of the tree's.
type node struct {
	dist2        vec // ruledOut, a NaN with its sign bit set, in a lane that has ruled it out
	min, max     [3]float32
	reach        float32
	horizonFrom2 float32 // the horizon applies to it if dist2 is greater
	applied      int32   // how many cones there were when it was last tested
	number       int32
	_            [6]int32
}
