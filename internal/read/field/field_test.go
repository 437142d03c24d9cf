package field

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func show[T any](value T, err error) string {
	if err != nil {
		return "!"
	}
	return fmt.Sprint(value)
}

// numbers gives the value of each text in AssumePoint, AssumeComma, Point and Comma.
var numbers = map[string]string{
	"1,234":       "! 1.234 1234 1.234",
	"1.234":       "1.234 ! 1.234 1234",
	"0,123":       "! 0.123 0.123 0.123",
	"1234,567":    "! 1234.567 1234.567 1234.567",
	"1,234.5":     "1234.5 ! 1234.5 1234.5",
	"-1.234,5":    "! -1234.5 -1234.5 -1234.5",
	"1,234,567":   "1.234567e+06 ! 1.234567e+06 1.234567e+06",
	"1\u00a0234":  "1234 1234 1234 1234",
	"\u22121'234": "-1234 -1234 -1234 -1234",
	`="１２"`:       "12 12 12 12",
	"12 34":       "! ! ! !",
	"1,23,4":      "! ! ! !",
	"1,":          "! ! ! !",
}

func TestNumbers(t *testing.T) {
	for text, want := range numbers {
		var got []string
		for style := range Comma + 1 {
			got = append(got, show(Number(text, style)))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %v, want %s", text, got, want)
		}
	}
}

var latitudes = map[string]string{
	`52°30'36"N`: "52.51", "S 52 30.6": "-52.51", "-0:30": "-0.5", "52d30m36s": "52.51", "52d30m36sS": "-52.51",
	"52-30-36N": "52.51", "52,5° s": "-52.5", "52 30 36": "52.51", "52°30′36″": "52.51",
	"52°60'": "!", "52.5°30'": "!", "-52N": "!", "52E": "!", "52 30": "!", "12-05-24": "!", `52°36"`: "!", "N": "!", "52 m": "!",
}

func TestAngles(t *testing.T) {
	for text, want := range latitudes {
		if got := show(Degrees(text, "NS", AssumePoint)); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

var points = map[string]string{
	"point(1 2)": "{1 2 0 false 0}", "POINT Z (1 2 3)": "{1 2 3 true 0}", "POINT M (1 2 3)": "{1 2 3 false 0}", "POINT ZM (1 2 3 4)": "{1 2 3 true 0}",
	"SRID=3857;MULTIPOINT ((1 2))":                                 "{1 2 0 false 3857}",
	"0104000000010000000101000000000000000000F03F0000000000000040": "{1 2 0 false 0}",
	"POINT EMPTY": "!", "POINT (1)": "!", "POINT (1,5 2,5)": "!", "MULTIPOINT ((1 2),(3 4))": "!", "POINT (1 2) x": "!",
}

func TestPoints(t *testing.T) {
	for text, want := range points {
		if got := show(point(text)); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		// Both operands of each division are exact, so it is rounded once.
		n := rng.IntN(180 * 36000)
		layout := []string{`%d°%d'%d.%d"W`, "W %d %02d %02d,%d", "-%d:%d:%d.%d"}[rng.IntN(3)]
		text := fmt.Sprintf(layout, n/36000, n/600%60, n/10%60, n%10)
		if got, err := Degrees(text, "EW", AssumePoint); err != nil || got != -float64(n)/36000 {
			t.Fatalf("%q: %v, %v", text, got, err)
		}

		n = 1e5 + rng.IntN(9e7)
		style := Point + Style(rng.IntN(2))
		marks := map[Style][2]string{Point: {",", "."}, Comma: {".", ","}}[style]
		unit := []string{"km", "mi", "ft"}[rng.IntN(3)]
		text = fmt.Sprintf("%d%s%03d%s%02d %s", n/1e5, []string{marks[0], " ", "'"}[rng.IntN(3)], n/100%1000, marks[1], n%100, strings.ToUpper(unit))
		number, gotUnit, _ := SplitUnit(text)
		if got, err := Number(number, style); err != nil || got != float64(n)/100 || gotUnit != unit {
			t.Fatalf("%q: %v %s, %v", text, got, gotUnit, err)
		}

		want := Position{rng.NormFloat64() * math.Pow10(rng.IntN(200)-100), rng.Float64(), rng.Float64(), true, 1 + rng.IntN(9999)}
		wkb, _ := binary.Append([]byte{0}, binary.BigEndian, struct {
			Code, SRID uint32
			At         [3]float64
		}{0xa0000001, uint32(want.SRID), [3]float64{want.X, want.Y, want.Z}})
		if got, _, err := wellKnown(hex.AppendEncode(nil, wkb)); err != nil || got != want {
			t.Fatalf("%x: %v, %v", wkb, got, err)
		}
	}
}

// FuzzCell checks that an assumed style never gives a value that the explicit one
// would not, and that plain numbers keep their values.
func FuzzCell(f *testing.F) {
	for _, seeds := range []map[string]string{numbers, latitudes, points, {"1.5 km": ""}} {
		for text := range seeds {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		for assumed, explicit := range map[Style]Style{AssumePoint: Point, AssumeComma: Comma} {
			if got, err := Degrees(text, "NS", assumed); err == nil && (show(Degrees(text, "NS", explicit)) != fmt.Sprint(got) || got-got != 0) {
				t.Fatalf("style %d gives %v", assumed, got)
			}
		}
		got, err := Number(text, AssumePoint)
		if want, plainErr := strconv.ParseFloat(text, 64); err == nil && (plainErr == nil && got != want || !IsValue(text)) {
			t.Fatalf("got %v, want %v", got, want)
		}
		if point, comma := Evidence(text, 361); point && comma {
			t.Fatal("evidence of both marks")
		}
	})
}

func point(text string) (Position, error) {
	p, form, err := wellKnown([]byte(text))
	if form == Shape {
		err = ErrNotPoint
	}
	return p, err
}
