package sitefile

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/earshot-graph/earshot"
)

var byNumber = Options{Lat: "1", Lon: "2", Range: "3"}

var textExamples = []example{
	// Separators.
	{"x\ty\tr|1\t2\t3", Options{}, "plane 0{1 2 0 3} "},
	{"  1   2\t3|4 5 6 ", Options{}, "plane 0{1 2 0 3} 1{4 5 0 6} "},
	{"1, 2, 3|4, 5, 6", Options{}, "plane 0{1 2 0 3} 1{4 5 0 6} "},
	{"1,5;2,5;3|4;5;6", Options{}, "plane 0{1.5 2.5 0 3} 1{4 5 0 6} "},
	{"1,5 2,5 3,5", Options{}, "plane 0{1.5 2.5 0 3.5} "},
	{"sep=:|x:y:r|1:2:x", Options{}, `line 3: r "x"`},
	{"x~y~r|1~2~3", Options{Separator: "~"}, "plane 0{1 2 0 3} "},
	{"x,y,r", Options{Separator: "ab"}, "is not a separator"},
	{"id x y r|\"a b\" 1 2 3", Options{}, "plane a b{1 2 0 3} "},
	{"id x y r|mast 5 1 2 3", Options{}, "expected 4 fields and found 5"},
	{"a 1 2 3|mast 5 1 2 3", Options{X: "2", Y: "3", Range: "4"}, "expected 4 fields and found 5"},
	{"I|810 Version of data|9 1 2 3 a b|9 4 5 6 c d e|99", Options{Lat: "2", Lon: "3", Range: "4", SkipBad: true}, "earth 0{2 1 0 3} 1{5 4 0 6} "},
	{"x,y,r,tags|1,2,3,4;5;6;7;8;9", Options{}, "plane 0{1 2 0 3} "},
	{"52 30 0\t4 15 0\t9", byNumber, "earth 0{4.25 52.5 0 9} "},

	// Titles, comments and further headers.
	{"Masts, by x and y|Exported,2024,12||id,x,y,r|a,1,2,3", Options{}, "plane a{1 2 0 3} "},
	{"Sites with x and y|1,2,3", Options{}, "plane 0{1 2 0 3} "},
	{"2|1 2 3|4 5 6", Options{}, "plane 0{1 2 0 3} 1{4 5 0 6} "},
	{"7,8,9|x,y,r|1,2,3", Options{}, "line 1: the row looks like a site"},
	{"# x y range|1 2 3|# 7 8 9|#7 8 9|4 5 6|\x1a", Options{}, "plane 0{1 2 0 3} 1{4 5 0 6} "},
	{"# x, y in metres, range in km|y,x,r|1,2,3", Options{}, "plane 0{2 1 0 3} "},
	{"id,x,y,r|#1,1,2,3|# moved, see below|#2,4,5,6", Options{}, "plane #1{1 2 0 3} #2{4 5 0 6} "},
	{"id,x,y,r|a,1,2,3|#b,4,5,6", Options{}, "line 3 starts with #"},
	{"id,x,y,r|#1,1,2,x", Options{}, `r "x" is not a number`},
	{"x,y,r|1,2,3|#N/A,2,3", Options{}, `x "#N/A"`},
	{"lon,lat,r|deg,deg,km|1,2,3", Options{}, "earth 0{1 2 0 3000} "},
	{"lon,lat,r|,,[mi]|1,2,1", Options{SkipBad: true}, "earth 0{1 2 0 1609.344} "},
	{"lon,lat,r|°,°,chains|1,2,3", Options{SkipBad: true}, "name it with --range-unit"},
	{"lon,lat,r (m)|°,°,km|1,2,3", Options{}, "name it with --range-unit"},
	{"lon,lat,r|rad,rad,m|1,1,3", Options{}, "is in radians"},
	{"lon;lat;r|Länge;Breite;Reichweite (km)|1;2;3", Options{}, "earth 0{1 2 0 3000} f: line 2 has only words"},
	{"x,y,r|-,-,-|1,2,3", Options{}, "plane 0{1 2 0 3} "},
	{"x,y,r|N/A,N/A,N/A|1,2,3", Options{}, `line 2: x "N/A"`},
	{"x,y,r|1,2,3|x,y,r|4,5,6", Options{}, "line 3: the row repeats the header"},
	{"x,y,r|1,2,3|y,x,r|4,5,6", Options{SkipBad: true}, "line 3: the row is the header of another table"},
	{"id,x,y,r|a,1,2,3|b,4,5,6|Total,5,7,9", Options{}, "line 4: the row holds the totals"},
	{"id,x,y,r|a,1,2,3|b,4,5,6|Total,2,7,9", Options{}, "Total{2 7 0 9}"},
	{"1,1,1|2,2,1|3,3,1|4,4,1|10,10,4", Options{}, "line 5 is the sum of all the others"},

	// Names.
	{"Lat.,Longitude_WGS84,Max Range (km),Country ID|2,1,3,9", Options{}, "earth 0{1 2 0 3000} "},
	{"POINT_X,yCoord,coverageRadius|1,2,3", Options{}, "plane 0{1 2 0 3} "},
	{"lat,lon,lat_error,x_error,y_error,RANGEKM|2,1,9,9,9,3", Options{}, "earth 0{1 2 0 3000} "},
	{"long name,long,lat,range,range type|a,1,2,3,b", Options{}, "earth 0{1 2 0 3} "},
	{"x,y,range,max_range|1,2,3,4", Options{SkipBad: true}, "--range 3 or --range 4"},
	{"lat_from,lat_to,lon,r|1,2,3,4", Options{}, "--lat 1 or --lat 2"},
	{"Lat,Lat Min,Lon,Lon Min,r|52,30,4,15,9", Options{}, "seems to go on in"},
	{"lat,ns,lon,r|1,N,2,3|1,S,2,3", Options{}, "seems to hold the hemisphere"},

	// Numbers and units.
	{"x,y,r|0.5,1,\"1,234\"", Options{SkipBad: true}, "--decimal point or --decimal comma"},
	{"x,y,r|0.5,1,\"1,234\"", Options{Decimal: "point"}, "plane 0{0.5 1 0 1234} "},
	{"x,y,r|0.5,1,\"1,234\"", Options{Decimal: "comma"}, "plane 0{0.5 1 0 1.234} "},
	{"x;y;r|0,5;1;1,234", Options{}, "plane 0{0.5 1 0 1.234} "},
	{"x;y;r|0,5;1;1.234", Options{}, "--decimal"},
	{"x;y;r|0,5;1;1.234", Options{Decimal: "comma"}, "plane 0{0.5 1 0 1234} "},
	{"x;y;r|0,5;1 000;1.234,5", Options{}, "plane 0{0.5 1000 0 1234.5} "},
	{"lon;lat;r|4,901;52,370;9", Options{}, "earth 0{4.901 52.37 0 9} "},
	{"lon;lat;r|4.9;52.3;1,5 km", Options{}, "earth 0{4.9 52.3 0 1500} "},
	{"x;y;r|" + strings.Repeat("1;1;1.234|", 1500) + "1;1;1,5", Options{SkipBad: true}, "line 1502: r \"1,5\" could have"},
	{"x,y,r", Options{Decimal: "dot"}, "use point or comma"},
	{"x,y", Options{FixedRange: "1,500m"}, "could have a decimal mark"},
	{"lon,lat,r|1,2,1.1 km|1,2,500m|1,2,0", Options{}, "earth 0{1 2 0 1100} 1{1 2 0 500} 2{1 2 0 0} "},
	{"lon,lat,r|1,2,1.1 km|1,2,2", Options{}, "give theirs with --range-unit"},
	{"lon,lat,r|1,2,500 m|1,2,2", Options{RangeUnit: "km", RangeScale: 2}, "earth 0{1 2 0 1000} 1{1 2 0 4000} "},
	{"lon,lat,r_km|1,2,2", Options{RangeUnit: "m"}, `earth 0{1 2 0 2} f: "r_km" suggests km`},
	{"lon,lat,range (100 m)|1,2,2", Options{}, "is not clear"},
	{"x,y,r_km|1,2,3", Options{RangeUnit: "none"}, "plane 0{1 2 0 3} "},
	{"x (km),y (km),r (m)|1,2,300", Options{}, "plane 0{1 2 0 0.3} "},
	{"x (km),y (m),r|1,2,3", Options{}, "convert one of them"},
	{"lon,lat,r,h (ft)|1,2,3,10", Options{Z: "4"}, "earth 0{1 2 3.048 3} "},
	{"lat,lon,r|33°51'36\"S,151\xb012'E,9", Options{}, "earth 0{151.2 -33.86 0 9} "},
	{"lon,lat,r|33°S,15°E,9", Options{}, "use --lon 2 --lat 1"},
	{"33°S,15°E,9", Options{}, "earth 0{15 -33 0 9} "},
	{"x,y,r|33°S,15°E,9", Options{}, "name them with --lon 2 --lat 1"},
	{"lon,lat,r|30,120,1|30,89,1|31,100,1", Options{SkipBad: true}, "the others may be swapped too"},
	{"lon,lat,r|30,120,1|30,89,1", Options{SkipBad: true}, "earth 1{30 89 0 1} "},

	{"lon,lat,r,unit|1,2,3,km", Options{}, "confirm it with --range-unit"},
	{"lon,lat,r,unit|1,2,3,km", Options{RangeUnit: "km"}, "earth 0{1 2 0 3000} "},
	{"lon,lat,r,unit|1,2,3,km|1,2,3,m", Options{RangeUnit: "km"}, "different units"},
	{"# ranges in miles|lon,lat,r|1,2,3", Options{}, "add --range-unit mi"},
	{"x,y,r,note|1,2,3,|1,5,2,3,|4,5,6,", Options{}, "line 3: expected 4 fields and found 5"},

	// Encodings.
	{"id,x,y,r|m\xe4st,0,0,1", Options{}, "plane mäst{0 0 0 1} f: the id on line 2"},
	{"id,x,y,r|\xc0,0,0,1", Options{Encoding: "cp1251"}, "plane А{0 0 0 1} "},
	{"x,y,r", Options{Encoding: "runes"}, "not a known encoding"},

	// Points.
	{"WKT,r|POINT (4.5 52),900|POINT (4.6 52),900", Options{}, "earth 0{4.5 52 0 900} 1{4.6 52 0 900} f: the points were read as longitude"},
	{"WKT|POINT (4.5 52)|POINT (4.6 52)", Options{FixedRange: "1km"}, "earth 0{4.5 52 0 1000} 1{4.6 52 0 1000}"},
	{"WKT,r|POINT (0 0),1|POINT (1 0),1", Options{}, "--crs lonlat or --crs plane"},
	{"WKT,r (m)|POINT (0 0),10|POINT (40 30),10", Options{}, "--crs lonlat or --crs plane"},
	{"where,r|POINT Z (0 0 7),1", Options{CRS: "plane", Z: "where"}, "plane 0{0 0 7 1} "},
	{"WKT,r|POINT (0 0),1", Options{Z: "WKT"}, "no third coordinate"},
	{"WKT,r|POINT (400000 5000000),1", Options{}, "confirm that with --crs plane"},
	{"WKT,r|POINT (35 139),1", Options{}, "are swapped"},
	{"WKT,r|POINT (1 2),1|POINT (1 3),1|POINT (500 500),1", Options{SkipBad: true}, "use --crs plane"},
	{"geom,r|SRID=3857;POINT(0 1),1|SRID=4326;POINT(0 1),1", Options{SkipBad: true}, "another coordinate system"},
	{"geom,r|0101000020E6100000000000000000F03F0000000000000040,3", Options{}, "earth 0{1 2 0 3} "},
	{"WKT,r|POINT (1 2),1|\"LINESTRING (1 2,3 4)\",1", Options{}, "is not a single point"},
	{"a,b,r|POINT (1 2),POINT (3 4),1", Options{}, "--geometry 1 or --geometry 2"},
	{"a,b,r|POINT (1 2),POINT (3 4),1", Options{Geometry: "b"}, "earth 0{3 4 0 1} "},
	{"x,y,r|20037508.342789244,0,1", Options{CRS: "EPSG:3857"}, "earth 0{180 0 0 1} "},
	{"x,y,r|1,2,3", Options{CRS: "lonlat"}, "earth 0{1 2 0 3} "},
	{"x,y,range_mi|1,2,1", Options{CRS: "EPSG:2222"}, "plane 0{1 2 0 5280} "},
	{"x,y,r", Options{CRS: "EPSG:4978"}, "is not a system that is known"},
}

