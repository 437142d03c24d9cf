package decimal

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"strconv"
)

// The errors of Parse. Each text is written to follow the value that it is about.
var (
	ErrEmpty  = errors.New("is empty")
	ErrSyntax = errors.New("is not a number")
	errLarge  = errors.New("is too large")
	errSmall  = errors.New("is too close to zero")
)

// Parse returns the float64 nearest to a decimal such as -12, .5 or 1.5E+3.
// Spaces around it are ignored.
func Parse(text []byte) (float64, error) {
	if f, ok := parseCommon(text); ok {
		return f, nil
	}
	return parseAny(bytes.TrimSpace(text))
}

// ParseShort is the quick part of Parse. It may decline any text, and gives only
// 0 and magnitudes from 1e-100 to 1e19.
func ParseShort(text []byte) (f float64, ok bool) {
	if len(text) > 100 {
		return 0, false
	}
	return parseCommon(text)
}

// parseCommon reads [-]digits[.digits] with up to 19 significant digits.
func parseCommon(text []byte) (f float64, ok bool) {
	var sign, whole uint64
	i := 0
	if len(text) > 0 && text[0] == '-' {
		sign, i = 1<<63, 1
	}
	start := i
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		whole = whole*10 + uint64(text[i]-'0')
	}
	if i == start || i-start > 19 {
		return 0, false
	}
	places := 0
	if i < len(text) {
		if text[i] != '.' {
			return 0, false
		}
		places = len(text) - i - 1
		if whole, ok = appendDigits(whole, text, i+1); !ok || places > maxPower {
			return 0, false
		}
	}
	if whole == 0 {
		return math.Float64frombits(sign), true
	}
	magnitude, ok := nearest(whole, -places)
	return math.Float64frombits(sign | magnitude), ok
}

// appendDigits continues the number n with the digits text[i:], eight at a time.
func appendDigits(n uint64, text []byte, i int) (_ uint64, ok bool) {
	if len(text) < 8 {
		for _, c := range text[i:] {
			if c-'0' > 9 {
				return 0, false
			}
			n = n*10 + uint64(c-'0')
		}
		return n, true
	}
	for ; i+8 < len(text); i += 8 {
		word := binary.LittleEndian.Uint64(text[i:]) ^ zeros
		if !allDigits(word) || n >= 1e11 {
			return 0, false
		}
		n = n*1e8 + eightDigits(word)
	}
	// The last word overlaps what was read before: blank that part.
	left := len(text) - i
	word := (binary.LittleEndian.Uint64(text[len(text)-8:]) ^ zeros) &^ (math.MaxUint64 >> uint(8*left))
	over, n := bits.Mul64(n, tens[left])
	n, carry := bits.Add64(n, eightDigits(word), 0)
	return n, over|carry == 0 && allDigits(word)
}

// allDigits reports whether every byte of word is at most 9.
func allDigits(word uint64) bool {
	return (word|(word+0x7676767676767676))&0x8080808080808080 == 0
}

// eightDigits returns the number whose digits are word's bytes, lowest byte first.
func eightDigits(word uint64) uint64 {
	word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
	word = (word*100 + word>>16) & 0x0000ffff0000ffff
	return (word*10000 + word>>32) & 0xffffffff
}

// nearest returns the bits of the float64 nearest to n·10^e, for n > 0, as in
// the first step of the Eisel-Lemire method. The power is cut to 64 bits, so
// the true product lies in [hi, hi+2). That settles the rounding unless a
// midpoint between two floats lies there too.
func nearest(n uint64, e int) (_ uint64, ok bool) {
	shift := bits.LeadingZeros64(n)
	hi, _ := bits.Mul64(n<<(shift&63), powers[maxPower+e].hi)
	spare := 10 + hi>>63 // the bits of hi below the leading 53
	half := uint64(1) << (spare - 1)
	mantissa := (hi>>(spare-1) + 1) >> 1
	exponent := uint64(log2Pow10(e)-shift+1075) + spare // less the 1 that the mantissa's top bit adds
	return exponent<<52 + mantissa, hi&(2*half-1)-(half-1) > 1
}

// parseAny is strconv.ParseFloat held to plain decimals.
func parseAny(text []byte) (float64, error) {
	if len(text) == 0 {
		return 0, ErrEmpty
	}
	nonzero, inExponent := false, false
	for _, c := range text {
		switch {
		case c >= '1' && c <= '9':
			nonzero = nonzero || !inExponent
		case c == 'e' || c == 'E':
			inExponent = true
		case c != '0' && c != '.' && c != '-' && c != '+':
			return 0, ErrSyntax
		}
	}
	f, err := strconv.ParseFloat(string(text), 64)
	switch {
	case math.IsInf(f, 0):
		return 0, errLarge
	case err != nil:
		return 0, ErrSyntax
	case f == 0 && nonzero:
		return 0, errSmall
	}
	return f, nil
}
