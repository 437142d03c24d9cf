package geom

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// squareError times errorScale(p, q) bounds the error of a computed |pq|².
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
	dd, rr := d.Dot(d), float64(r*r)
	if math.Abs(dd-rr) > squareError*(errorScale(p, q)+rr) || dd == 0 {
		return dd <= rr
	}
	if order, ok := compareShort(p, q, Point{X: r}, Point{}); ok {
		return order <= 0
	}
	return compareLong(p, q, Point{X: r}, Point{}) <= 0
}

// WithinSum reports whether |pq| ≤ a + b, exactly, for a and b from 0.
//
// The computed sum is off by 2u of itself and its square by 5u, which squareError covers.
func WithinSum(p, q Point, a, b float64) bool {
	d := p.Sub(q)
	dd, rr := d.Dot(d), float64((a+b)*(a+b))
	if math.Abs(dd-rr) > squareError*(errorScale(p, q)+rr) || dd == 0 {
		return dd <= rr
	}
	// The sum is the distance from a to −b on an axis.
	if order, ok := compareShort(p, q, Point{X: a}, Point{X: -b}); ok {
		return order <= 0
	}
	return compareLong(p, q, Point{X: a}, Point{X: -b}) <= 0
}

// CompareDistances returns the sign of |qa| − |qb|, exactly.
func CompareDistances(q, a, b Point) int {
	da, db := a.Sub(q), b.Sub(q)
	aa, bb := da.Dot(da), db.Dot(db)
	if math.Abs(aa-bb) > squareError*(errorScale(a, q)+errorScale(b, q)) {
		return cmp.Compare(aa, bb)
	}
	if order, ok := compareShort(q, a, q, b); ok {
		return order
	}
	// |qa|² − |qb|² = (a − b)·(qa + qb), which keeps its digits when a and b
	// are much closer to each other than to q.
	ab, qa, qb := Offset(a, b), Offset(a, q), Offset(b, q)
	if diff := ab.Dot(qa) + ab.Dot(qb); math.Abs(diff) > Margin*(ab.Abs().Dot(qa.Abs())+ab.Abs().Dot(qb.Abs())) {
		return cmp.Compare(diff, 0)
	}
	return compareLong(q, a, q, b)
}

// compareShort returns the sign of |ab| − |cd| if the numbers are short decimals.
func compareShort(a, b, c, d Point) (order int, ok bool) {
	var v [12]int64
	if !shortIntegers(v[:], []float64{a.X, a.Y, a.Z, b.X, b.Y, b.Z, c.X, c.Y, c.Z, d.X, d.Y, d.Z}) {
		return 0, false
	}
	hi1, lo1 := shortSquare(v[0:3], v[3:6])
	hi2, lo2 := shortSquare(v[6:9], v[9:12])
	return cmp.Or(cmp.Compare(hi1, hi2), cmp.Compare(lo1, lo2)), true
}

// compareLong returns the sign of |ab| − |cd|.
func compareLong(a, b, c, d Point) int {
	v := Integers(a.X, a.Y, a.Z, b.X, b.Y, b.Z, c.X, c.Y, c.Z, d.X, d.Y, d.Z)
	return longSquare(v[0:3], v[3:6]).Cmp(longSquare(v[6:9], v[9:12]))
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
	roundingError := 0x1p-51 * (math.Abs(q.X) + math.Abs(q.Y) + math.Abs(q.Z)) // see Box.RoundingError
	if shadows, sure := shadowFilter(r.Sub(q), p.Sub(q), t, roundingError); sure {
		return shadows
	}
	if shadows, sure := shadowFilter(Offset(r, q), Offset(p, q), t, 0); sure {
		return shadows
	}
	if math.IsInf(t, 1) {
		return CompareDistances(p, r, q) < 0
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

// shadowFilter tests a shadow with q as the origin. Squaring the test gives
// p·r/|r| − |r|(1 − 1/t²)/2 ≥ |p|/t, which keeps its digits however much nearer r is
// than p. A rounding error e in p moves the two sides by at most 2e. In r it
// moves the second term by e/2, and turns r/|r| by at most 2e/|r|.
func shadowFilter(r, p Point, t, roundingError float64) (shadows, sure bool) {
	near, far := r.Norm(), p.Norm()
	excess := p.Dot(r)/near - float64(near*(1-1/(t*t))/2) - far/t
	return excess > 0, math.Abs(excess) > float64(Margin*(far+near))+float64(roundingError*(3+2*far/near))
}
