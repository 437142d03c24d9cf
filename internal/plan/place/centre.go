package place

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A square is some spots, and what a site covers from them.
type square struct {
	x, y      float64 // of its middle
	sure      float64 // the weight that is covered from all of it
	undecided []int32 // the points that are covered from some of it
	// The weight that is covered from its middle, and the most that can be from any of it.
	middle, most float64
}

// bestNear looks round the origin of a frame for a spot that covers more than some weight of some
// points. It quarters squares again and again, and each time keeps the width best of those that may hold one.
func (g *gap) bestNear(f frame, points []int32, weight float64, width int) (best geom.Point, found bool) {
	const levels = 14 // the last squares are a ten-thousandth of the range wide
	squares, half := []square{{undecided: points}}, g.Range
	for range levels {
		half /= 2
		var quarters []square
		for _, whole := range squares {
			for _, side := range [][2]float64{{-half, -half}, {half, -half}, {-half, half}, {half, half}} {
				s := square{x: whole.x + side[0], y: whole.y + side[1], sure: whole.sure}
				at := f.at(s.x, s.y)
				g.weigh(&s, at, float64(math.Sqrt2*half), whole.undecided)
				if s.middle > weight {
					best, weight, found = at, s.middle, true
				}
				quarters = append(quarters, s)
			}
		}
		squares = slices.DeleteFunc(quarters, func(s square) bool { return s.most <= weight })
		slices.SortStableFunc(squares, func(a, b square) int { return cmp.Compare(b.middle+b.most, a.middle+a.most) })
		squares = squares[:min(len(squares), width)]
	}
	return best, found
}

// weigh sorts some points for a square that lies within some distance of its middle.
func (g *gap) weigh(s *square, middle geom.Point, distance float64, points []int32) {
	inner, outer := g.Range-distance, g.Range+distance
	inner2, reach2, outer2 := inner*inner, g.Range*g.Range, outer*outer
	s.undecided = make([]int32, 0, len(points)/2)
	for _, p := range points {
		switch d2 := distance2(g.points[p], middle); {
		case d2 <= inner2:
			s.sure += g.weights[p]
		case d2 <= outer2:
			s.undecided = append(s.undecided, p)
			s.most += g.weights[p]
			if d2 <= reach2 {
				s.middle += g.weights[p]
			}
		}
	}
	s.middle += s.sure
	s.most += s.sure
}

// enclosingCentre returns the centre of the smallest circle round some points of the plane, whose
// coordinates are about 1. It shuffles them, and so takes linear time on average.
func enclosingCentre(points []geom.Point) geom.Point {
	const tolerance = 1e-12
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
	centre, radius2 := geom.Point{}, -1.0
	outside := func(p geom.Point) bool { return distance2(p, centre) > radius2+tolerance }
	for i, p := range points {
		if !outside(p) {
			continue
		}
		centre, radius2 = p, 0
		for j, q := range points[:i] {
			if !outside(q) {
				continue
			}
			centre = p.Add(q).Scale(0.5)
			radius2 = distance2(p, centre)
			for _, r := range points[:j] {
				if outside(r) {
					centre = circumcentre(p, q, r)
					radius2 = distance2(p, centre)
				}
			}
		}
	}
	return centre
}

// circumcentre returns the point that is equally far from three, or p if they lie in a line.
func circumcentre(p, q, r geom.Point) geom.Point {
	u, v := q.Sub(p), r.Sub(p)
	cross := 2 * (float64(u.X*v.Y) - float64(u.Y*v.X))
	if math.Abs(cross) < 1e-30 {
		return p
	}
	w := u.Scale(v.Dot(v)).Sub(v.Scale(u.Dot(u))).Scale(1 / cross)
	return p.Add(geom.Point{X: -w.Y, Y: w.X})
}
