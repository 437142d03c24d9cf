package crs

import (
	"cmp"
	"math"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/read/field"
)

const (
	equatorRadius = 6378137
	degree        = math.Pi / 180
)

// A family is a set of projections whose scale follows one rule.
type family int

const (
	otherFamily family = iota
	webMercator
	mercator
	transverseMercator
	equirectangular
	equalAreaCylinder
	conformalCone
	equalAreaCone
	stereographic
	equalAreaAzimuthal
	equidistantAzimuthal
	worldMap // true to scale almost nowhere
)

// familyOf knows the names that EPSG, OGC and Esri give to methods.
func familyOf(method string) family {
	method = strings.ToLower(method)
	has := func(word string) bool { return strings.Contains(method, word) }
	for word := range strings.FieldsSeq("world mollweide robinson sinusoidal eckert winkel miller gall aitoff wagner grinten goode earth") {
		if has(word) {
			return worldMap
		}
	}
	switch {
	case has("mercator") && (has("pseudo") || has("auxiliary")):
		return webMercator
	case strings.HasPrefix(method, "mercator"):
		return mercator
	case has("orientated") || has("zoned"):
		return otherFamily
	case strings.HasPrefix(method, "transverse") || has("gauss"):
		return transverseMercator
	case has("equirectangular") || has("carree") || has("equidistant") && has("cylindrical"):
		return equirectangular
	case has("cylindrical") && has("area") || has("behrmann"):
		return equalAreaCylinder
	case has("lambert") && has("conformal"):
		return conformalCone
	case has("albers"):
		return equalAreaCone
	case has("stereographic"):
		return stereographic
	case has("azimuthal") && has("area"):
		return equalAreaAzimuthal
	case has("azimuthal") && has("equidistant"):
		return equidistantAzimuthal
	}
	return otherFamily
}

// A projection has its angles in degrees and its lengths in metres. What is not given is 0.
type projection struct {
	family           family
	unit             float64 // of the coordinates
	lat0, lon0       float64 // the origin
	lat1, lat2       float64 // the standard parallels
	scale            float64 // at the origin
	east, north      float64 // the origin's coordinates
	axis, flattening float64 // the ellipsoid's semi-major axis and inverse flattening
}

// set takes a parameter by any of its names. metres is the unit of a length.
func (p *projection) set(name string, value, metres float64) {
	name = strings.ToLower(name)
	has := func(word string) bool { return strings.Contains(name, word) }
	switch {
	case has("scale"):
		p.scale = value
	case has("easting"):
		p.east = value * metres
	case has("northing"):
		p.north = value * metres
	case has("parallel") && has("2"):
		p.lat2 = value
	case has("parallel"):
		p.lat1 = value
	case has("latitude"):
		p.lat0 = value
	case has("longitude") || has("meridian"):
		p.lon0 = value
	}
}

// system returns the system of a projection. Mercator that is true at the equator
// is of no use for distances, so it is undone where its ellipsoid is that of WGS84.
func (p projection) system(name string) System {
	isSphere := p.family == webMercator || p.flattening == 0
	undone := p.family == webMercator || p.family == mercator && p.axis == equatorRadius && (isSphere || math.Abs(p.flattening-298.257) < 0.001)
	if !undone || isOffEarth(p.axis) || p.unit != 1 || p.lat0 != 0 || p.lat1 != 0 || cmp.Or(p.scale, 1) != 1 {
		return System{Kind: Plane, Name: name, Unit: field.UnitOf(p.unit), projection: p}
	}
	kept := projection{lon0: p.lon0, east: p.east, north: p.north}
	if !isSphere {
		kept.flattening = 298.257223563
	}
	return System{Kind: Mercator, Name: name, projection: kept}
}

// IsConverted reports whether the coordinates of s need ToDegrees.
func (s *System) IsConverted() bool { return s.Kind == Mercator || s.Meridian != 0 }

// ToDegrees turns those into longitude from Greenwich, and latitude.
func (s *System) ToDegrees(x, y float64) (lon, lat float64) {
	if s.Kind == Degrees {
		return math.Remainder(x+s.Meridian, 360), y
	}
	p := &s.projection
	x, y = x-p.east, y-p.north
	if p.flattening != 0 {
		// Each step towards the y that the latitude has on a sphere gains two digits.
		f := 1 / p.flattening
		e, onEllipsoid := math.Sqrt(f*(2-f)), y
		for range 8 {
			tan := portable.Sinh(max(-40, min(y/equatorRadius, 40)))
			y = onEllipsoid + float64(equatorRadius*e*portable.Atanh(e*tan/portable.Hypot(1, tan)))
		}
	}
	lon, lat = FromMercator(x, y)
	if p.lon0 != 0 && math.Abs(lon) <= 180 {
		lon = math.Remainder(lon+p.lon0, 360)
	}
	return lon, lat
}

// FromMercator turns Web Mercator metres into degrees.
func FromMercator(x, y float64) (lon, lat float64) {
	lon = x / equatorRadius * 180 / math.Pi
	if math.Abs(math.Abs(lon)-180) < 1e-9 { // the edge of the map, rounded outwards
		lon = math.Copysign(180, lon)
	}
	return lon, portable.Atan(portable.Sinh(y/equatorRadius)) * 180 / math.Pi
}
