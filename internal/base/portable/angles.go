package portable

import "math"

// Sincos returns the sine and the cosine of x radians, with the polynomials of Cephes.
// Beyond 2²⁹ radians the angle is good only to its own last digit.
func Sincos(x float64) (sin, cos float64) {
	// The parts of π/4 are so short that their products with eighths are exact.
	const high, middle, low = 7.85398125648498535156e-1, 3.77489470793079817668e-8, 2.69515142907905952645e-15
	size := math.Abs(x)
	if !(size < 1<<40) {
		if size = math.Mod(size, 2*math.Pi); math.IsNaN(size) {
			return size, size
		}
	}
	quarters := (int64(size*(4/math.Pi)) + 1) >> 1
	eighths := float64(2 * quarters)
	r := size - float64(eighths*high) - float64(eighths*middle) - float64(eighths*low)
	rr := r * r
	s := step(step(1.58962301576546568060e-10, rr, -2.50507477628578072866e-8), rr, 2.75573136213857245213e-6)
	s = step(step(step(s, rr, -1.98412698295895385996e-4), rr, 8.33333333332211858878e-3), rr, -1.66666666666666307295e-1)
	c := step(step(-1.13585365213876817300e-11, rr, 2.08757008419747316778e-9), rr, -2.75573141792967388112e-7)
	c = step(step(step(c, rr, 2.48015872888517045348e-5), rr, -1.38888888888730564116e-3), rr, 4.16666666666665929218e-2)
	sin, cos = step(r*rr, s, r), step(rr*rr, c, step(-0.5, rr, 1))
	if quarters&1 != 0 {
		sin, cos = cos, -sin
	}
	if quarters&2 != 0 {
		sin, cos = -sin, -cos
	}
	if math.Signbit(x) {
		sin = -sin
	}
	return sin, cos
}

// Sin returns the sine of x radians.
func Sin(x float64) float64 {
	sin, _ := Sincos(x)
	return sin
}

// Cos returns the cosine of x radians.
func Cos(x float64) float64 {
	_, cos := Sincos(x)
	return cos
}

// Atan returns the arctangent, with the rational function of Cephes.
func Atan(x float64) float64 {
	const halfPiLow = 6.123233995736765886130e-17 // what a float64 lacks of π/2
	t, base, baseLow := math.Abs(x), 0.0, 0.0
	if t > 1+math.Sqrt2 {
		t, base, baseLow = -1/t, math.Pi/2, halfPiLow
	} else if t > 0.66 {
		t, base, baseLow = (t-1)/(t+1), math.Pi/4, halfPiLow/2
	}
	tt := float64(t * t)
	above := step(step(-0.8750608600031904122785, tt, -16.15753718733365076637), tt, -75.00855792314704667340)
	above = step(step(above, tt, -122.8866684490136173410), tt, -64.85021904942025371773)
	below := step(step(tt+24.85846490142306297962, tt, 165.0270098316988542046), tt, 432.8810604912902668951)
	below = step(step(below, tt, 485.3903996359136964868), tt, 194.5506571482613964425)
	return math.Copysign(base+step(t, tt*above/below, t)+baseLow, x)
}

// Atan2 returns the direction of a finite point (x, y), from −π to π.
func Atan2(y, x float64) float64 {
	angle := y
	if y != 0 {
		angle = Atan(y / x)
	}
	if math.Signbit(x) {
		return angle + math.Copysign(math.Pi, y)
	}
	return angle
}

// Asin returns the arcsine.
func Asin(x float64) float64 {
	sin, cos := math.Abs(x), math.Sqrt(step(-x, x, 1))
	if sin > 0.7 {
		return math.Copysign(math.Pi/2-Atan(cos/sin), x)
	}
	return Atan(x / cos)
}

// Acos returns the arccosine.
func Acos(x float64) float64 { return math.Pi/2 - Asin(x) }
