package verify

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A shadow is the set of offsets p from the target with |p − r| + c ≤ |p|, less a margin for
// rounding. For 0 ≤ c < |r| that is p·r − (|r|² − c²)/2 ≥ c|p|, which is stored divided by |r|.
// It is convex.
type shadow struct {
	axis       geom.Point
	tip, flare float64
	weight     int // how many sites must fail to lift it
}

// depth is at least 0 if the shadow holds an offset, which has this length.
func (s *shadow) depth(p geom.Point, length float64) float64 {
	return p.Dot(s.axis) - (s.tip + float64(s.flare*length))
}

// shadows are those around one target. A site is hidden if no failures can lift all that hold it.
type shadows struct {
	origin geom.Point
	blur   float64 // of the offsets of sites that link to the target
	need   int     // the weight that hides
	cast   []shadow
	spots  [kdtree.LeafSize]spot
}

func (s *shadows) reset(origin geom.Point, longestRange float64, need int) {
	s.origin, s.blur, s.need, s.cast = origin, geom.RoundingErrorWithin(origin, longestRange), need, s.cast[:0]
}

// offset returns the offset of p, its length, and their blur, which is 0 if blur would
// exceed the given share of the length.
func (s *shadows) offset(p geom.Point, share float64) (offset geom.Point, length, blur float64) {
	if offset = p.Sub(s.origin); s.blur*s.blur <= share*share*offset.Dot(offset) {
		return offset, offset.Norm(), s.blur
	}
	offset = geom.Offset(p, s.origin)
	return offset, offset.Norm(), 0
}

// add casts the shadow of r, where c is the length of its path over the trusted stretch.
//
// An error of blur in r moves p·r by blur·|p| and |r|²/2 by blur·|r|. The margin for an error
// in p is left to the tests.
func (s *shadows) add(r geom.Point, c float64, weight int) {
	// The narrower the shadow, the less blur it can bear.
	offset, length, blur := s.offset(r, max(1-c/geom.Distance(r, s.origin), 0)/16)
	if flare := c/length + geom.Margin + blur/length; flare < 1 {
		tip := float64((length-float64(c*(c/length)))/2) + float64(geom.Margin*length) + float64(2*blur)
		s.cast = append(s.cast, shadow{offset.Scale(1 / length), tip, flare, weight})
	}
}

func (s *shadows) hidesSite(p geom.Point) bool {
	offset, length, blur := s.offset(p, 0x1p-20)
	weight := 0
	for i := 0; i < len(s.cast) && weight < s.need; i++ {
		if s.cast[i].depth(offset, length) >= 3*blur {
			weight += s.cast[i].weight
		}
	}
	return weight >= s.need
}

// hidesBox reports whether enough shadows each hold all the corners of a box.
func (s *shadows) hidesBox(box *geom.Box) bool {
	lo, hi := box.Min.Sub(s.origin), box.Max.Sub(s.origin)
	near, far, margin, weight := lo.Norm(), hi.Norm(), 3*s.blur, 0
	for i := range s.cast {
		c := &s.cast[i]
		if min(c.depth(lo, near), c.depth(hi, far)) < margin {
			continue
		}
		holds := func(x, y, z float64) bool {
			corner := geom.Point{X: x, Y: y, Z: z}
			return c.depth(corner, corner.Norm()) >= margin
		}
		if holds(lo.X, hi.Y, lo.Z) && holds(hi.X, lo.Y, hi.Z) && (lo.Z == hi.Z ||
			holds(lo.X, lo.Y, hi.Z) && holds(hi.X, hi.Y, lo.Z) && holds(lo.X, hi.Y, hi.Z) && holds(hi.X, lo.Y, lo.Z)) {
			if weight += c.weight; weight >= s.need {
				return true
			}
		}
	}
	return false
}

// A spot is a site as seen from the target.
type spot struct {
	offset   geom.Point
	distance float64
	position int32
	need     int32 // the weight that it would still take to hide it
}

// sift returns the points [lo, hi) that may link to the target and are not surely hidden.
// Its loops have no branch that depends on a point.
func (s *shadows) sift(points *kdtree.Points, lo, hi int32) []spot {
	n, margin := 0, 3*s.blur
	for i := lo; i < hi; i++ {
		offset := points.At(i).Sub(s.origin)
		dd, spot := offset.Dot(offset), &s.spots[n%kdtree.LeafSize]
		spot.offset, spot.distance, spot.position, spot.need = offset, math.Sqrt(dd), i, int32(s.need)
		n += oneIf(kdtree.MayReach(dd, points.Range[i], s.blur))
	}
	for i := 0; i < len(s.cast) && n > 0; i++ {
		c, spots := &s.cast[i], s.spots[:n]
		n = 0
		for j := range spots {
			need := spots[j].need - int32(c.weight*oneIf(c.depth(spots[j].offset, spots[j].distance) >= margin))
			kept := &s.spots[n%kdtree.LeafSize]
			kept.offset, kept.distance, kept.position, kept.need = spots[j].offset, spots[j].distance, spots[j].position, need
			n += oneIf(need > 0)
		}
	}
	return s.spots[:n]
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
