package decimal

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var plain = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

func checkParse(t *testing.T, text string) {
	t.Helper()
	got, err := Parse([]byte(text))
	trimmed := strings.TrimSpace(text)
	want, wantErr := strconv.ParseFloat(trimmed, 64)
	if valid := wantErr == nil && plain.MatchString(trimmed); err != nil {
		if valid && (err != errSmall || want != 0) {
			t.Fatalf("Parse(%q): %v, want %v", text, err, want)
		}
	} else if !valid || math.Float64bits(got) != math.Float64bits(want) {
		t.Fatalf("Parse(%q) = %v; strconv gives %v, %v", text, got, want, wantErr)
	}
}

func TestParseMatchesStrconv(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200_000 {
		text := make([]byte, 1+rng.IntN(26))
		for i := range text {
			text[i] = '0' + byte(rng.IntN(10))
		}
		copy(text, strings.Repeat("0", rng.IntN(8)))
		text[rng.IntN(len(text))] = '.'
		if rng.IntN(4) == 0 {
			text[rng.IntN(len(text))] = "-+e_x/: \xb0"[rng.IntN(9)]
		}
		checkParse(t, string(text))
		// Every other odd number of this size is a midpoint between floats.
		checkParse(t, strconv.FormatUint(1<<53+rng.Uint64N(1<<54), 10)+".0")
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]error{
		"": ErrEmpty, " ": ErrEmpty, "1e999": errLarge, "1e-999": errSmall, "0e-999": nil,
		"0x10": ErrSyntax, "0x1p3": ErrSyntax, "1_000": ErrSyntax, "Inf": ErrSyntax, "NaN": ErrSyntax,
		"-": ErrSyntax, ".": ErrSyntax, "1e": ErrSyntax, "1.2.3": ErrSyntax, "1 000": ErrSyntax,
	} {
		if _, err := Parse([]byte(text)); err != want {
			t.Errorf("Parse(%q): %v, want %v", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("-0.12345678901234567")
	f.Add("18446744073709551.616")
	f.Fuzz(checkParse)
}

func TestAppendMatchesStrconv(t *testing.T) {
	check := func(f float64) {
		style := byte('f')
		if size := math.Abs(f); size != 0 && (size < 1e-6 || size >= 1e21) {
			style = 'e'
		}
		if got, want := Format(f), strconv.FormatFloat(f, style, -1, 64); got != want {
			t.Fatalf("Format = %s, want %s", got, want)
		}
	}
	for e := -80; e <= 80; e++ {
		for _, f := range []float64{0, math.Ldexp(1, e), math.Pow10(e)} {
			check(f)
			check(math.Nextafter(f, 0))
			check(-math.Nextafter(f, math.MaxFloat64))
		}
	}
	rng := rand.New(rand.NewPCG(2, 2))
	for range 500_000 {
		check(math.Ldexp(1+rng.Float64(), rng.IntN(80)-25))
		check(float64(rng.IntN(1e6)) / math.Pow10(rng.IntN(12)))
		n := rng.Uint64() >> rng.IntN(64)
		if got := string(AppendUint(nil, n)); got != strconv.FormatUint(n, 10) {
			t.Fatalf("AppendUint(%d) = %s", n, got)
		}
	}
}
