package geom

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

func rational(v float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return r
}

func rationalSquare(p, q Point) *big.Rat {
	sum := new(big.Rat)
	for _, pair := range [][2]float64{{p.X, q.X}, {p.Y, q.Y}, {p.Z, q.Z}} {
		d := new(big.Rat).Sub(rational(pair[0]), rational(pair[1]))
		sum.Add(sum, d.Mul(d, d))
	}
	return sum
}

// A frame writes whole numbers as decimals at some scale and offset, and sometimes
// moves one to a neighbouring float.
type frame struct {
	rng    *rand.Rand
	exp    int
	offset int64
}

func newFrame(rng *rand.Rand) frame {
	f := frame{rng: rng, exp: rng.IntN(5) - 3, offset: rng.Int64N(int64(math.Pow10(rng.IntN(18))))}
	if rng.IntN(3) == 0 {
		f.exp = rng.IntN(180) - 99
	}
	return f
}

func (f frame) length(n int64) float64 {
	v, _ := strconv.ParseFloat(strconv.FormatInt(n, 10)+"e"+strconv.Itoa(f.exp), 64)
	if v != 0 && f.rng.IntN(12) == 0 {
		return math.Nextafter(v, math.Inf(f.rng.IntN(2)-1))
	}
	return v
}

func (f frame) point(x, y, z int64) Point {
	return Point{f.length(f.offset + x), f.length(y - f.offset/3), f.length(z)}
}

// wholeLengths are offsets with their exact lengths.
var wholeLengths = [][4]int64{{3, 4, 0, 5}, {-5, 0, 0, 5}, {5, -12, 0, 13}, {3, 4, 12, 13}, {1, 2, 2, 3}, {0, 0, 0, 0}}

func TestLinkedAgreesWithRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var ties, short, floatWrong int
	for range 20_000 {
		f, w, k := newFrame(rng), wholeLengths[rng.IntN(len(wholeLengths))], 1+rng.Int64N(1<<rng.IntN(40))
		p, q, r := f.point(0, 0, 0), f.point(k*w[0], k*w[1], k*w[2]), f.length(k*w[3])
		order := rationalSquare(p, q).Cmp(rationalSquare(Point{X: r}, Point{}))
		box := Box{q, q}
		ball := NewBall(p, r, &box)
		if want := order <= 0; Linked(p, q, r) != want || ball.Holds(q) != want || want && ball.Misses(&box) || !want && ball.Encloses(&box) {
			t.Fatalf("%v to %v at range %v: want %v", p, q, r, want)
		}
		if order == 0 {
			ties++
		}
		if _, ok := compareShort(p, q, Point{X: r}, Point{}); ok {
			short++
		}
		if d := p.Sub(q); d.Dot(d) <= r*r != (order <= 0) {
			floatWrong++
		}
	}
	if ties < 2000 || short < 2000 || short > 18_000 || floatWrong < 1000 {
		t.Errorf("the inputs are too easy: %d ties, %d short, %d that floats get wrong", ties, short, floatWrong)
	}
}

func TestLinkedOnKnownCases(t *testing.T) {
	if !Linked(Point{}, Point{X: 0.3, Y: 0.4}, 0.5) || Linked(Point{}, Point{X: 1e9, Y: 1}, 1e9) ||
		Linked(Point{X: -1e-100}, Point{X: 1e100}, 1e100) || !Linked(Point{X: 1e-100}, Point{X: 1e100}, 1e100) {
		t.Error("wrong link")
	}
}

func TestDistancesAgreeWithRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 10_000 {
		f := newFrame(rng)
		q, a, b := f.point(0, 0, 0), f.point(rng.Int64N(9), rng.Int64N(9), 0), f.point(rng.Int64N(9), -rng.Int64N(9), 0)
		if rng.IntN(4) == 0 {
			q = newFrame(rng).point(1, 1, 0)
		}
		if got, want := CompareDistances(q, a, b), rationalSquare(q, a).Cmp(rationalSquare(q, b)); got != want {
			t.Fatalf("from %v to %v and %v: got %d, want %d", q, a, b, got, want)
		}
		square, _ := rationalSquare(q, a).Float64()
		if got, want := Distance(q, a), math.Sqrt(square); math.Abs(got-want) > 1e-9*want || got != Distance(a, q) {
			t.Fatalf("from %v to %v: got %g, want %g", q, a, got, want)
		}
	}
}

func TestShadowsAgreesWithLongSquareRoots(t *testing.T) {
	const precision = 400
	root := func(p, q Point) *big.Float {
		x := new(big.Float).SetPrec(precision).SetRat(rationalSquare(p, q))
		return x.Sqrt(x)
	}
	rng := rand.New(rand.NewPCG(3, 3))
	ties := 0
	for range 10_000 {
		f := newFrame(rng)
		q, r, p := f.point(0, 0, 0), f.point(2+2*rng.Int64N(4), 0, 0), f.point(rng.Int64N(9), 3*rng.Int64N(3), 0)
		stretch := []float64{1.01, 1.6, 2, 4, math.Inf(1)}[rng.IntN(5)]
		if r == q {
			continue
		}
		gain := new(big.Float).Sub(root(p, q), root(p, r))
		if !math.IsInf(stretch, 1) {
			gain.Sub(gain, new(big.Float).Quo(root(r, q), new(big.Float).SetPrec(precision).SetRat(rational(stretch))))
		}
		want := gain.Sign() > 0
		if gain.Sign() == 0 || gain.MantExp(nil) < root(r, q).MantExp(nil)-precision+20 {
			want = !math.IsInf(stretch, 1)
			ties++
		}
		if Shadows(r, p, q, stretch) != want {
			t.Fatalf("r=%v p=%v q=%v t=%g: want %v", r, p, q, stretch, want)
		}
	}
	if ties < 100 {
		t.Errorf("only %d ties", ties)
	}
}

func TestProductRoundsOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 5000 {
		a, b := newFrame(rng).length(rng.Int64N(1<<rng.IntN(60))), []float64{1000, 1609.344, 0.8, 0.3048, 1}[rng.IntN(5)]
		if want, _ := new(big.Rat).Mul(rational(a), rational(b)).Float64(); Product(a, b) != want {
			t.Fatalf("%v·%v: got %v, want %v", a, b, Product(a, b), want)
		}
	}
}

func TestProductOfLongNumbers(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	long := func() float64 { return rng.NormFloat64() * math.Pow10(rng.IntN(200)-100) }
	pairs := [][2]float64{{3002399751580331, 3}, {3002399751580333, -3}, {1e-30, 1e-30}, {1e9 + 1, 1e9 + 1}} // midpoints, and runs of zeros
	for range 5000 {
		pairs = append(pairs, [2]float64{long(), long()}, [2]float64{long(), 0.8})
	}
	for _, p := range pairs {
		if want, _ := new(big.Rat).Mul(rational(p[0]), rational(p[1])).Float64(); Product(p[0], p[1]) != want {
			t.Fatalf("%v·%v: got %v, want %v", p[0], p[1], Product(p[0], p[1]), want)
		}
	}
}

func BenchmarkProduct(b *testing.B) {
	rng := rand.New(rand.NewPCG(6, 6))
	for b.Loop() {
		Product(rng.Float64(), 0.8)
	}
}
