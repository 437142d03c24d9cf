package geom

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// A decimal is the number digits·10^exp.
type decimal struct {
	digits int64
	exp    int
}

// asWritten returns the shortest decimal that prints the finite number v.
func asWritten(v float64) decimal {
	var buf [32]byte
	text := strconv.AppendFloat(buf[:0], math.Abs(v), 'e', -1, 64) // d.ddde±dd
	var d decimal
	i := 0
	for ; text[i] != 'e'; i++ {
		if text[i] != '.' {
			d.digits = 10*d.digits + int64(text[i]-'0')
		}
	}
	for _, c := range text[i+2:] {
		d.exp = 10*d.exp + int(c-'0')
	}
	if text[i+1] == '-' {
		d.exp = -d.exp
	}
	d.exp -= max(i-2, 0)
	if v < 0 {
		d.digits = -d.digits
	}
	return d
}

// difference returns a − b for the numbers as written, to a few roundings.
func difference(a, b float64) float64 {
	d := a - b
	if d == 0 || 4*math.Abs(d) >= math.Abs(a) {
		return d
	}
	// a and b are within a third of each other, so on a common exponent
	// both have at most 18 digits.
	x, y := asWritten(a), asWritten(b)
	for ; x.exp > y.exp; x.exp-- {
		x.digits *= 10
	}
	for ; y.exp > x.exp; y.exp-- {
		y.digits *= 10
	}
	if x.exp < 0 {
		return float64(x.digits-y.digits) / math.Pow10(-x.exp)
	}
	return float64(x.digits-y.digits) * math.Pow10(x.exp)
}

// Product returns the float64 nearest to a·b for the numbers as written, so
// that 1.1 km is 1100 m and not 1100.0000000000002.
func Product(a, b float64) float64 {
	if p := a * b; b == 1 || p == 0 || math.IsInf(p, 0) || math.IsNaN(p) {
		return p
	}
	x, y := asWritten(a), asWritten(b)
	digits, exp := float64(x.digits)*float64(y.digits), x.exp+y.exp
	if math.Abs(digits) < 1<<53 && -22 <= exp && exp <= 22 { // both factors are exact
		if exp < 0 {
			return digits / math.Pow10(-exp)
		}
		return digits * math.Pow10(exp)
	}
	// Each factor has at most 17 digits, so the product is upper·10¹⁸ + lower.
	hi, lo := bits.Mul64(uint64(max(x.digits, -x.digits)), uint64(max(y.digits, -y.digits)))
	upper, lower := bits.Div64(hi, lo, 1e18)
	var buf [48]byte
	text := strconv.AppendUint(buf[:0], upper, 10)
	point := len(text)
	text = strconv.AppendUint(text, 1e18+lower, 10)
	text[point] = '.' // in place of the 1 that kept the leading zeros
	text = strconv.AppendInt(append(text, 'e'), int64(exp+18), 10)
	// The text is well formed, and an overflow rightly gives an infinity.
	p, _ := strconv.ParseFloat(string(text), 64)
	return math.Copysign(p, digits)
}

// shortIntegers scales all of values by one power of ten into integers below
// 10¹⁵ in magnitude, or reports that they have too many digits for that.
//
// A float64 is the nearest one to at most one decimal of 15 digits, so a scaled
// integer that divides back to the value is the number as written.
func shortIntegers(out []int64, values []float64) bool {
	largest := 0.0
	for _, v := range values {
		if a := math.Abs(v); a > largest {
			largest = a
		}
	}
	_, size := math.Frexp(largest)
	places := min((49-size)*77>>8, 22) // 77/256 < log₁₀2, and 2⁴⁹ < 10¹⁵
	if places < 0 {
		return false
	}
	scale := math.Pow10(places)
	for i, v := range values {
		n := math.RoundToEven(v * scale)
		if n/scale != v {
			return false
		}
		out[i] = int64(n)
	}
	return true
}

// Integers scales all of values, as written, by one power of ten into integers.
func Integers(values ...float64) []big.Int {
	decimals := make([]decimal, len(values))
	least := math.MaxInt
	for i, v := range values {
		if decimals[i] = asWritten(v); v != 0 {
			least = min(least, decimals[i].exp)
		}
	}
	out := make([]big.Int, len(values))
	var factor big.Int
	for i, d := range decimals {
		out[i].SetInt64(d.digits)
		for shift := d.exp - least; d.digits != 0 && shift > 0; shift -= 18 {
			out[i].Mul(&out[i], factor.SetInt64(int64(math.Pow10(min(shift, 18)))))
		}
	}
	return out
}
