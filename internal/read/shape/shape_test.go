package shape

import (
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// centroid parses a cell, and returns its centroid.
func centroid(s *Shape, text string, degrees bool) (geom.Point, error) {
	if err := s.Parse([]byte(text)); err != nil {
		return geom.Point{}, err
	}
	return s.Centroid(degrees)
}

const square = "(0 0, 4 0, 4 4, 0 4, 0 0)"

// examples has cells in degrees, and their centroids or a part of their errors.
var examples = map[string]string{
	"polygon" + "(" + square + ")":                                                            "2 2 0",
	"POLYGON Z ((0 0 1, 3 0 2, 3 0 2, 0 3 7, 0 0 1))":                                         "1 1 3",
	"POLYGON (" + square + ", (2 1, 3 1, 3 3, 2 3, 2 1))":                                     "1.928571429 2 0",
	"RINGS ((2 1, 3 1, 3 3, 2 3, 2 1), " + square + ")":                                       "1.928571429 2 0",
	"POLYGON ((0 0, 2 0, 1 1, 3 1, 2 0, 4 0, 4 4, 0 4, 0 0))":                                 "2 2.088888889 0", // a hole, as Esri's programs may write it
	"MULTIPOLYGON (EMPTY, (" + square + "))":                                                  "2 2 0",
	"MULTILINESTRING ((0 0, 3 0), (0 4, 1 4))":                                                "1.25 1 0",
	"LINESTRING\u00a0(0\u00a00,\n2 4)":                                                        "1 2 0",
	"LINESTRING (1 2, 1 2)":                                                                   "1 2 0",
	"MULTIPOINT (0 0, (1 0), 5 3)":                                                            "2 1 0",
	"GEOMETRYCOLLECTION (POINT (9 9), LINESTRING (0 0, 2 0))":                                 "1 0 0",
	`{"coordinates": [ [0, 0], [2, 4] ], "type": "LineString"}`:                               "1 2 0",
	"00000000020000000240000000000000000000000000000000" + "40100000000000000000000000000000": "3 0 0",

	"POLYGON ((179 0, -177 0, -177 2, 179 2, 179 0))":                                                  "-179 1 0",
	"POLYGON ((179 0, 183 0, 183 2, 179 2, 179 0))":                                                    "181 1 0",
	"POLYGON ((357 0, 1 0, 1 2, 357 2, 357 0))":                                                        "-1 1 0",
	"MULTIPOLYGON (((177 0, 180 0, 180 2, 177 2, 177 0)), ((-180 0, -179 0, -179 2, -180 2, -180 0)))": "179 1 0",
	"RINGS ((-180 1, -179 1, -179 3, -180 3, -180 1), (178 0, 178 4, -178 4, -178 0, 178 0))":          "179.9285714 2 0",
	"LINESTRING (170 0, -160 0)":                                                                       "-175 0 0",
	"MULTIPOINT (179 0, -177 0)":                                                                       "-179 0 0",
	"POLYGON ((-180 -90, 180 -90, 180 90, -180 90, -180 -90))":                                         "0 0 0",
	"POLYGON ((0 80, 120 80, -120 80, 0 80))":                                                          "spans over 180",

	"POLYGON ((0 0, 4 0, 4 4, 0 4))":                               "not closed",
	"POLYGON ((0 0, 4 0, 4 0, 0 0))":                               "fewer than three",
	"POLYGON ((0 0, 1 1, 2 2, 0 0))":                               "crosses or overlaps",
	"POLYGON ((0 0, 4 4, 4 0, 0 3, 0 0))":                          "crosses or overlaps",
	"POLYGON ((0 0, 1 1, 3 3, 3 -1, 1 1, 0 2, 0 0))":               "crosses or overlaps",
	"MULTIPOLYGON ((" + square + "), ((2 0, 6 0, 6 4, 2 4, 2 0)))": "crosses or overlaps",
	"MULTIPOLYGON ((" + square + "), ((0 0, 2 1, 1 2, 0 0)))":      "within another",
	"POLYGON (" + square + ", (4 4, 6 5, 5 6, 4 4))":               "outside its polygon",
	"POLYGON (EMPTY, " + square + ")":                              "malformed",
	"POLYGON ((0 0, 4 0, 4 4, 0 0)":                                "malformed",
	"POLYGON " + square:                                            "malformed",
	"LINESTRING (0,5 1,5, 2 2)":                                    "malformed",
	"010200000003000000" + strings.Repeat("000000000000f03f", 5):   "malformed",
	"0102000000ffffffff":                                           "is not a point",
	strings.Repeat("GEOMETRYCOLLECTION (", 99):                     "malformed",
	"CIRCULARSTRING (0 0, 1 1, 2 0)":                               "curves",
	"010a00000000000000":                                           "curves",
	"Tinsel":                                                       "is not a point",
	"GEOMETRYCOLLECTION (POINT EMPTY)":                             "empty",
}

func TestExamples(t *testing.T) {
	var s Shape
	for text, want := range examples {
		c, err := centroid(&s, text, true)
		if got := fmt.Sprintf("%.10g %.10g %.10g", c.X, c.Y, c.Z); err == nil && got != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%.200s: got %s and %v, want %s", text, got, err, want)
		}
	}
}

