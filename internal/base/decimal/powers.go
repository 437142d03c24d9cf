// Package decimal converts between float64 and decimal text. It gives the same
// values and digits as strconv in less time, and reads only plain decimals:
// no hexadecimal, underscores, infinities or silent underflow.
package decimal

import "math/big"

// maxPower bounds the decimal exponents of the fast paths. Strconv does the rest.
const maxPower = 128

// A power holds the leading 128 bits of a power of ten, rounded up.
type power struct{ hi, lo uint64 }

// powers[maxPower+e] belongs to 10^e.
var powers = func() (table [2*maxPower + 1]power) {
	one, ten, exact := big.NewInt(1), big.NewInt(10), big.NewInt(1)
	leading := func(num, den *big.Int, e int) power {
		num = new(big.Int).Lsh(num, uint(127-log2Pow10(e)+512))
		den = new(big.Int).Lsh(den, 512)
		num.Sub(num, one).Quo(num, den).Add(num, one)
		lo := num.Uint64()
		return power{num.Rsh(num, 64).Uint64(), lo}
	}
	for e := 0; e <= maxPower; e++ {
		table[maxPower+e] = leading(exact, one, e)
		table[maxPower-e] = leading(one, exact, -e)
		exact.Mul(exact, ten)
	}
	return table
}()

// log2Pow10 returns ⌊log₂ 10^e⌋.
func log2Pow10(e int) int { return e * 1741647 >> 19 }

// zeros is "00000000" as a word.
const zeros = 0x3030303030303030

var tens = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}
