package portable

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"testing"
)

type function = func(x, y float64) float64

func unary(f func(float64) float64) function { return func(x, _ float64) float64 { return f(x) } }

// Each function is tried on arguments of both signs, with sizes from 2^low to 2^high.
// The checksum of its results holds every bit on every processor.
var functions = []struct {
	name      string
	ours, std function
	low, high int
	checksum  uint32
}{
	{"Exp", unary(Exp), unary(math.Exp), -30, 9, 0xe1aa5c6a},
	{"Log", unary(Log), unary(math.Log), -300, 300, 0x6377709e},
	{"Log2", unary(Log2), unary(math.Log2), -30, 30, 0xf24b84e9},
	{"Log10", unary(Log10), unary(math.Log10), -30, 30, 0x4730892e},
	{"Pow", func(x, y float64) float64 { return Pow(math.Abs(x), y) }, func(x, y float64) float64 { return math.Pow(math.Abs(x), y) }, -8, 6, 0x34bff2ad},
	{"Sinh", unary(Sinh), unary(math.Sinh), -20, 8, 0xaf163f98},
	{"Atanh", unary(Atanh), unary(math.Atanh), -3, 1, 0x38882fb8},
	{"Sin", unary(Sin), unary(math.Sin), -20, 29, 0x1b154b53},
	{"Cos", unary(Cos), unary(math.Cos), -20, 29, 0xec7ef787},
	{"Atan", unary(Atan), unary(math.Atan), -20, 20, 0x49e44166},
	{"Atan2", Atan2, math.Atan2, -10, 10, 0x9bff594b},
	{"Asin", unary(Asin), unary(math.Asin), -8, 1, 0x14b3221a},
	{"Acos", unary(Acos), unary(math.Acos), -8, 1, 0x9724683},
	{"Hypot", Hypot, math.Hypot, 590, 600, 0x4ba9a0cd},
}

func near(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-12*min(math.Abs(a), math.Abs(b)) || math.IsNaN(a) && math.IsNaN(b)
}

func summed(sum uint32, v float64) uint32 {
	if math.IsNaN(v) {
		return sum
	}
	return crc32.Update(sum, crc32.IEEETable, binary.LittleEndian.AppendUint64(nil, math.Float64bits(v)))
}

func TestFunctionsAreRightAndKeepTheirBits(t *testing.T) {
	for _, f := range functions {
		rng, sum := rand.New(rand.NewPCG(1, 2)), uint32(0)
		draw := func() float64 { return math.Ldexp(float64(rng.Int64N(1<<54)-1<<53), f.low+rng.IntN(f.high-f.low+1)-53) }
		for range 20_000 {
			x, y := draw(), draw()
			got, want := f.ours(x, y), f.std(x, y)
			if !near(got, want) && (f.name != "Atanh" || !near(got+1, want+1)) {
				t.Fatalf("%s(%v, %v) is %v, want %v", f.name, x, y, got, want)
			}
			sum = summed(sum, got)
		}
		if sum != f.checksum {
			t.Errorf("%s has the checksum %#x, want %#x", f.name, sum, f.checksum)
		}
	}
}

func TestSpecialArguments(t *testing.T) {
	values := []float64{0, math.Copysign(0, -1), 0.5, -0.5, 1, -1, 2, 709, -740, 800, -800, math.Inf(1), math.Inf(-1), math.NaN()}
	for _, f := range functions {
		for i, x := range values {
			for _, y := range values[:7] {
				if f.name == "Pow" && (x == 0 || i > 10) {
					continue
				}
				if got, want := f.ours(x, y), f.std(x, y); !near(got, want) {
					t.Errorf("%s(%v, %v) is %v, want %v", f.name, x, y, got, want)
				}
			}
		}
	}
}

func TestNormalFollowsTheStandardLibraryAndKeepsItsBits(t *testing.T) {
	ours, std, sum := rand.New(rand.NewPCG(3, 4)), rand.New(rand.NewPCG(3, 4)), uint32(0)
	for i := range 300_000 {
		got, want := Normal(ours), std.NormFloat64()
		if !near(got, want) {
			t.Fatalf("draw %d is %v, want %v", i, got, want)
		}
		sum = summed(sum, got)
	}
	if want := uint32(0xd9fbf40f); sum != want {
		t.Errorf("Normal has the checksum %#x, want %#x", sum, want)
	}
}
