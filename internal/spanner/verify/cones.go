package verify

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A cone is a shadow less a margin for rounding error. The shadow of r is the set of offsets p
// from the target with |p − r| + c ≤ |p|. For 0 ≤ c < |r| that is p·r − (|r|² − c²)/2 ≥ c|p|.
// Divided by |r|, it is p·direction − start ≥ slope·|p|, which is convex.
type cone struct {
	direction    geom.Point
	start, slope float64
	weight       int // how many sites must fail to remove it
}

// depth is at least 0 if the cone holds an offset, which has this length.
func (s *cone) depth(p geom.Point, length float64) float64 {
	return p.Dot(s.direction) - (s.start + float64(s.slope*length))
}

// shadows are those around one target. A site is hidden if no failures can remove all cones that hold it.
type shadows struct {
	origin     geom.Point
	maxError   float64 // the most rounding error in the offsets of sites that link to the target
	need       int     // the weight that hides
	cones      []cone
	candidates [kdtree.LeafSize]candidate
}

func (s *shadows) reset(origin geom.Point, longestLink float64, need int) {
	s.origin, s.maxError = origin, geom.RoundingErrorWithin(origin, longestLink)
	s.need, s.cones = need, s.cones[:0]
}

// offset returns the offset of p, its length, and their rounding error. If that would exceed
// the given share of the length, it takes the slower way that has none.
func (s *shadows) offset(p geom.Point, share float64) (offset geom.Point, length, maxError float64) {
	offset = p.Sub(s.origin)
	if s.maxError*s.maxError <= share*share*offset.Dot(offset) {
		return offset, offset.Norm(), s.maxError
	}
	offset = geom.Offset(p, s.origin)
	return offset, offset.Norm(), 0
}

// add casts the shadow of r, where c is the length of its path over the accepted stretch.
//
// An error of e in r moves p·r by e·|p| and |r|²/2 by e·|r|. The margin for an error
// in p is left to the tests.
func (s *shadows) add(r geom.Point, c float64, weight int) {
	const widthPerError = 16 // so that the margin takes little of even a narrow shadow
	offset, length, maxError := s.offset(r, max(1-c/geom.Distance(r, s.origin), 0)/widthPerError)
	if slope := c/length + geom.Margin + maxError/length; slope < 1 {
		start := float64((length-float64(c*(c/length)))/2) + float64(geom.Margin*length) + float64(2*maxError)
		s.cones = append(s.cones, cone{offset.Scale(1 / length), start, slope, weight})
	}
}

func (s *shadows) hidesSite(p geom.Point) bool {
	const errorShare = 0x1p-20 // a larger margin would leave many sites undecided
	offset, length, maxError := s.offset(p, errorShare)
	weight := 0
	for i := 0; i < len(s.cones) && weight < s.need; i++ {
		if s.cones[i].depth(offset, length) >= 3*maxError {
			weight += s.cones[i].weight
		}
	}
	return weight >= s.need
}

// hidesBox reports whether enough cones each hold all the corners of a box.
func (s *shadows) hidesBox(box *geom.Box) bool {
	lo, hi := box.Min.Sub(s.origin), box.Max.Sub(s.origin)
	near, far := lo.Norm(), hi.Norm()
	margin, weight := 3*s.maxError, 0
	for i := range s.cones {
		c := &s.cones[i]
		if min(c.depth(lo, near), c.depth(hi, far)) < margin {
			continue
		}
		holds := func(x, y, z float64) bool {
			corner := geom.Point{X: x, Y: y, Z: z}
			return c.depth(corner, corner.Norm()) >= margin
		}
		if holds(lo.X, hi.Y, lo.Z) && holds(hi.X, lo.Y, hi.Z) && (lo.Z == hi.Z ||
			holds(lo.X, lo.Y, hi.Z) && holds(hi.X, hi.Y, lo.Z) && holds(lo.X, hi.Y, hi.Z) && holds(hi.X, lo.Y, lo.Z)) {
			weight += c.weight
			if weight >= s.need {
				return true
			}
		}
	}
	return false
}

// A candidate is a site that may link to the target.
type candidate struct {
	offset   geom.Point
	distance float64
	position int32
	need     int32 // the weight that it would still take to hide it
}

// filter returns the points from lo on that may link to the target and are not surely hidden,
// given how far each reaches.
// Its loops have no branch that depends on a point.
func (s *shadows) filter(points *kdtree.Points, lo int32, reaches []float64) []candidate {
	n, margin := 0, 3*s.maxError
	for k, reach := range reaches {
		i := lo + int32(k)
		offset := points.At(i).Sub(s.origin)
		dd, c := offset.Dot(offset), &s.candidates[n%kdtree.LeafSize]
		c.offset, c.distance, c.position, c.need = offset, math.Sqrt(dd), i, int32(s.need)
		n += oneIf(kdtree.MayReach(dd, reach, s.maxError))
	}
	for i := 0; i < len(s.cones) && n > 0; i++ {
		c, left := &s.cones[i], s.candidates[:n]
		n = 0
		for j := range left {
			need := left[j].need - int32(c.weight*oneIf(c.depth(left[j].offset, left[j].distance) >= margin))
			kept := &s.candidates[n%kdtree.LeafSize]
			kept.offset, kept.distance, kept.position, kept.need = left[j].offset, left[j].distance, left[j].position, need
			n += oneIf(need > 0)
		}
	}
	return s.candidates[:n]
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
