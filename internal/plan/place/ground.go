package place

import (
	"math"
	"strconv"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

const (
	earthRadius     = 6_371_000.0 // in metres, on average
	metresPerDegree = 111_700.0   // at most
	// stepsPerRange is the fewest steps of a rounded position's last digit that make up a range.
	stepsPerRange = 1000
)

// The ground is the plane or the Earth, on which new sites of one range may stand anywhere.
type ground struct {
	net      *network.Network
	reach    float64
	decimals int     // that a position usually gets
	step     float64 // the length that the last of them stands for
}

func newGround(net *network.Network, reach float64) ground {
	unit := 1.0
	if net.Geographic {
		unit = metresPerDegree
	}
	decimals := int(math.Ceil(portable.Log10(stepsPerRange*unit/reach) - 1e-9))
	if net.Geographic {
		decimals = max(decimals, 0)
	}
	return ground{net, reach, decimals, unit * math.Pow10(-decimals)}
}

// A frame has two level axes at a point, and one that points up.
type frame struct {
	origin, a, b, up geom.Point
	curvature        float64 // of the ground
}

func (g ground) frameAt(origin geom.Point) frame {
	if !g.net.Geographic {
		return frame{origin, geom.Point{X: 1}, geom.Point{Y: 1}, geom.Point{Z: 1}, 0}
	}
	a, b, up := geom.EarthAxes(offCentre(origin))
	return frame{origin, a, b, up, 1 / earthRadius}
}

// offCentre returns p, unless that is the Earth's centre, where no direction is up.
func offCentre(p geom.Point) geom.Point {
	if p.Norm() < 1 {
		return geom.Point{X: 1}
	}
	return p
}

// local returns a point's coordinates along the axes.
func (f *frame) local(p geom.Point) geom.Point {
	v := p.Sub(f.origin)
	return geom.Point{X: v.Dot(f.a), Y: v.Dot(f.b), Z: v.Dot(f.up)}
}

// at returns the point with two level coordinates that is about as high as the origin.
func (f *frame) at(x, y float64) geom.Point {
	level2 := float64(x*x) + float64(y*y)
	drop := f.curvature * level2 / (1 + math.Sqrt(max(0, 1-float64(f.curvature*f.curvature*level2))))
	return f.origin.Add(f.a.Scale(x)).Add(f.b.Scale(y)).Sub(f.up.Scale(drop))
}

// write returns the position, at some height, that lies above or below a point of the tree.
func (g ground) write(at geom.Point, height float64, decimals int) geom.Point {
	if !g.net.Geographic {
		return geom.Point{X: rounded(at.X, decimals), Y: rounded(at.Y, decimals), Z: height}
	}
	const degrees = 180 / math.Pi
	var p geom.Point
	// The direction up is exact only on the ellipsoid, so each turn moves the point towards that.
	for foot, turn := at, 0; turn < 3; turn++ {
		up := g.frameAt(foot).up
		p.X, p.Y = degrees*portable.Atan2(up.Y, up.X), degrees*portable.Atan2(up.Z, portable.Hypot(up.X, up.Y))
		foot = at.Sub(up.Scale(at.Sub(geom.FromGeographic(p)).Dot(up)))
	}
	return geom.Point{X: min(max(rounded(p.X, decimals), -180), 180), Y: min(max(rounded(p.Y, decimals), -90), 90), Z: height}
}

// rounded returns a valid coordinate near v that has no more than some decimals, which may be negative.
func rounded(v float64, decimals int) float64 {
	if digits := math.Round(v * math.Pow10(decimals)); math.Abs(digits) < 1e15 {
		v, _ = strconv.ParseFloat(strconv.FormatInt(int64(digits), 10)+"e"+strconv.Itoa(-decimals), 64) // it is a number
	}
	if v = min(max(v, -geom.MaxMagnitude), geom.MaxMagnitude); geom.CheckNumber(v) != nil {
		return 0
	}
	return v
}

// siteAt returns a new site at a position as written.
func (g ground) siteAt(p geom.Point) Site {
	return Site{Site: geom.Site{X: p.X, Y: p.Y, Z: p.Z, Range: g.reach}, Candidate: -1}
}

func distance2(p, q geom.Point) float64 {
	v := p.Sub(q)
	return v.Dot(v)
}