// randomSites have coordinates that fit degrees, and ids made of these pieces.
func randomSites(rng *rand.Rand, n int, pieces ...string) (sites []earshot.Site, ids []string) {
	for i := range n {
		sites = append(sites, earshot.Site{X: rng.Float64()*360 - 180, Y: float64(rng.IntN(1800)-900) / 10, Range: float64(rng.IntN(1e6)) / 100})
		ids = append(ids, pieces[rng.IntN(len(pieces))]+strconv.Itoa(i)+"n"+pieces[rng.IntN(len(pieces))])
	}
	return sites, ids
}

func expectSites(t *testing.T, data []byte, opts Options, sites []earshot.Site, ids []string) {
	t.Helper()
	got, err := Read(t.Context(), bytes.NewReader(data), "f", opts)
	if err != nil {
		t.Fatalf("%.400q: %v", data, err)
	}
	if !slices.Equal(got.Sites, sites) {
		t.Fatalf("%.400q: got %.200s, want %.200s", data, fmt.Sprint(got.Sites), fmt.Sprint(sites))
	}
	for i, id := range ids {
		if got.IDs.At(i) != id {
			t.Fatalf("%.400q: site %d has id %q, want %q", data, i, got.IDs.At(i), id)
		}
	}
}

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// TestDialectsRoundTrip saves sites with every mix of separator, line end,
// decimal mark, title, column order and encoding.
func TestDialectsRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 1500 {
		sites, ids := randomSites(rng, 1+rng.IntN(8), "", "00", "é", "a b", ",", ";", `"`, "|", "#", " 1 2 3 4")
		separator, end := pick(rng, ",", ";", "\t", "|", " ", "   "), pick(rng, "\n", "\r\n", "\r")
		mark, order, quoteAll, tail := pick(rng, ".", ","), rng.Perm(4), rng.IntN(4) == 0, pick(rng, "", separator)
		var text strings.Builder
		write := func(cells ...string) {
			var row []string
			for _, column := range order {
				cell := cells[column]
				if quoteAll || strings.ContainsAny(cell, separator+`"`) {
					cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
				}
				row = append(row, cell)
			}
			text.WriteString(strings.Join(row, separator) + tail + end + pick(rng, "", "", "", end))
		}
		text.WriteString(pick(rng, "", "Masts of 2024"+end, "# lon, lat; range"+end+end, "sep="+separator[:1]+end))
		write(pick(rng, "id", "ID"), pick(rng, "lon", "Longitude_WGS84"), pick(rng, "LAT", "Lat."), pick(rng, "range", "Max Range (m)"))
		if rng.IntN(4) == 0 {
			write("name", "deg", "deg", "m")
		}
		number := func(f float64) string { return strings.Replace(strconv.FormatFloat(f, 'f', -1, 64), ".", mark, 1) }
		for i, s := range sites {
			write(ids[i], number(s.X), number(s.Y), number(s.Range)+pick(rng, "", "", " m"))
		}
		data, err := pick(rng, encoding.Nop, unicode.UTF8BOM, encoding.Encoding(charmap.Windows1252),
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)).NewEncoder().Bytes([]byte(text.String()))
		if err != nil {
			t.Fatal(err)
		}
		expectSites(t, data, Options{}, sites, ids)
	}
}

func TestLayoutAndNotes(t *testing.T) {
	r, err := Read(t.Context(), strings.NewReader("Masts\n\nof 2024\nx_km,y_km,r\n1,2,300 m\n"), "f", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if want := (Layout{X: "x_km", Y: "y_km", Range: "r", RangeUnit: "m", CoordinateUnit: "km"}); r.Layout != want {
		t.Errorf("got %+v, want %+v", r.Layout, want)
	}
	if want := []string{"f: took lines 1 to 3 for a title"}; !slices.Equal(r.Notes, want) {
		t.Errorf("got %q, want %q", r.Notes, want)
	}
}
