package geom

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// squareError times noise(p, q) bounds the error of a computed |pq|².
//
// Let u = 2⁻⁵³, Sₖ = |pₖ| + |qₖ| and let dₖ be the computed difference. It is off
// by eₖ ≤ 2u·Sₖ: half an ulp for reading each number, and one rounding. Equal
// numbers have eₖ = 0, and unequal ones |dₖ| ≥ u·Sₖ/2, so eₖ ≤ 4|dₖ|. The square
// is then off by eₖ(2|dₖ| + eₖ) ≤ 12u·|dₖ|·Sₖ, and summing adds 3u of the same.
// A squared range is off by 3u of itself. 32u covers all that twice.
const squareError = 0x1p-48

// Linked is the link test: it reports whether |pq| ≤ r, exactly.
func Linked(p, q Point, r float64) bool {
	d := p.Sub(q)
	dd, rr := d.Dot(d), r*r
	if math.Abs(dd-rr) > squareError*(noise(p, q)+rr) || dd == 0 {
		return dd <= rr
	}
	return compareExactly(p, q, Point{X: r}, Point{}) <= 0
}

// CompareDistances returns the sign of |qa| − |qb|, exactly.
func CompareDistances(q, a, b Point) int {
	da, db := a.Sub(q), b.Sub(q)
	aa, bb := da.Dot(da), db.Dot(db)
	if math.Abs(aa-bb) > squareError*(noise(a, q)+noise(b, q)) {
		return cmp.Compare(aa, bb)
	}
	return compareExactly(q, a, q, b)
}

// compareExactly returns the sign of |ab| − |cd|.
func compareExactly(a, b, c, d Point) int {
	values := [12]float64{a.X, a.Y, a.Z, b.X, b.Y, b.Z, c.X, c.Y, c.Z, d.X, d.Y, d.Z}
	var short [12]int64
	if ShortIntegers(short[:], values[:]) {
		hi1, lo1 := shortSquare(short[0:3], short[3:6])
		hi2, lo2 := shortSquare(short[6:9], short[9:12])
		return cmp.Or(cmp.Compare(hi1, hi2), cmp.Compare(lo1, lo2))
	}
	long := Integers(values[:]...)
	return longSquare(long[0:3], long[3:6]).Cmp(longSquare(long[6:9], long[9:12]))
}

// shortSquare returns the squared distance of two integer points in 128 bits.
func shortSquare(a, b []int64) (hi, lo uint64) {
	for k := range a {
		d := uint64(max(a[k]-b[k], b[k]-a[k]))
		h, l := bits.Mul64(d, d)
		var carry uint64
		lo, carry = bits.Add64(lo, l, 0)
		hi += h + carry
	}
	return hi, lo
}

// longSquare returns the squared distance of two integer points.
func longSquare(a, b []big.Int) *big.Int {
	var sum, d, square big.Int
	for k := range a {
		d.Sub(&a[k], &b[k])
		sum.Add(&sum, square.Mul(&d, &d))
	}
	return &sum
}

// Shadows reports whether |pr| + |rq|/t ≤ |pq|, exactly: whether an edge r→q
// makes the link p→q needless at stretch t (Lemma 3.7). For an infinite t the
// test is |pr| < |pq|.
func Shadows(r, p, q Point, t float64) bool {
	if math.IsInf(t, 1) {
		return CompareDistances(p, r, q) < 0
	}
	detour, direct := Distance(p, r)+Distance(r, q)/t, Distance(p, q)
	if math.Abs(detour-direct) > 1e-8*direct { // Distance is good to 1e-9
		return detour < direct
	}
	// With t = m/n and the squares A = m²|pr|², B = n²|rq|², C = m²|pq|², the
	// test √A + √B ≤ √C reads D ≥ 0 and 4AB ≤ D², where D = C − A − B.
	v := Integers(p.X, p.Y, p.Z, q.X, q.Y, q.Z, r.X, r.Y, r.Z)
	ratio := Integers(t, 1)
	mm, nn := new(big.Int).Mul(&ratio[0], &ratio[0]), new(big.Int).Mul(&ratio[1], &ratio[1])
	a, b, d := longSquare(v[0:3], v[6:9]), longSquare(v[6:9], v[3:6]), longSquare(v[0:3], v[3:6])
	a.Mul(a, mm)
	b.Mul(b, nn)
	d.Mul(d, mm).Sub(d, a).Sub(d, b)
	return d.Sign() >= 0 && a.Mul(a, b).Lsh(a, 2).Cmp(d.Mul(d, d)) <= 0
}
