package crs

import (
	"cmp"
	"math"

	"github.com/earshot-graph/earshot/internal/base/portable"
)

// IsWorldMap reports whether s is a projection for pictures of the world, whose
// scale is far from 1 but is not worked out here.
func (s *System) IsWorldMap() bool { return s.projection.family == worldMap }

// Stretch returns the factor by which distances on the plane of s, near a point,
// are at worst longer or shorter than on the ground. It takes the Earth for a
// sphere, and is good to about 1%. It is 1 where nothing is known.
func (s *System) Stretch(x, y float64) float64 {
	p := &s.projection
	if s.Kind != Plane || p.family == otherFamily || isOffEarth(p.axis) {
		return 1
	}
	const meanRadius = 6371000
	k := p.scaleAt((float64(x*p.unit)-p.east)/meanRadius, (float64(y*p.unit)-p.north)/meanRadius)
	if !(k > 0) || math.IsInf(k, 1) { // off the map
		return 1
	}
	return max(k, 1/k)
}

// scaleAt returns the scale at an offset from the origin, in radii of the Earth.
// The formulas are those of the sphere.
func (p *projection) scaleAt(x, y float64) float64 {
	k0, rho := cmp.Or(p.scale, 1), portable.Hypot(x, y)
	cosh := func(v float64) float64 { return portable.Hypot(1, portable.Sinh(v)) }
	cosOfSin := func(sin float64) float64 { return math.Sqrt(1 - float64(sin*sin)) }
	sin1, cos1 := portable.Sincos(p.lat1 * degree)
	switch p.family {
	case mercator, webMercator:
		return k0 * cos1 * cosh(y/(k0*cos1))
	case transverseMercator:
		return k0 * cosh(x/k0)
	case equirectangular:
		return cos1 / portable.Cos(y+float64(p.lat0*degree))
	case equalAreaCylinder:
		return cos1 / cosOfSin(y*cos1)
	case stereographic:
		if p.lat1 != 0 {
			k0 = (1 + math.Abs(sin1)) / 2
		} else if math.Abs(p.lat0) >= 60 && k0 == 1 { // OGC's text gives a polar map's parallel as its origin
			k0 = (1 + math.Abs(portable.Sin(p.lat0*degree))) / 2
		}
		return k0 + float64(rho*rho/(4*k0))
	case equalAreaAzimuthal:
		return cosOfSin(rho / 2)
	case equidistantAzimuthal:
		return rho / portable.Sin(rho)
	case conformalCone, equalAreaCone:
		return k0 * p.coneScale(x/k0, y/k0)
	}
	return 1
}

// coneScale is the scale along the parallel: n·ρ/cos φ, where ρ is the distance
// from the apex of a cone whose constant is n.
func (p *projection) coneScale(x, y float64) float64 {
	lat0, lat1, lat2 := p.lat0, p.lat1, p.lat2
	if lat2 == 0 && p.family == conformalCone && (lat1 == 0 || p.scale != 0) { // one standard parallel
		lat1 = cmp.Or(lat1, lat0)
		lat2 = lat1
	}
	if lat1+lat2 < 0 {
		lat0, lat1, lat2, y = -lat0, -lat1, -lat2, -y
	}
	sin0 := portable.Sin(lat0 * degree)
	sin1, cos1 := portable.Sincos(lat1 * degree)
	sin2, cos2 := portable.Sincos(lat2 * degree)
	if p.family == equalAreaCone {
		n := float64((sin1 + sin2) / 2)
		c := 1 + float64(sin1*sin2)
		nRho := portable.Hypot(float64(n*x), math.Sqrt(c-float64(2*n*sin0))-float64(n*y))
		sin := (c - float64(nRho*nRho)) / (2 * n)
		return nRho / math.Sqrt(1-float64(sin*sin))
	}
	// With ψ = atanh(sin φ), ρ falls as exp(−nψ), and 1/cos φ is cosh ψ.
	n, psi1 := sin1, portable.Atanh(sin1)
	if lat1 != lat2 {
		n = portable.Log(cos1/cos2) / (portable.Atanh(sin2) - psi1)
	}
	nRho := portable.Hypot(float64(n*x), float64(cos1*portable.Exp(n*(psi1-portable.Atanh(min(sin0, 1-1e-16)))))-float64(n*y))
	return nRho * portable.Hypot(1, portable.Sinh(psi1-portable.Log(nRho/cos1)/n))
}
