package kdtree

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Not portable: these bounds have margins, and only choose where to search.

// Fits bound the parts of a node. Each number is a column with an entry for each part.
//
// A part lies in a box that is turned to fit it, so that the box errs by the square of a
// curved row's length and not by the length. In the box's frame, a point p is
//
//	y = Axes·(p − Origin) − Middle, with |yₖ| ≤ Half[k].
//
// From a point at −m in that frame, the squared distance is |y|² + 2y·m + |m|². So a
// linear bound on |y|² gives one on the distance, which is exact for points on a circle or
// a sphere. One on |y|² − range² shows ranges that all stop short of one place.
type Fits struct {
	Origin       [3]column // one of the points, so that far-off parts keep their digits
	Axes         [3][3]column
	Middle, Half [3]column
	Shell, Power Floor  // of |y|², and of |y|² − range²
	MaxRange     column // −∞ for a part that does not exist
	MinRange     column
}

type column = [MaxParts]float64

// A Floor says that some quantity is at least Least + 2y·Centre at each point y of a part.
type Floor struct {
	Centre [3]column
	Least  column
}

// Offset returns m: the middle of part k as seen from q, in the part's frame.
func (f *Fits) Offset(k int, q geom.Point) geom.Point {
	return f.Turn(k, entry(&f.Origin, k).Sub(q)).Add(entry(&f.Middle, k))
}

// Turn returns a direction in the frame of part k.
func (f *Fits) Turn(k int, v geom.Point) geom.Point {
	return geom.Point{X: entry(&f.Axes[0], k).Dot(v), Y: entry(&f.Axes[1], k).Dot(v), Z: entry(&f.Axes[2], k).Dot(v)}
}

// Halves returns the half-sides of part k's box.
func (f *Fits) Halves(k int) geom.Point { return entry(&f.Half, k) }

// Near returns a lower bound on the distances to part k's points, given its Offset.
func (f *Fits) Near(k int, m geom.Point) float64 {
	h := f.Halves(k)
	box := geom.Box{Min: h.Scale(-1), Max: h}
	return math.Sqrt(max(box.Near2(m), f.Shell.least(k, m, h))) * (1 - geom.Margin)
}

// FallsShort reports whether the Power floor shows that no point of part k reaches the
// point with this Offset and [geom.Box.RoundingError].
func (f *Fits) FallsShort(k int, m geom.Point, roundingError float64) bool {
	return f.Power.least(k, m, f.Halves(k)) > roundingError*(2*f.MaxRange[k]+roundingError)
}

// least bounds the quantity plus 2y·m + |m|² over a box with the half-sides h.
func (f *Floor) least(k int, m, h geom.Point) float64 {
	return f.Least[k] + m.Dot(m)*(1-geom.Margin) - 2*m.Add(entry(&f.Centre, k)).Abs().Dot(h)
}

func entry(c *[3]column, k int) geom.Point { return geom.Point{X: c[0][k], Y: c[1][k], Z: c[2][k]} }

func setEntry(c *[3]column, k int, p geom.Point) { c[0][k], c[1][k], c[2][k] = p.X, p.Y, p.Z }

// fit bounds the points [lo, hi) as part k. The shape only suggests a frame and the floors'
// centres, and any would be right: all the points set the bounds.
func (f *Fits) fit(k int, p *Points, lo, hi int32, suggested shape) {
	origin, axes := p.At(lo), suggested.axes
	shell, power := axes.turn(suggested.shell.Sub(origin)), suggested.power
	var box geom.Box
	leastShell, leastPower, shortest, longest := 0.0, math.Inf(1), p.Range[lo], 0.0
	for i := lo; i < hi; i++ {
		y, reach := axes.turn(p.At(i).Sub(origin)), p.Range[i]
		yy := y.Dot(y)
		geom.Widen(&box.Min.X, &box.Max.X, y.X)
		geom.Widen(&box.Min.Y, &box.Max.Y, y.Y)
		geom.Widen(&box.Min.Z, &box.Max.Z, y.Z)
		if rest := yy - 2*y.Dot(shell); rest < leastShell {
			leastShell = rest
		}
		if rest := yy - reach*reach - 2*y.Dot(power); rest < leastPower {
			leastPower = rest
		}
		geom.Widen(&shortest, &longest, reach)
	}
	middle, sides := box.Min.Add(box.Max).Scale(0.5), box.Max.Sub(box.Min)
	size := sides.Norm()
	pad := float64(geom.Margin * size)
	setEntry(&f.Origin, k, origin)
	for j, axis := range axes {
		setEntry(&f.Axes[j], k, axis)
	}
	setEntry(&f.Middle, k, middle)
	setEntry(&f.Half, k, sides.Scale(0.5).Add(geom.Point{X: pad, Y: pad, Z: pad}))
	// Move the floors from the origin to the middle. Margin times the largest term of
	// each sum pays for its rounding, here and in least.
	set := func(floor *Floor, centre geom.Point, least float64) {
		setEntry(&floor.Centre, k, centre.Sub(middle))
		floor.Least[k] = least + 2*centre.Dot(middle) - middle.Dot(middle) - pad*(2*size+centre.Norm())
	}
	set(&f.Shell, shell, leastShell)
	set(&f.Power, power, leastPower-4*geom.Margin*longest*longest)
	f.MinRange[k], f.MaxRange[k] = shortest, longest
}
