package decimal

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"
)

// AppendUint appends n in base ten.
func AppendUint(dst []byte, n uint64) []byte {
	if n >= 1e8 {
		return strconv.AppendUint(dst, n, 10)
	}
	word := spread(n)
	blank := bits.TrailingZeros64(word|1<<56) / 8
	dst = binary.LittleEndian.AppendUint64(dst, (word|zeros)>>(8*blank&63))
	return dst[:len(dst)-blank]
}

// Format returns what Append appends.
func Format(f float64) string { return string(Append(nil, f)) }

// Append appends the shortest decimal that reads back as f. Like JSON, it uses
// an exponent only below 1e-6 and from 1e21.
func Append(dst []byte, f float64) []byte {
	size := math.Abs(f)
	switch {
	case size >= 1e-6 && size < 1e7:
		if f < 0 {
			dst = append(dst, '-')
		}
		n, e := shortest(size)
		return appendFixed(dst, n, -e)
	case size == 0 || size >= 1e7 && size < 1e21:
		return strconv.AppendFloat(dst, f, 'f', -1, 64)
	}
	return strconv.AppendFloat(dst, f, 'e', -1, 64)
}

// appendFixed appends n/10^places without needless zeros, for n of 16 or 17 digits
// and a value from 1e-6 up to 1e7. It builds whole words in registers, since reading
// back bytes that were just stored would stall.
func appendFixed(dst []byte, n uint64, places int) []byte {
	if n < 1e16 {
		n, places = 10*n, places+1
	}
	top, middle, low := n/1e16, spread(n/1e8%1e8), spread(n%1e8)
	digits := 17 - bits.LeadingZeros64(low)/8
	if low == 0 {
		digits -= bits.LeadingZeros64(middle) / 8
	}
	at, whole := len(dst), 17-places // the digits before the point
	dst = slices.Grow(dst, 32)
	out := (*[32]byte)(dst[at : at+32])
	if whole <= 0 {
		first := (2 - whole) & 7
		binary.LittleEndian.PutUint64(out[:], zeros^('0'^'.')<<8)
		out[first] = byte(top) | '0'
		binary.LittleEndian.PutUint64(out[first+1:], middle|zeros)
		binary.LittleEndian.PutUint64(out[first+9:], low|zeros)
		return dst[:at+first+digits]
	}
	binary.LittleEndian.PutUint64(out[2:], middle|zeros)
	binary.LittleEndian.PutUint64(out[10:], low|zeros)
	head, shift := top|middle<<8|zeros, uint(8*whole)&63
	binary.LittleEndian.PutUint64(out[:], head&(1<<shift-1)|(head>>shift<<8|'.')<<shift)
	if digits <= whole {
		return dst[:at+whole]
	}
	return dst[:at+digits+1]
}

// spread returns the eight digits of n < 1e8, one a byte, the leading one lowest.
func spread(n uint64) uint64 {
	fours := n/10000 | n%10000<<32
	top := (fours * 10486 >> 20) & 0x0000007f0000007f // each half ÷ 100
	twos := top | (fours-top*100)<<16
	top = (twos * 103 >> 10) & 0x000f000f000f000f // each quarter ÷ 10
	return top | (twos-top*10)<<8
}

// shortest returns the decimal n·10^e of fewest significant digits that rounds
// to f, by Giulietti's Schubfach method. n has 16 or 17 digits, counting
// trailing zeros. f must be positive and well within the table of powers.
func shortest(f float64) (n uint64, e int) {
	raw := math.Float64bits(f)
	c, q := raw&(1<<52-1)|1<<52, int(raw>>52)-1075
	below := 4*c - 2
	e = q * 1262611 >> 22 // ⌊log₁₀ 2^q⌋
	if c == 1<<52 {       // the float below is half as far away
		below++
		e = (q*1262611 - 524031) >> 22
	}
	// f and the ends of its rounding interval, in quarters of 10^e.
	scale, shift := powers[maxPower-e], uint(q+log2Pow10(-e)+1)&63
	lower := scale.times(below<<shift) + c&1
	value := scale.times(4 * c << shift)
	upper := scale.times((4*c+2)<<shift) - c&1

	// Take the nearest whole number in the interval, unless it holds a multiple of ten.
	n = (value + 1 + value>>2&1) >> 2
	n = min(max(n, (lower+3)>>2), upper>>2)
	if round := upper / 40 * 10; 4*round >= lower {
		n = round
	}
	return n, e
}

// times returns p·n/2^128, made odd if it is not whole.
func (p power) times(n uint64) uint64 {
	low, _ := bits.Mul64(p.lo, n)
	whole, fraction := bits.Mul64(p.hi, n)
	fraction, carry := bits.Add64(fraction, low, 0)
	return (whole + carry) | min(fraction>>1, 1)
}
