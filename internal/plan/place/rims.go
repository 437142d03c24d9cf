package place

import (
	"cmp"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A disk is where a new site must stand to cover a point, or to have some link.
type disk struct {
	centre         geom.Point // in the tree's coordinates
	height         float64    // of the centre, as written
	radius, weight float64
}

// A spot is where a new site might stand, before that is rounded.
type spot struct {
	at     geom.Point // in the tree's coordinates
	height float64
	weight float64 // of the disks that hold it
	disks  int     // their number
}

// A crossing is where a rim enters or leaves a disk.
type crossing struct {
	angle, weight float64
	enters        bool
}

// A sweep walks along rims. It is scratch state for one goroutine.
//
// Where some disks overlap, the overlap has a border on the upper half of one of their rims,
// since no corner of it turns by more than half a turn. So walks along those halves pass
// through every overlap, and need stop only between entering a disk and leaving one.
type sweep struct {
	frame
	height       float64
	radius, drop float64 // of the rim: on the Earth it lies below the centre's level
	crossings    []crossing
}

// start begins with the rim of a disk.
func (s *sweep) start(g ground, d disk) {
	s.frame, s.height, s.crossings = g.frameAt(d.centre), d.height, s.crossings[:0]
	s.drop = float64(min(s.curvature*d.radius/2, 1) * d.radius)
	s.radius = math.Sqrt((d.radius - s.drop) * (d.radius + s.drop))
}

// cross adds the stretches of the rim that lie in a disk.
func (s *sweep) cross(d disk) {
	q := s.local(d.centre)
	q.Z += s.drop
	// The rim's point at an angle α from the direction of q is in the disk if span·cos α ≥ excess.
	span := 2 * s.radius * math.Sqrt(float64(q.X*q.X)+float64(q.Y*q.Y))
	excess := q.Dot(q) + float64((s.radius-d.radius)*(s.radius+d.radius))
	add := func(from, to float64) {
		if from <= math.Pi && to >= 0 {
			s.crossings = append(s.crossings, crossing{max(from, 0), d.weight, true}, crossing{min(to, math.Pi), d.weight, false})
		}
	}
	switch {
	case excess <= -span:
		add(0, math.Pi)
	case excess <= span:
		middle, half := portable.Atan2(q.Y, q.X), portable.Acos(excess/span)
		add(middle-half, middle+half)
		add(middle-half+2*math.Pi, middle+half+2*math.Pi)
	}
}

// appendSpots appends a spot for each stretch of the rim that is in more disks than those beside it.
func (s *sweep) appendSpots(spots []spot) []spot {
	slices.SortFunc(s.crossings, func(a, b crossing) int {
		switch {
		case a.angle < b.angle || a.angle == b.angle && a.enters && !b.enters:
			return -1
		case a.angle > b.angle || a.enters != b.enters:
			return 1
		}
		return cmp.Compare(a.weight, b.weight)
	})
	weight, disks := 0.0, 0
	for i, c := range s.crossings {
		if !c.enters {
			weight, disks = weight-c.weight, disks-1
			continue
		}
		weight, disks = weight+c.weight, disks+1
		if next := s.crossings[i+1]; !next.enters {
			sin, cos := portable.Sincos((c.angle + next.angle) / 2)
			at := s.origin.Add(s.a.Scale(s.radius * cos)).Add(s.b.Scale(s.radius * sin)).Sub(s.up.Scale(s.drop))
			spots = append(spots, spot{at, s.height, weight, disks})
		}
	}
	return spots
}
