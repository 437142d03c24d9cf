package shape

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// randomPolygon has up to three parts with up to two holes each, and its rings run either way.
// place moves its vertices, which lie from -1 to 7.
func randomPolygon(rng *rand.Rand, place func(x, y float64) (_, _ float64)) string {
	ring := func(centreX, radius float64) string {
		n, direction := 8+rng.IntN(30), float64(1-2*rng.IntN(2))
		radii := make([]float64, n)
		for i := range radii {
			radii[i] = radius * (0.7 + 0.3*rng.Float64())
		}
		return ringText(n, func(i int) (_, _ float64) {
			sin, cos := math.Sincos(direction * 2 * math.Pi * float64(i) / float64(n))
			return place(centreX+radii[i]*cos, radii[i]*sin)
		})
	}
	var parts []string
	for part := range 1 + rng.IntN(3) {
		rings := []string{ring(3*float64(part), 1)}
		for hole := range rng.IntN(3) {
			rings = append(rings, ring(3*float64(part)+0.6*float64(hole)-0.3, 0.25))
		}
		parts = append(parts, "("+strings.Join(rings, ",")+")")
	}
	return "MULTIPOLYGON (" + strings.Join(parts, ",") + ")"
}

// latticePolygon has few places for its vertices, so its rings often touch, overlap and cross.
func latticePolygon(rng *rand.Rand) string {
	ring := func() string {
		places := rng.Perm(25)
		n := 3 + rng.IntN(2)*rng.IntN(4)
		if n > 5 {
			places[3] = places[0]
		}
		return ringText(n, func(i int) (_, _ float64) { return float64(places[i] % 5), float64(places[i] / 5) })
	}
	forms := []string{"POLYGON (%[1]s)", "POLYGON (" + square + ",%[1]s)", "POLYGON (%s,%s)", "MULTIPOLYGON ((%s),(%s))"}
	return fmt.Sprintf(forms[rng.IntN(len(forms))], ring(), ring())
}

// askGDAL returns for each geometry whether it is valid, and the centroid of it once it is made so.
func askGDAL(t *testing.T, geometries []string) (valid []bool, centroids []geom.Point) {
	if _, err := exec.LookPath("ogr2ogr"); err != nil && os.Getenv("EARSHOT_REQUIRE_TOOLS") == "" {
		t.Skip("needs GDAL")
	}
	path := filepath.Join(t.TempDir(), "shapes.csv")
	if err := os.WriteFile(path, []byte("n,WKT\n0,\""+strings.Join(geometries, "\"\n0,\"")+"\"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	const centre = "ST_Centroid(ST_MakeValid(geometry))"
	out, err := exec.Command("ogr2ogr", "-f", "CSV", "/vsistdout/", path, "-dialect", "sqlite", "-sql",
		"SELECT ST_IsValid(geometry), ST_X("+centre+"), ST_Y("+centre+") FROM shapes").Output()
	rows, _ := csv.NewReader(strings.NewReader(string(out))).ReadAll()
	if err != nil || len(rows) != 1+len(geometries) {
		t.Fatalf("%v: %.500s", err, out)
	}
	for _, row := range rows[1:] {
		x, _ := strconv.ParseFloat(row[1], 64)
		y, _ := strconv.ParseFloat(row[2], 64)
		valid, centroids = append(valid, row[0] == "1"), append(centroids, geom.Point{X: x, Y: y})
	}
	return valid, centroids
}

// What GDAL finds valid is read, and whatever is read has GDAL's centroid.
func TestCentroidsAgreeWithGDAL(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var geometries []string
	for i := range 150 {
		size, thinness := math.Pow10(rng.IntN(9)-4), math.Pow10(-rng.IntN(2)*rng.IntN(7))
		sin, cos := math.Sincos(7 * rng.Float64())
		away := size * math.Pow10(rng.IntN(4))
		text := randomPolygon(rng, func(x, y float64) (_, _ float64) {
			return away + size*(x*cos-y*thinness*sin), away + size*(x*sin+y*thinness*cos)
		})
		if i%10 == 0 {
			text = "MULTILINESTRING " + strings.NewReplacer("MULTIPOLYGON", "", "(((", "((", ")))", "))", ")),((", "),(").Replace(text)
		}
		geometries = append(geometries, text)
	}
	for range 1200 {
		geometries = append(geometries, latticePolygon(rng))
	}
	valid, centroids := askGDAL(t, geometries)
	var s Shape
	read := 0
	for i, text := range geometries {
		got, err := centroid(&s, text, false)
		if err != nil {
			if valid[i] {
				t.Errorf("%s %v", text, err)
			}
			continue
		}
		read++
		if b := boxOf(s.Vertices...); geom.Distance(got, centroids[i]) > 1e-8*(b.right-b.left+b.top-b.bottom) {
			t.Errorf("%s: got %v, want %v", text, got, centroids[i])
		}
	}
	if read < 300 || read > len(geometries)-300 {
		t.Errorf("%d of %d were read", read, len(geometries))
	}
}

// Scaling a shape, or moving it across the antimeridian, does the same to its centroid.
func TestCentroidsMoveWithTheirShapes(t *testing.T) {
	var s Shape
	for seed := range uint64(100) {
		moved := func(degrees bool, place func(x, y float64) (_, _ float64)) geom.Point {
			c, err := centroid(&s, randomPolygon(rand.New(rand.NewPCG(seed, 1)), place), degrees)
			if err != nil {
				t.Fatal(err)
			}
			return c
		}
		want := moved(false, func(x, y float64) (_, _ float64) { return x, y })
		for _, scale := range []float64{0x1p-290, 0x1p328} {
			got := moved(false, func(x, y float64) (_, _ float64) { return (x + 2) * scale, (y + 2) * scale })
			if math.Hypot(got.X/scale-2-want.X, got.Y/scale-2-want.Y) > 1e-12 {
				t.Errorf("seed %d: got %v at the scale %g, want %v", seed, got, scale, want)
			}
		}
		east := func(x float64) float64 { return math.Remainder(x+179.7, 360) }
		got := moved(true, func(x, y float64) (_, _ float64) { return east(x), y })
		if math.Hypot(got.X-east(want.X), got.Y-want.Y) > 1e-12 {
			t.Errorf("seed %d: got %v across the antimeridian, want %v", seed, got, want)
		}
	}
}

// The tree finds a crossing if any pair of edges has one.
func TestCrossingsAgreeWithAllPairs(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	var s Shape
	found := 0
	for range 300 {
		_, err := centroid(&s, randomPolygon(rng, func(x, y float64) (_, _ float64) {
			return math.Round(10*x + math.Sin(99*y)), math.Round(10 * y)
		}), false)
		want := false
		for i, e := range s.rings.edges {
			for _, f := range s.rings.edges[:i] {
				want = want || s.rings.cross(e, f)
			}
		}
		if want != strings.Contains(fmt.Sprint(err), "crosses") {
			t.Fatalf("%v: got %v", s.Vertices, err)
		} else if want {
			found++
		}
	}
	if found < 20 || found > 280 {
		t.Errorf("%d of 300 have a crossing", found)
	}
}
