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

// bearing returns a direction in units of cones, plus a full turn to keep it positive.
func (c *compass) bearing(p geom.Point) float64 {
	return float64((portable.Atan2(p.Y, p.X)/(2*math.Pi) + 1) * float64(c.cones))
}

// A coneSet has a bit for each cone.
type coneSet []uint64

func (s coneSet) meets(p conePair) bool { return (s[p[0]/64]>>(p[0]%64)|s[p[1]/64]>>(p[1]%64))&1 != 0 }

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

// allCones returns n sets of all k cones.
func allCones(n, k int) coneSets {
	full := make(coneSet, (k+63)/64)
	for cone := range k {
		full[cone/64] |= 1 << (cone % 64)
	}
	return coneSets{len(full), slices.Repeat(full, n)}
}

func (s *coneSets) of(site int32) coneSet { return s.bits[int(site)*s.words:][:s.words] }
