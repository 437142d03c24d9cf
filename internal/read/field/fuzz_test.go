package field

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

func TestPackedAndDottedAnglesEqualSpacedOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 2000 {
		d, m, s, letter := rng.IntN(90), rng.IntN(60), float64(rng.IntN(6000))/100, "NSEW"[rng.IntN(4)]
		width, hemispheres := 2, "NS"
		if letter == 'E' || letter == 'W' {
			d, width, hemispheres = 2*d, 3, "EW"
		}
		want, _ := Degrees(fmt.Sprintf("%d°%d'%v\"%c", d, m, s, letter), hemispheres, Point)
		for _, format := range []string{"%0*d%02d%05.2f%c", "%0*d.%02d.%05.2f %c"} {
			text := fmt.Sprintf(format, width, d, m, s, letter)
			if got, err := Degrees(text, hemispheres, Point); err != nil || got != want || math.Abs(math.Abs(got)-float64(d)-float64(m)/60-s/3600) > 1e-12 {
				t.Fatalf("%s: got %v, %v; want %v", text, got, err, want)
			}
		}
	}
}

func FuzzReadPosition(f *testing.F) {
	for _, seed := range []string{
		"47.1, 8.1", "[8.1,47.1,3]", "N47 06.300 E008 06.000", "470618N0080600E", "N047.06.18.500", "geo:47.1,8.1;u=5",
		`{'lon': 8.1, 'lat': "47,1 S"}`, `{"type":"Point","coordinates":[8.1,47.1],"crs":"EPSG:4326"}`, "SRID=1;POINT Z (1 2 3)",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, form, err := ReadPosition([]byte(text))
		if (err == nil) != (form != NoForm) || FormOf(text) > form || form != WellKnown && math.IsNaN(p.X+p.Y) {
			t.Errorf("got %+v, %v, %v", p, form, err)
		}
		for _, rewritten := range []string{text, Unpack(text, 2), Unpack(text, 3)} {
			if degrees, err := Degrees(rewritten, "NS", Point); err == nil && math.IsNaN(degrees) {
				t.Errorf("%q is NaN", rewritten)
			}
		}
	})
}
