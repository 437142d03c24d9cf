package area

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/space/polygon"
)

const (
	stepsPerDegree = 1e11 // a step is about a micrometre
	quarterTurn    = 90 * stepsPerDegree
	halfTurn       = 180 * stepsPerDegree
	fullTurn       = 360 * stepsPerDegree
	degree         = math.Pi / 180

	polarRadius = geom.EquatorRadius * (1 - geom.Flattening)
)

// An earth is the ellipsoid, as a map of longitude and latitude on which edges are straight.
type earth struct{ net *network.Network }

func (earth) bounds() cell { return cell{-180, 180, -90, 90} }

func (earth) ball(c cell) (centre geom.Point, radius float64, wide bool) {
	const metresPerDegree = 111_700 // at most
	nearestEquator := max(c.bottom, -c.top, 0)
	width, height := (c.right-c.left)*portable.Cos(float64(nearestEquator*degree)), c.top-c.bottom
	return geom.FromGeographic(c.middle()), float64(portable.Hypot(width, height) * (metresPerDegree / 2)), width > height
}

// onEllipsoid stretches the unit sphere into the ellipsoid.
func onEllipsoid(p geom.Point) geom.Point {
	return geom.Point{X: float64(p.X * geom.EquatorRadius), Y: float64(p.Y * geom.EquatorRadius), Z: float64(p.Z * polarRadius)}
}

// draw finds the rim on the unit sphere that stretches into the ellipsoid.
func (e earth) draw(d disk, o *outline) []polygon.Ring {
	site := e.net.Site(d.site)
	foot := geom.FromGeographic(geom.Point{X: site.X, Y: site.Y})
	if foot.Add(d.centre).Norm() <= d.outer { // it reaches the far side
		return []polygon.Ring{wholeMap()}
	}
	_, _, up := geom.EarthAxes(foot)
	sinLon, cosLon := portable.Sincos(float64(site.X * degree))
	middle := geom.Point{X: foot.X / geom.EquatorRadius, Y: foot.Y / geom.EquatorRadius, Z: foot.Z / polarRadius}
	east := geom.Point{X: -sinLon, Y: cosLon}
	north := geom.Point{X: -middle.Z * cosLon, Y: -middle.Z * sinLon, Z: float64(middle.X*cosLon) + float64(middle.Y*sinLon)}

	corners, chord := make([]geom.Point, len(o.directions)), min(d.radius/geom.EquatorRadius, 1)
	for i, to := range o.directions {
		heading := east.Scale(to[0]).Add(north.Scale(to[1]))
		offset := func(chord float64) geom.Point {
			drop := float64(chord * chord / 2)
			return heading.Scale(math.Sqrt(drop * (2 - drop))).Sub(middle.Scale(drop))
		}
		// The squared distance from the site, less its squared height, is nearly in proportion to chord².
		for range 3 {
			v := onEllipsoid(offset(chord))
			if reached := v.Dot(v) - float64(2*site.Z*v.Dot(up)); reached > 0 {
				chord = min(chord*d.radius/math.Sqrt(reached), 2)
			}
		}
		// An edge is part of a great circle, and so cuts less off a wider rim.
		drop := float64(chord * chord / 2)
		widening := float64((o.radius - 1) * (1 - float64(drop/2)) * (1 - drop))
		corners[i] = middle.Add(offset(min(chord*(1+widening), 2)))
	}
	return e.enclosed(corners, chord)
}

// enclosed returns the rings of the ground to the left of a rim, which is at about some chord from its middle.
func (e earth) enclosed(corners []geom.Point, chord float64) []polygon.Ring {
	path := polygon.Ring{onMap(corners[0], 0)}
	for i, from := range corners {
		path = appendArc(path, from, corners[(i+1)%len(corners)], chord)
	}
	first, last := path[0], path[len(path)-1]
	if last.X != first.X { // it goes east round the north pole, or west round the south pole
		pole := (last.X - first.X) / 4
		return e.wrap(append(path, polygon.Point{X: last.X, Y: pole}, polygon.Point{X: first.X, Y: pole}))
	}
	if chord > 1 && e.area(path) <= 0 { // it holds both poles
		return append(e.wrap(path), wholeMap())
	}
	return e.wrap(path)
}

// appendArc continues a path from one point of the unit sphere to another, in steps that stray
// from the great circle by about a ten-thousandth of the disk's chord at most.
func appendArc(path polygon.Ring, from, to geom.Point, chord float64) polygon.Ring {
	const mostBend, leastLength = 4e-4, 1e-12
	last := path[len(path)-1]
	end, length := onMap(to, last.X), to.Sub(from).Norm()
	turned := math.Abs(float64(end.X-last.X)) * (degree / stepsPerDegree)
	if turned*length <= mostBend*chord || length < leastLength {
		return append(path, end)
	}
	middle := from.Add(to)
	middle = middle.Scale(1 / middle.Norm())
	return appendArc(appendArc(path, from, middle, chord), middle, to, chord)
}

// onMap returns where a point of the unit sphere is, with the longitude that is nearest to some other.
func onMap(p geom.Point, near int64) polygon.Point {
	lat := portable.Atan2(p.Z, float64((1-geom.Flattening)*portable.Hypot(p.X, p.Y)))
	at := grid(stepsPerDegree).point(portable.Atan2(p.Y, p.X)/degree, lat/degree)
	at.X += fullTurn * int64(math.Round(float64(near-at.X)/fullTurn))
	return at
}

// area integrates longitude times the area of a square step, over latitude, by Gauss's rule of two points.
func (earth) area(ring polygon.Ring) float64 {
	const (
		eccentricity2 = geom.Flattening * (2 - geom.Flattening)
		step          = degree / stepsPerDegree
		node          = 0.21132486540518712 // (1 − 1/√3)/2
	)
	total := 0.0
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		width, height := float64(b.X-a.X), float64(b.Y-a.Y)
		parts := math.Ceil(math.Abs(height) / stepsPerDegree)
		for part := 0.0; part < parts; part++ {
			for _, share := range [...]float64{(part + node) / parts, (part + 1 - node) / parts} {
				sin, cos := portable.Sincos(float64((float64(a.Y) + float64(share*height)) * step))
				w := 1 - float64(eccentricity2*sin*sin)
				total += (float64(a.X-ring[0].X) + float64(share*width)) * cos * height / (w * w * parts)
			}
		}
	}
	return float64(total * (polarRadius * polarRadius * step * step / 2))
}
