package portable

import "math"

// Exp returns eˣ, by Shibata's method (2010): a Taylor series for eʳ − 1 at a sixteenth
// of the remainder modulo ln 2, whose argument is then doubled four times.
func Exp(x float64) float64 {
	const ln2High = 0.69314718055966295651160180568695068359375
	switch {
	case x < -746:
		return 0
	case !(x < 710):
		return x * math.Inf(1)
	}
	twos := math.RoundToEven(x * math.Log2E)
	r := math.FMA(-twos, math.Ln2-ln2High, math.FMA(-twos, ln2High, x)) / 16
	e := math.FMA(math.FMA(math.FMA(1.0/40320, r, 1.0/5040), r, 1.0/720), r, 1.0/120)
	e = float64(r * math.FMA(math.FMA(math.FMA(math.FMA(e, r, 1.0/24), r, 1.0/6), r, 0.5), r, 1))
	for range 3 {
		e = float64(e * (e + 2))
	}
	if e = math.FMA(e, e+2, 1); math.Abs(twos) < 1023 {
		return float64(e * math.Float64frombits(uint64(twos+1023)<<52)) // Ldexp, but faster
	}
	return math.Ldexp(e, int(twos))
}

// Log returns the natural logarithm, with FDLIBM's polynomial in s = f/(2 + f) for
// x = 2ᵏ(1 + f).
func Log(x float64) float64 {
	const ln2High, ln2Low = 6.93147180369123816490e-01, 1.90821492927058770002e-10
	switch {
	case x == 0:
		return math.Inf(-1)
	case !(x > 0):
		return math.NaN()
	case x > math.MaxFloat64:
		return x
	}
	fraction, twos := math.Frexp(x)
	if fraction <= math.Sqrt2/2 {
		fraction, twos = fraction+fraction, twos-1
	}
	f, k := fraction-1, float64(twos)
	s := f / (2 + f)
	s2 := s * s
	s4 := s2 * s2
	odd := step(step(step(1.479819860511658591e-01, s4, 1.818357216161805012e-01), s4, 2.857142874366239149e-01), s4, 6.666666666666735130e-01)
	even := step(step(1.531383769920937332e-01, s4, 2.222219843214978396e-01), s4, 3.999999999940941908e-01)
	series, halfSquare := float64(s2*odd)+float64(s4*even), float64(f/2*f)
	return float64(k*ln2High) - (halfSquare - step(s, halfSquare+series, float64(k*ln2Low)) - f)
}

// Log2 returns the binary logarithm.
func Log2(x float64) float64 {
	fraction, twos := math.Frexp(x)
	if fraction == 0.5 {
		return float64(twos - 1)
	}
	return step(Log(fraction), 1/math.Ln2, float64(twos))
}

// Log10 returns the decimal logarithm.
func Log10(x float64) float64 { return float64(Log(x) * (1 / math.Ln10)) }

// Pow returns xʸ for a finite x > 0 and |y| < 2³¹.
func Pow(x, y float64) float64 {
	whole, part := math.Modf(math.Abs(y))
	if part > 0.5 {
		whole, part = whole+1, part-1
	}
	power, twos := Exp(part*Log(x)), 0
	if math.Abs(y) == 0.5 {
		power = math.Sqrt(x)
	}
	// Repeated squaring, with the powers of two kept apart so that nothing overflows.
	base, baseTwos := math.Frexp(x)
	for n := int(whole); n > 0; n /= 2 {
		if n%2 == 1 {
			power, twos = power*base, twos+baseTwos
		}
		square, lost := math.Frexp(base * base)
		base, baseTwos = square, 2*baseTwos+lost
	}
	if y < 0 {
		return math.Ldexp(1/power, -twos)
	}
	return math.Ldexp(power, twos)
}

// Sinh returns the hyperbolic sine. Near 0, where the exponentials would cancel, it takes
// Hart and Cheney's rational function 2029.
func Sinh(x float64) float64 {
	if size := math.Abs(x); size > 0.5 {
		e := Exp(size)
		return math.Copysign((e-1/e)/2, x)
	}
	xx := float64(x * x)
	above := step(step(step(-26.30563213397497062819489, xx, -2894.211355989563807284660366), xx, -89912.72022039509355398013511), xx, -630767.3640497716991184787251)
	below := step(step(xx-173.678953558233699533450911, xx, 15215.17378790019070696485176), xx, -630767.3640497716991212077277)
	return above * x / below
}

// Atanh returns the inverse hyperbolic tangent. Near 0 its error is absolute, about 1e-16.
func Atanh(x float64) float64 { return float64(Log((1+x)/(1-x)) / 2) }
