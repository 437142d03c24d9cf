package annulus

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/spanner/yao"
)

// A conePair names the widened cones that contain a neighbouring cell. Widened cones
// cover the plane twice, so there are two, or one that is named twice.
type conePair [2]uint16

// A compass finds the widened cones C² that contain a cell, as seen from the centre
// of another. It remembers its answers, and is safe for concurrent use.
type compass struct {
	cones, radius int
	known         []atomic.Uint32 // by offset: the pair and a set top bit, or zero
}

func newCompass(k, c int) *compass {
	radius := int(2*math.Sqrt2*float64(c)) + 2
	return &compass{k, radius, make([]atomic.Uint32, (2*radius+1)*(2*radius+1))}
}

// containing returns the cones for a neighbour that is some whole cells away.
func (c *compass) containing(offset [2]int) conePair {
	entry := &c.known[(offset[1]+c.radius)*(2*c.radius+1)+offset[0]+c.radius]
	if packed := entry.Load(); packed != 0 {
		return conePair{uint16(packed), uint16(packed>>16) &^ (1 << 15)}
	}
	x, y := float64(offset[0]), float64(offset[1])
	first, last := yao.Silhouette(geom.Point{X: x - 0.5, Y: y - 0.5}, geom.Point{X: x + 0.5, Y: y + 0.5})
	// Cone i covers the bearings from i to i+1, and widened from i−½ to i+1½.
	pair := conePair{uint16(int(math.Ceil(c.bearing(last)-1.5)) % c.cones), uint16(int(c.bearing(first)+0.5) % c.cones)}
	entry.Store(1<<31 | uint32(pair[1])<<16 | uint32(pair[0]))
	return pair
}

// bearingError exceeds the error of a bearing, in units of cones.
const bearingError = 1e-6

// mayMeet is false only if no cell with a site in the box is contained in one of the
// widened cones. The origin lies outside the box.
func (c *compass) mayMeet(b geom.Box, cones coneSet) bool {
	first, last := yao.Silhouette(b.Min, b.Max)
	from := c.bearing(first) - bearingError
	if cones.has(uint16(int(from) % c.cones)) {
		return true
	}
	to := c.bearing(last) + bearingError
	if to < from {
		to += float64(c.cones)
	}
	for cone := int(math.Ceil(from - 1.5)); cone <= int(to+0.5); cone++ {
		if cones.has(uint16(cone % c.cones)) {
			return true
		}
	}
	return false
}

// between returns the cones, not widened, that meet the directions between two positive
// angles.
func (c *compass) between(from, to float64) coneSet {
	cones, perRadian := noCones(1, c.cones), float64(c.cones)/(2*math.Pi)
	for cone := int(float64(from*perRadian) - bearingError); cone <= int(float64(to*perRadian)+bearingError); cone++ {
		cones.of(0).add(cone % c.cones)
	}
	return cones.of(0)
}

// bearing returns a direction in units of cones, plus a full turn to keep it positive.
func (c *compass) bearing(p geom.Point) float64 {
	return float64((portable.Atan2(p.Y, p.X)/(2*math.Pi) + 1) * float64(c.cones))
}

// A coneSet has a bit for each cone.
type coneSet []uint64

func (s coneSet) has(cone uint16) bool { return s[cone/64]>>(cone%64)&1 != 0 }

func (s coneSet) meets(p conePair) bool { return (s[p[0]/64]>>(p[0]%64)|s[p[1]/64]>>(p[1]%64))&1 != 0 }

func (s coneSet) add(cone int) { s[cone/64] |= 1 << (cone % 64) }

func (s coneSet) remove(p conePair) {
	s[p[0]/64] &^= 1 << (p[0] % 64)
	s[p[1]/64] &^= 1 << (p[1] % 64)
}

func (s coneSet) include(o coneSet) {
	for i, word := range o {
		s[i] |= word
	}
}

func (s coneSet) empty() bool { return slices.Max(s) == 0 }

// coneSets holds one set for each site.
type coneSets struct {
	words int
	bits  []uint64
}

// noCones returns n empty sets with room for k cones.
func noCones(n, k int) coneSets {
	words := (k + 63) / 64
	return coneSets{words, make([]uint64, n*words)}
}

// allCones returns n sets of all k cones.
func allCones(n, k int) coneSets {
	full := coneSet(noCones(1, k).bits)
	for cone := range k {
		full.add(cone)
	}
	return coneSets{len(full), slices.Repeat(full, n)}
}

func (s *coneSets) of(site int32) coneSet { return s.bits[int(site)*s.words:][:s.words] }
