package kdtree

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Not portable: a sample only suggests a shape, and any shape gives valid bounds.

// A sample is some of a part's points, as offsets from its first one.
type sample struct {
	unit  float64 // the offsets are in this unit, so that their cubes cannot overflow
	sites []geom.Site
	// inRange says that only points within the sites' ranges will ask for distances.
	inRange bool
}

// draw replaces the sample by one of the points [lo, hi).
func (s *sample) draw(p *Points, lo, hi int32) {
	n := min(hi-lo, 24+(hi-lo)/32)
	step, square := float64(hi-lo)/float64(n), 0.0
	s.sites = s.sites[:0]
	for j := range n {
		i := lo + int32(float64(j)*step)
		d := p.At(i).Sub(p.At(lo))
		s.sites, square = append(s.sites, geom.Site{X: d.X, Y: d.Y, Z: d.Z, Range: p.Range[i]}), square+d.Dot(d)
	}
	if s.unit = math.Sqrt(square); square > 0 {
		for j, site := range s.sites {
			d := site.Point().Scale(1 / s.unit)
			s.sites[j] = geom.Site{X: d.X, Y: d.Y, Z: d.Z, Range: site.Range}
		}
	}
}

// roughness estimates the variance of the distances from a centre, in some unit.
func (s *sample) roughness(centre geom.Point) float64 {
	var sum, squares float64
	for _, site := range s.sites {
		p := site.Point()
		v := p.Dot(p.Scale(s.unit).Sub(centre.Scale(2)))
		sum, squares = sum+v, squares+v*v
	}
	n := float64(len(s.sites))
	return (squares - sum*sum/n) / (centre.Dot(centre) + s.unit*sum/n)
}

// A frame is three perpendicular unit vectors.
type frame [3]geom.Point

func (f *frame) turn(v geom.Point) geom.Point {
	return geom.Point{X: f[0].Dot(v), Y: f[1].Dot(v), Z: f[2].Dot(v)}
}

// turnBack is the inverse of turn.
func (f *frame) turnBack(v geom.Point) geom.Point {
	return f[0].Scale(v.X).Add(f[1].Scale(v.Y)).Add(f[2].Scale(v.Z))
}

// A shape suggests how to bound a part.
type shape struct {
	axes  frame
	shell geom.Point // the centre for [Fits.Shell], as a point
	power geom.Point // that for [Fits.Power], in the frame and from the part's first point
}

// shapeOf draws a sample of a part and returns its shape. The part keeps the centre that a
// larger one handed down unless its own is better than chance would make it, since a short
// piece of a rough ring hides the ring's centre.
func (s *sample) shapeOf(points *Points, p part) shape {
	s.draw(points, p.lo, p.hi)
	axes, shell, power := s.regress()
	origin, own := points.At(p.lo), axes.turnBack(shell)
	if s.roughness(p.centre.Sub(origin)) < (1+16/float64(len(s.sites)))*s.roughness(own) {
		return shape{axes, p.centre, power}
	}
	return shape{axes, origin.Add(own), power}
}

// regress returns the sample's principal axes and, in that frame, the centres of the
// least-squares fits for [Fits.Shell] and [Fits.Power].
func (s *sample) regress() (axes frame, shell, power geom.Point) {
	var mean geom.Point
	for _, site := range s.sites {
		mean = mean.Add(site.Point())
	}
	mean = mean.Scale(1 / float64(len(s.sites)))
	var rows [3]geom.Point // of the covariance
	for _, site := range s.sites {
		d := site.Point().Sub(mean)
		rows[0], rows[1], rows[2] = rows[0].Add(d.Scale(d.X)), rows[1].Add(d.Scale(d.Y)), rows[2].Add(d.Scale(d.Z))
	}
	axes = principalAxes(rows)

	// Along principal axes, each slope of a regression stands alone.
	var variance, ranges geom.Point
	for _, site := range s.sites {
		p := site.Point()
		d := axes.turn(p.Sub(mean))
		variance = variance.Add(geom.Point{X: float64(d.X * d.X), Y: float64(d.Y * d.Y), Z: float64(d.Z * d.Z)})
		shell = shell.Add(d.Scale(p.Dot(p)))
		ranges = ranges.Add(d.Scale(site.Range*site.Range - s.sites[0].Range*s.sites[0].Range))
	}
	centre := func(covariance geom.Point, farthest float64) geom.Point {
		along := func(c, v float64) float64 {
			// The sample says nothing of an axis on which it is flat, and a centre beyond
			// all who ask is of no use. On the ground, the Earth's own would fit best.
			if slope := c / (2 * v); v > 1e-14*(variance.X+variance.Y+variance.Z) && math.Abs(slope) < farthest {
				return slope
			}
			return 0
		}
		return geom.Point{X: along(covariance.X, variance.X), Y: along(covariance.Y, variance.Y), Z: along(covariance.Z, variance.Z)}
	}
	shell = shell.Scale(s.unit)
	farthest := 8 * geom.MaxMagnitude
	power = centre(shell.Sub(ranges.Scale(1/s.unit)), farthest)
	if s.inRange {
		farthest = 0
		for _, site := range s.sites {
			farthest = max(farthest, 2*site.Range)
		}
	}
	return axes, centre(shell, farthest), power
}

// principalAxes returns the eigenvectors of a symmetric matrix, by Jacobi's rotations.
// They are few enough to leave the frame true to far less than [geom.Margin].
func principalAxes(rows [3]geom.Point) frame {
	axes := frame{{X: 1}, {Y: 1}, {Z: 1}}
	diagonal := [3]float64{rows[0].X, rows[1].Y, rows[2].Z}
	off := [3]float64{rows[1].Z, rows[0].Z, rows[0].Y} // off[k] joins the two other axes
	trace := diagonal[0] + diagonal[1] + diagonal[2]
	for step := range 12 {
		k := step % 3
		if math.Abs(off[k]) <= 1e-16*trace {
			continue
		}
		i, j := (k+1)%3, (k+2)%3
		cot := (diagonal[j] - diagonal[i]) / (2 * off[k]) // of twice the angle
		tan := math.Copysign(1/(math.Abs(cot)+math.Sqrt(cot*cot+1)), cot)
		cos := 1 / math.Sqrt(tan*tan+1)
		sin := tan * cos
		diagonal[i], diagonal[j] = diagonal[i]-tan*off[k], diagonal[j]+tan*off[k]
		off[k], off[j], off[i] = 0, cos*off[j]-sin*off[i], sin*off[j]+cos*off[i]
		axes[i], axes[j] = axes[i].Scale(cos).Sub(axes[j].Scale(sin)), axes[i].Scale(sin).Add(axes[j].Scale(cos))
	}
	return axes
}
