package geom

import "math"

// The WGS84 ellipsoid, in metres.
const (
	EquatorRadius = 6378137.0
	Flattening    = 1 / 298.257223563
	eccentricity2 = Flattening * (2 - Flattening)

	// EarthCurvatureRadius is the ellipsoid's smallest radius of curvature. A
	// chord of length d dips below the tangent plane at one of its ends by an
	// angle whose sine is at most d/(2·EarthCurvatureRadius).
	EarthCurvatureRadius = EquatorRadius * (1 - eccentricity2)
)

// FromGeographic converts longitude X and latitude Y, in degrees, and height Z
// above the ellipsoid into Earth-centred coordinates. The result is good to a
// few nanometres and has the same bits on every processor. All spellings of one
// place (a pole, 180 and −180, 350.1 and −9.9) give the same point.
func FromGeographic(p Point) Point { return fromGeographic(p, false) }

// FromGeographicFused is FromGeographic with one rounding less in each sine, which may
// move the point by a few nanometres. It too has the same bits on every processor. The
// indexes that the first release wrote on arm64 hold such points.
func FromGeographicFused(p Point) Point { return fromGeographic(p, true) }

func fromGeographic(p Point, fused bool) Point {
	if p.X > 180 {
		p.X = fromFullTurn(p.X)
	}
	sinLon, cosLon := sinCosDegrees(p.X, fused)
	sinLat, cosLat := sinCosDegrees(p.Y, fused)
	normal := EquatorRadius / math.Sqrt(1-float64(eccentricity2*sinLat*sinLat))
	axial := (normal + p.Z) * cosLat
	return Point{axial * cosLon, axial * sinLon, (float64(normal*(1-eccentricity2)) + p.Z) * sinLat}
}

// fromFullTurn returns lon − 360 for lon as written, in 180..360.
func fromFullTurn(lon float64) float64 {
	d := asWritten(lon)
	if d.exp >= 0 {
		return lon - 360
	}
	scale := math.Pow10(-d.exp)
	return float64(d.digits-360*int64(scale)) / scale
}

// EarthTangents returns two perpendicular unit vectors that span the tangent
// plane at a point p of the ellipsoid.
func EarthTangents(p Point) (a, b Point) {
	a, b, _ = EarthAxes(p)
	return a, b
}

// EarthAxes is EarthTangents, with the unit vector that points up.
func EarthAxes(p Point) (a, b, up Point) {
	up = Point{p.X, p.Y, p.Z / (1 - eccentricity2)}
	up = up.Scale(1 / up.Norm())
	// The images of the x and y axes under the reflection that swaps up with
	// the farther pole.
	sign := math.Copysign(1, up.Z)
	k := 1 / (1 + float64(sign*up.Z))
	return Point{1 - float64(k*up.X*up.X), -k * up.X * up.Y, -sign * up.X},
		Point{-k * up.X * up.Y, 1 - float64(k*up.Y*up.Y), -sign * up.Y}, up
}

// sinCosDegrees is exact at multiples of 90°. Indexes hold its results, so no bit of
// them may change.
func sinCosDegrees(degrees float64, fused bool) (sin, cos float64) {
	const radians = math.Pi / 180
	// This rounds as math.RoundToEven does, whose instruction on amd64 can make each
	// call wait for the one before.
	quarters := degrees/90 + 0x1.8p52 - 0x1.8p52
	rest := degrees - float64(90*quarters) + 0 // exact, and never −0
	x := float64(rest * radians)
	xx := x * x
	// Taylor series, which for |x| ≤ π/4 leave less than 1e-17.
	var s, c float64
	for _, term := range &taylor {
		s = float64(xx * (term.sin + s))
		c = float64(xx * (term.cos + c))
	}
	sin, cos = x+float64(x*s), 1+c
	if fused {
		sin = math.FMA(rest, radians, float64(x*s))
	}
	switch int(quarters) & 3 {
	case 1:
		return cos, -sin
	case 2:
		return -sin, -cos
	case 3:
		return -cos, sin
	}
	return sin, cos
}

// taylor holds ±1/(2k+1)! and ±1/(2k)! for k from 8 down to 1.
var taylor = [...]struct{ sin, cos float64 }{
	{1.0 / 355687428096000, 1.0 / 20922789888000},
	{-1.0 / 1307674368000, -1.0 / 87178291200},
	{1.0 / 6227020800, 1.0 / 479001600},
	{-1.0 / 39916800, -1.0 / 3628800},
	{1.0 / 362880, 1.0 / 40320},
	{-1.0 / 5040, -1.0 / 720},
	{1.0 / 120, 1.0 / 24},
	{-1.0 / 6, -1.0 / 2},
}
