package render

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// An xy is a place on the map, which is the unit square with y downwards, or on a
// picture of it, in pixels.
type xy struct{ x, y float64 }

// A projection lays the ground on the map.
type projection interface {
	// place maps x and y, or longitude and latitude.
	place(x, y float64) xy
	// ground returns the point under a place, in the coordinates in which ranges
	// are balls, and an upper bound for the distance to any place within half of it.
	ground(at xy, half float64) (centre geom.Point, radius float64)
	// wraps reports whether the map repeats to the left and right.
	wraps() bool
}

const (
	degree      = math.Pi / 180
	earthRadius = 6378137.0
	squash      = 0.00669437999014 // the square of the WGS84 eccentricity
	// equator is the Earth's girth, with room for the ellipsoid's changes of scale.
	equator = 2 * math.Pi * earthRadius * 1.004
	// mercatorLimit is the latitude at which the Web Mercator square ends.
	mercatorLimit = 85.0511287798066
)

// A Square is the part of the plane that the map shows.
type Square struct {
	Left float64 `json:"left"`
	Top  float64 `json:"top"`
	Side float64 `json:"side"`
}

// squareAround leaves a margin for ranges, and has a size even for a single site.
func squareAround(box *geom.Box, longestRange float64) Square {
	x, y := float64((box.Min.X+box.Max.X)/2), float64((box.Min.Y+box.Max.Y)/2)
	side := 2 * max(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y)
	if side == 0 {
		side = 2.5 * longestRange
	}
	if side = max(side+min(2*longestRange, 14*side), 1e-12*portable.Hypot(x, y)); side == 0 {
		side = 1
	}
	return Square{x - float64(side/2), y + float64(side/2), side}
}

func (s Square) place(x, y float64) xy { return xy{(x - s.Left) / s.Side, (s.Top - y) / s.Side} }
func (s Square) wraps() bool           { return false }

func (s Square) ground(at xy, half float64) (geom.Point, float64) {
	return geom.Point{X: s.Left + float64(at.x*s.Side), Y: s.Top - float64(at.y*s.Side)}, half * s.Side
}

// mercator is the projection of XYZ tiles. What lies beyond its square goes on the edge.
type mercator struct{}

func (mercator) wraps() bool { return true }

func (mercator) place(lon, lat float64) xy {
	lat = min(max(lat, -mercatorLimit), mercatorLimit)
	return xy{lon/360 + 0.5, 0.5 - portable.Atanh(portable.Sin(lat*degree))/(2*math.Pi)}
}

func (mercator) ground(at xy, half float64) (geom.Point, float64) {
	e := portable.Exp(2 * math.Pi * (0.5 - at.y))
	sin, cos := (float64(e*e)-1)/(float64(e*e)+1), 2*e/(float64(e*e)+1)
	widest := 1.0 // the largest cosine nearby; e^t ≤ 1/(1−t)
	if t := float64(2 * math.Pi * half); t < 1 {
		widest = min(1, cos/(1-t))
	}
	return onEllipsoid(2*math.Pi*(at.x-0.5), sin, cos), half * widest * equator
}

// plate is the equirectangular projection, which can show both poles.
type plate struct{}

func (plate) wraps() bool               { return true }
func (plate) place(lon, lat float64) xy { return xy{lon/360 + 0.5, 0.5 - lat/360} }

func (plate) ground(at xy, half float64) (geom.Point, float64) {
	sin, cos := portable.Sincos(2 * math.Pi * min(max(0.5-at.y, -0.25), 0.25))
	return onEllipsoid(2*math.Pi*(at.x-0.5), sin, cos), half * equator
}

// polar is the azimuthal equidistant projection around the North Pole (1) or the
// South Pole (−1).
type polar float64

func (polar) wraps() bool { return false }

func (p polar) place(lon, lat float64) xy {
	sin, cos := portable.Sincos(lon * degree)
	r := (90 - float64(float64(p)*lat)) / 360
	return xy{0.5 + float64(r*sin), 0.5 + float64(float64(p)*r*cos)}
}

func (p polar) ground(at xy, half float64) (geom.Point, float64) {
	x, y := at.x-0.5, float64(p)*(at.y-0.5)
	cos, sin := portable.Sincos(2 * math.Pi * portable.Hypot(x, y))
	return onEllipsoid(portable.Atan2(x, y), float64(p)*sin, cos), half * equator
}

func onEllipsoid(lon, sinLat, cosLat float64) geom.Point {
	sinLon, cosLon := portable.Sincos(lon)
	normal := earthRadius / math.Sqrt(1-float64(squash*sinLat*sinLat))
	return geom.Point{X: normal * cosLat * cosLon, Y: normal * cosLat * sinLon, Z: normal * (1 - squash) * sinLat}
}
