package packet

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: these numbers have margins, and leave what is in doubt to exact tests.

// This file holds the data that the search hands to the kernels. The elements of its slices
// fill whole cache lines.

// width is the most lanes that a packet has.
const width = 16

// The margins. Let u be the unit of rounding, d a site's distance from its target, and ρ the
// target's from the origin. A computed d is off by at most 4.5u·d + 2u·ρ, and the two sides
// of a shade's test by 22u·d + 14u·ρ. Slack pays for the first terms, and blur for the second.
const (
	unit  = 0x1p-24
	slack = 32 * unit
	// Distances and ranges between these have squares that float32 holds.
	shortest, longest = 0x1p-50, 0x1p51
	// No shade rules out a box that reaches farther than this.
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
	haze    vec    // the absolute error of a float64 offset from the target
	blur    vec    // that of a float32 offset
	ceiling vec    // +∞, or −1 in a lane that has ended
	dark2   vec    // the square of the horizon's distance

	// The nearest site of the pool: its distance, which is +∞ if there is none, and its number.
	best   vec
	bestAt [width]int32
	// Once it is picked: its offset, rounded from float64, and its range.
	offset triple
	reach  vec

	//lint:ignore U1000 the vector kernels use it
	scratch [5]vec

	shades []shade // one for each round in which a lane kept a site
	pool   []leaf
	nodes  []node

	origin           geom.Point
	scale            float64
	margin           float32 // for the rounding in a box's test, which grows with the number of shades
	faults           int32
	inv, startFactor float32 // 1/t and (1 − 1/t²)/2

	// The horizon has equal sectors, between edges with these cosines and sines. A shade is convex,
	// so it holds a sector from where it holds both edges. Nearness is the inverse of that distance,
	// or 0. Each sector has faults + 1 entries, for one shade, two shades and so on.
	nearness            []vec
	cos, sin            []float32
	axes                [3][3]float32 // two in its plane, and up
	above, below, level float32       // of the cone that it vouches for
}

// A shade is the part of a kept site's shadow that is beyond doubt: the points p at a distance
// d from the target with p·dir > start + slope·d.
type shade struct {
	dir          triple
	start, slope vec
	// Where p·dir ≤ litStart + litSlope·d, p is surely outside the shadow.
	litStart, litSlope vec
	ownStart           vec // what start is for offsets from the target
	guard              vec // a site is surely farther than the kept one if d > guard
}

// clear makes the shade empty in one lane.
func (c *shade) clear(lane int) {
	c.start[lane], c.litStart[lane], c.ownStart[lane] = infinity, infinity, infinity
}

// A leaf is one of the tree's, in the pool.
type leaf struct {
	dist   [kdtree.LeafSize]vec // negative in a lane that has ruled the site out
	at     [3][kdtree.LeafSize]float32
	reach  [kdtree.LeafSize]float32
	number [kdtree.LeafSize]int32 // the sites of the pool's leaf j count from j·LeafSize
	alive  uint32                 // a bit for each site that some lane has not ruled out
	first  int32                  // the first site's position
	_      [14]int32
	spare  [kdtree.LeafSize][width]int32 // with faults, how many more shades a site can bear
}

// A node is one of the tree's.
type node struct {
	dist2    vec // no number, and negative, in a lane that has ruled it out
	min, max [3]float32
	reach    float32
	vouched2 float32 // the horizon applies to it if dist2 is greater
	met      int32   // how many shades there were when it was last judged
	number   int32
	_        [6]int32
}