// ringText writes a ring of n vertices.
func ringText(n int, vertex func(i int) (x, y float64)) string {
	return string(AppendList(nil, n+1, func(dst []byte, i int) []byte {
		x, y := vertex(i % n)
		return AppendVertex(dst, x, y)
	}))
}

// The work is counted by the budget.
func TestWorkGrowsNearlyLinearly(t *testing.T) {
	for name, rings := range map[string]func(n int) []string{
		"a coast": func(n int) []string {
			return []string{ringText(n, func(i int) (x, y float64) {
				y, x = math.Sincos(2 * math.Pi * float64(i) / float64(n))
				r := 1 + float64(i*i%7)/float64(n)
				return r * x, r * y
			})}
		},
		"islands in no order": func(n int) (rings []string) {
			for i := range n / 10 {
				x, y := float64(i*7919%10007), float64(i*i%1009)
				rings = append(rings, ringText(3, func(i int) (_, _ float64) { return x + float64(i%2)/2, y + float64(i/2)/2 }))
			}
			return rings
		},
	} {
		var work []int
		for _, n := range []int{3000, 30_000} {
			var s Shape
			if _, err := centroid(&s, "RINGS ("+strings.Join(rings(n), ",")+")", false); err != nil {
				t.Fatal(name, err)
			}
			work = append(work, baseBudget+budgetPerEdge*len(s.rings.edges)-s.rings.budget)
		}
		if work[1] > 15*work[0] {
			t.Errorf("%s: the work is %v", name, work)
		}
	}
	star := ringText(20_000, func(i int) (x, y float64) {
		y, x = math.Sincos(2 * math.Pi * float64(i) / 20_000)
		return x * float64(1+i%2*1000), y * float64(1+i%2*1000)
	})
	if _, err := centroid(new(Shape), "POLYGON ("+star+")", false); err != ErrIntricate {
		t.Errorf("a star of many rays gives %v", err)
	}
}

// checkCell checks that a centroid lies within the bounds of its shape.
func checkCell(t *testing.T, cell []byte) {
	var s Shape
	isOdd := func(v geom.Point) bool { return geom.CheckNumber(v.X) != nil || geom.CheckNumber(v.Y) != nil }
	for _, degrees := range []bool{false, true} {
		if s.Parse(cell) != nil || slices.ContainsFunc(s.Vertices, isOdd) {
			return
		}
		c, err := s.Centroid(degrees)
		if err == nil && (math.IsNaN(c.X+c.Y) || !degrees && c.X != 0 && c.Y != 0 && !boxOf(s.Vertices...).meets(boxOf(c))) {
			t.Fatalf("%s has the centroid %v", cell, c)
		}
	}
}

func FuzzText(f *testing.F) {
	for text := range examples {
		f.Add([]byte(text))
	}
	f.Fuzz(checkCell)
}

func FuzzBinary(f *testing.F) {
	for text := range examples {
		if data, err := hex.DecodeString(text); err == nil {
			f.Add(data)
		}
	}
	f.Add([]byte("\x01\x07\x00\x00\x00\x01\x00\x00\x00\x01\xee\x03\x00\x00\x01\x00\x00\x00\x01\x03\x00\x00\x00\x00\x00\x00\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		text, ok := AppendWKB(nil, data)
		if len(text) > 5*len(data)+len(Damaged) || !ok && new(Shape).Parse(text) == nil {
			t.Fatalf("%x gives %s, %v", data, text, ok)
		}
		checkCell(t, text)
	})
}

func FuzzGeoJSON(f *testing.F) {
	f.Add("Polygon", "[[[0,0],[4,0,null],[0,\"4\"],[0,0]],[]]")
	f.Add("MultiPoint", "[[1,2],[3,4]]")
	f.Fuzz(func(t *testing.T, kind, coordinates string) {
		checkCell(t, fmt.Appendf(nil, `{"type":%q,"coordinates":%s}`, kind, coordinates))
	})
}
