package sitefile

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
)

const (
	alps     = "earth 0{8.1 47.1 0 900} "
	south    = "earth 0{-8.1 -47.105 0 900} "
	twoPoint = "plane a{1 2 0 3} b c{4 5 0 6} "
)

var fixed = Options{FixedRange: "900"}

func TestWaysToWriteAPosition(t *testing.T) {
	for _, e := range []example{
		// In one cell.
		{`at;r|{"lat": "47.1", "lng": 8.1, "accuracy": 5};900`, Options{}, alps},
		{`name,at|a,"{'type': 'Point', 'coordinates': (8.1, 47.1)}"`, fixed, alps},
		{`at;n|{"type":"Point","crs":{"type":"name","properties":{"name":"EPSG:27700"}},"coordinates":[8.1,47.1]};a`, fixed, "plane 0{8.1 47.1 0 900} "},
		{"at;n|Lat: 47,105 S Lon: 8,1 W;a", Options{FixedRange: "900"}, south},
		{"at;n|lat=47.1&lon=8.1;a", fixed, alps},
		{"at;n|geo:47.1,8.1;a", fixed, alps},
		{"at|8.1W, 47.105S|", Options{FixedRange: "900", Separator: ";"}, south},
		{"at\tr|S47 06.300 W008 06.000\t900", Options{}, south},
		{"at,r|470618S0080600W,900", Options{}, south},
		{"at;r|47°06'18\"S 8°06'W;900", Options{}, south},
		{"LatLng;r|(47.1, 8.1);900", Options{}, alps},
		{"n,Lat/Long,r|a,47.1 / 8.1,900", Options{}, alps},
		{"lon/lat;r|8,1 47,1;900", Options{}, alps},
		{"at;r|47.1, 120;900", Options{}, "earth 0{120 47.1 0 900} "},
		{"at;r|120, 47.1;900", Options{}, "earth 0{120 47.1 0 900} "},
		{"at;r|47.1, 8.1;900", Options{}, "can be in either order"},
		{"at;r|47.1, 8.1;900", Options{CRS: "EPSG:4326"}, "can be in either order"},
		{"at;r|47.1, 8.1;900", Options{CRS: "latlon"}, alps},
		{"at;lat;lon;r|47.1, 8.1;47.1;8.1;900", Options{Geometry: "at"}, alps},
		{"at;r|[400000, 5000000];900", Options{}, "confirm that with --crs plane"},
		{"at;r|POINT (8.1 47.1);900|47.1, 8.1;900", Options{}, "does not show which number is which"},
		{"at;r|47.1N 8.1N;900|47.1N 8.1E;900", Options{}, "is not a single point"},
		{"[{\"lonlat\": [|\t8.1,|\t47.1|]}]", fixed, alps},
		{"at;n|\"{|\t'lat': 47.1,|\t'lon': 8.1|}\";a", fixed, alps},
		{"n,at|a,\"1 Mill Lane|Northby 12|(47.1, 8.1)\"", Options{FixedRange: "900", CRS: "latlon"}, alps},
		{"n,at|a,\"(47.2, 8.2)|(47.1, 8.1)\"", Options{FixedRange: "900", CRS: "latlon", Geometry: "at"}, "is not a single point"},
		{"Coordinates|47.1N 8.1E", fixed, alps},
		{"id,town,at|a,b,|c,d,unknown|e,f,\"{'lon': 8.1, 'lat': 47.1}\"", Options{FixedRange: "900", SkipBad: true}, "earth e{8.1 47.1 0 900} "},
		{"Masts;;|id;town;at|a;b;|e;f;POINT (8.1 47.1)", fixed, `line 3: at "" is empty`},
		{"## at;id;r|47.1N 8.1E;a;900", Options{}, "earth a{8.1 47.1 0 900} "},
		{"x,y,r,channels|1,2,3,\"1, 6\"", Options{}, "plane 0{1 2 0 3} "},

		// Dotted and packed.
		{"lat,lon|S047.06.18.000,W008.06.00.000", fixed, south},
		{"lat,lon|-47.06.18,-8.06.00", fixed, south},
		{"lat,lon|47.1,8.1|47.1,12.05.24", fixed, "is not a number"},
		{"lat,lon|S470618,W0080600", fixed, south},
		{"lat,lon|4706.300S,00806.000W", fixed, south},
		{"lat,lon|47061800S,008060000W", fixed, south},
		{"lat,lon|4706N,00806E", fixed, alps},
		{"lat,lon|470618N,10600E", fixed, "a leading zero may be lost"},
		{"lat,lon|476018N,0080600E", fixed, "60 or more"},
		{"lat,lon|N47x06,E8x06|N47x07,E8x07", fixed, `line 2: lat "N47x06" is not a number`},
		{"lat,lon|-470618,-80600", fixed, "say so in the header"},
		{"lat (DMS),lon (DMS)|-470618,-80600", fixed, south},
		{"lat (ddmm),lon (ddmm)|-4706.3,-806", fixed, south},
		{"lat (DMS),lon (DMS)|47.1,8.1", fixed, alps},

		{"lat;lon|47S06'18\";08W06'00\"", fixed, south},
		{"lat;lon|47N06';8E06'", fixed, alps},

		// Spread over columns.
		{"lat_deg,lat_min,lon_deg,lon_min|47,6,8,6", fixed, "lon_deg seems to go on in lon_min; join"},
		{"DG_LAT,MN_LAT,DG_LON,MN_LON|47,6,8,6", Options{FixedRange: "900", Lat: "1", Lon: "3"}, "only its whole degrees were read"},
		{"Lat,Min,Long,Min|47,6.3,8,6", fixed, "Lat seems to go on in Min"},
		{"lat,lon,min_range|47,8,50", Options{}, "earth 0{8 47 0 50} "},
		{"lat,lon,range (m)|47,8,50", Options{}, "earth 0{8 47 0 50} "},
		{"lat,lon,min|47.1,8.1,5", fixed, alps},

		// Scaled.
		{"lat,lon|-471050000,-81000000", Options{FixedRange: "900", PositionScale: 1e-7}, south},
		{"at;n|{lat: 471000000, lon: 81000000};a", Options{FixedRange: "900", PositionScale: 1e-7}, alps},
		{"x,y,z,r|11,7,5,3", Options{PositionScale: 0.1, Z: "z"}, "plane 0{1.1 0.7 5 3} "},
		{"latE7,lonE7|47000000,81000000", fixed, "--position-scale 1e-7"},
		{"lat,lon|0,0|471000000,81000000|471050000,81000000", Options{FixedRange: "900", SkipBad: true}, "line 3: lat"},
		{"lat,lon|999,999|999,999|47.1,8.1", Options{FixedRange: "900", SkipBad: true}, "earth 2{8.1 47.1 0 900} "},
		{"lat;lon|47.123.456;8.123.456|4.712.345;8.123.456", fixed, "lost their decimal points"},
		{"lat;lon|47.123.456;8.123.456|4.712.345;8.123.456", Options{FixedRange: "900", PositionScale: 1e-6}, "no one scale fits"},
		{"x,y,r", Options{PositionScale: -1}, "use a positive number"},

		// Units and systems.
		{"lon,lat,MAXRANGEFT|1,2,1000", Options{Range: "3"}, "earth 0{1 2 0 304.8} "},
		{"lon,lat,RADIUS_FEE|1,2,1000", Options{}, "earth 0{1 2 0 304.8} "},
		{"lon,lat,Range_Kilo|1,2,3", Options{}, "earth 0{1 2 0 3000} "},
		{"lon,lat,range_fee|1,2,3", Options{}, "earth 0{1 2 0 3} "},
		{"0,0,1|1000,0,1", fixed, "plane 0{0 0 0 900} 1{1000 0 0 900} "},
		{"x,y,r|1 km,500 m,3", Options{}, "plane 0{1 0.5 0 3} "},
		{"x,y,r|1 km,1 km,3|500,0,3", Options{}, "has no unit"},
		{"lon,lat,h,r|1,2,10 ft,3|1,2,0,3", Options{Z: "h"}, "earth 0{1 2 3.048 3} 1{1 2 0 3} "},
		{"x,y,h,r|1,2,10,3", Options{Z: "h", CRS: "EPSG:27700+8228"}, "plane 0{1 2 3.048 3} "},
		{"lon,lat,r,unit|" + strings.Repeat("1,2,3,m|", 1100) + "1,2,3,km", Options{SkipBad: true}, "line 1102: unit \"km\" gives the ranges different units"},
		{"lon,lat,r,unit|1,2,3,m|1,2,3,km", Options{Where: []string{"unit=km"}, RangeUnit: "km"}, "earth 1{1 2 0 3000} "},
		{"x,y,r|900000,5200000,9", Options{CRS: "EPSG:4087"}, "off by up to 46%"},
		{"x,y,r|900000,5200000,9", Options{CRS: "ESRI:54009"}, "maps of the world"},
		{"x,y,r|4200000,2700000,9", Options{CRS: "EPSG:3035"}, "plane 0{4.2e+06 2.7e+06 0 9} "},
		{"x,y,r|500000,6800000,9", Options{}, "plane 0{500000 6.8e+06 0 9} "},
		{"X,Y,OBJECTID,r|500000,6800000,1,9", Options{}, "may be Web Mercator"},
		{"x,y,z,r|1,2,-3.4028235e38,3|1,2,5,3", Options{Z: "z"}, "line 2 is -3.402823e+38, which usually means no data"},
		{"lon,lat,z (ft),r|1,2,5,3|1,2,-32768,3", Options{Z: "3"}, "line 3 is -32768"},
		{"x,y,r|1,2,3|1,3,3.4028235e38", Options{}, "range on line 3 is 3.4028235e+38, which usually means no data"},
		{"lon,lat,range_km|1,2,9999|1,2.01,5|1,2.02,9999", Options{RangeScale: 0.5}, "line 2 is 9999, which usually means no data (2 of 3"},
		{"x,y,r|1,2,9999|1,3,9500", Options{}, "plane 0{1 2 0 9999} 1{1 3 0 9500} "},
		{"x,y,z,r|1,2,9999,3|1,2,9500,3", Options{Z: "z"}, "plane 0{1 2 9999 3} 1{1 2 9500 3} "},
	} {
		expect(t, e.text, outcome(e.text, e.opts), e.want)
	}
}

func TestShortRows(t *testing.T) {
	for text, want := range map[string]string{
		"name;lat;lon;r;a b;c d|Old Barn;47.1;8.1;900|New Barn;47.1;8.1;900": "earth 0{8.1 47.1 0 900} 1{8.1 47.1 0 900} f: read 2 short rows",
		"x y r note|1 2 3 roof|4 5 6":                                        "read 1 short row",
		"x y r height|1 2 3 4|4 5 6":                                         "line 3: expected 4 fields and found 3",
		"x,y,note,r|1,2,a,3|4,5,6":                                           "line 3: expected 4 fields and found 3",
		"name,lat,lon,r,height|a,47.1,8.1,900,10|47.1,8.1,90,10":             "line 3: expected 5 fields and found 4",
		"lat,lon,r,height,note|47.1,8.1,900,10,roof|47.1,8.1,10,roof":        "line 3: expected 5 fields and found 4",
	} {
		expect(t, text, outcome(text, Options{}), want)
	}
}

func TestDrawnTables(t *testing.T) {
	for _, text := range []string{
		"+----+---+---+---+\n| id | x | y | r |\n+----+---+---+---+\n| a  | 1 | 2 | 3 |\n+----+---+---+---+\n| b c | 4 | 5 | 6 |\n+----+---+---+---+\n2 rows in set (0.00 sec)\n",
		" id | x | y | r \r\n----+---+---+---\r\n a  | 1 | 2 | 3\r\n b c | 4 | 5 | 6\r\n(2 rows)\r\n",
		"| id | x | y | r |\n|:---|--:|--:|--:|\n| a | 1 | 2 | 3 |\n| b c | 4 | 5 | 6 |\n",
		"┏━━━━┳━━━┳━━━┳━━━┓\n┃ id ┃ x ┃ y ┃ r ┃\n┡━━━━╇━━━╇━━━╇━━━┩\n│ a  │ 1 │ 2 │ 3 │\n│ b c │ 4 │ 5 │ 6 │\n└────┴───┴───┴───┘\n",
		"shape: (2, 5)\n┌───┐\n│ id ┆ x ┆ y ┆ r ┆ n │\n│ --- ┆ --- ┆ --- ┆ --- ┆ --- │\n│ str ┆ f64 ┆ f64 ┆ i64 ┆ str │\n╞═══╡\n│ a ┆ 1 ┆ 2 ┆ 3 ┆ \"p|q, │\n│ b c ┆ 4 ┆ 5 ┆ 6 ┆   │\n└───┘",
		"┌───┐\n│ id │ x │ y │ r │\n│ varchar │ double │ double │ int32 │\n├───┤\n│ a │ 1 │ 2 │ 3 │\n│ b c │ 4 │ 5 │ 6 │\n├───┤\n│ 2 rows    4 columns │\n└───┘",
		"id,x,y,r,note\na,1,2,3,p │ q\nb c,4,5,6,---- | ----\n",
		"╔═══════╗\n║ Masts ║\n╚═══════╝\nid,x,y,r\na,1,2,3\nb c,4,5,6\n",
	} {
		expect(t, text, outcomeOf([]byte(text), Options{}), twoPoint)
	}
}

// The rows that are kept, with their numbers, are those that a plain loop picks.
func TestWhereKeepsRowsAndTheirNumbers(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	var sites []earshot.Site
	var ids []string
	text, skipped := []byte("radio,x,y,r,band\n"), 0
	for row := range 40_000 {
		radio, band, r := pick(rng, "LTE", " LTE ", "NR", "GSM", ""), pick(rng, "2", "2.0", "20", "02"), pick(rng, 1, 1, 1, -1)
		text = fmt.Appendf(text, "%s,%d,0,%d,%s\n%s", radio, row, r, band, pick(rng, "", "", "# a comment\n"))
		if wanted := radio != "GSM" && radio != "" && (band == "2" || band == "2.0"); wanted && r < 0 {
			skipped++
		} else if wanted {
			sites, ids = append(sites, earshot.Site{X: float64(row), Range: 1}), append(ids, fmt.Sprint(row))
		}
	}
	opts := Options{Where: []string{"radio=LTE", "Band=2", "1=NR"}, SkipBad: true}
	expectSites(t, text, opts, sites, ids)
	got, _ := Read(t.Context(), strings.NewReader(string(text)), "f", opts)
	if got.Skipped != skipped {
		t.Errorf("skipped %d rows, want %d", got.Skipped, skipped)
	}
	for row := range 2000 {
		if site, ok := got.IDs.Find(fmt.Append(nil, row)); ok != slices.Contains(ids[:2000], fmt.Sprint(row)) || ok && sites[site].X != float64(row) {
			t.Fatalf("row %d is found as site %d, %v", row, site, ok)
		}
	}
	last := got.SkippedRows[maxSkippedRows-1]
	row := strings.Split(strings.Split(string(text), "\n")[last.Line-1], ",")[1]
	expect(t, row, got.IDs.NotFound(row).Error(), fmt.Sprintf("its row was skipped (f, line %d:", last.Line))

	only := Options{Where: []string{"k=a"}, SkipBad: true}
	expect(t, "a second table", outcome("x,y,r,k|1,2,3,a|y,x,r,k|1,2,3,a", only), "header of another table")
	only.SkipBad = false
	expect(t, "slipped cells", outcome("x,y,r,k|1,2,3,a|1,5,2,3,a", only), "expected 4 fields and found 5")
}

func TestIDsExplainThemselves(t *testing.T) {
	read := func(text string, opts Options) *IDs {
		got, err := Read(t.Context(), strings.NewReader(strings.ReplaceAll(text, "|", "\n")), "f", opts)
		if err != nil {
			t.Fatal(err)
		}
		return got.IDs
	}
	named := read("id,x,y,r|Harbour,0,0,1|mast-1,0,0,1|mast-2,0,0,1|6.0,0,0,1", Options{})
	for id, want := range map[string]string{
		"harbour": `the closest is "Harbour"`, "mast3": `the closest are "mast-1", "mast-2"`, "6": `the closest is "6.0"`, "zz": `where the first is "Harbour"`,
	} {
		expect(t, id, named.NotFound(id).Error(), want)
	}
	const fromOne = "x,y,r,Site No.|0,0,1,1|0,0,1,2|0,0,1,3"
	for _, c := range []struct {
		ids  *IDs
		id   string
		want bool
	}{
		{read(fromOne, Options{}), "2", true}, {read(fromOne, Options{}), "", true}, {read(fromOne, Options{}), "0", false},
		{read(fromOne, Options{RowIDs: true}), "2", false}, {read("node,x,y,r|0,0,0,1|1,0,0,1", Options{}), "1", false},
		{read("x,y,r,floors|0,0,1,1|0,0,1,2", Options{}), "1", false}, {named, "1", false},
	} {
		if got := c.ids.Doubt(c.id); (got != "") != c.want {
			t.Errorf("%v, %q: got %q", c.ids.origin.first, c.id, got)
		}
	}
}

func TestReadPoints(t *testing.T) {
	for _, c := range []struct{ text, weight, want string }{
		{"id,lon,lat,range|a,1,2,x|a,3,4,y", "", "[{1 2 0} {3 4 0}] [] []"},
		{"x;y;people (km)|1;2;1,5|300;4;0", "people (km)", "[{1 2 0} {300 4 0}] [1.5 0] []"},
		{"1,2,900|3,4,900", "3", "[{1 2 0} {3 4 0}] [900 900] []"},
		{"x,y,w|1,2,-1", "w", `line 2: w "-1" is negative`},
		{"x,y,w|1,2,5 m", "w", "is not a number"},
		{"x,y,w|1,2,5", "v", `--weight "v" matches no column`},
	} {
		got, err := ReadPoints(t.Context(), strings.NewReader(strings.ReplaceAll(c.text, "|", "\n")), "f", c.weight, Options{})
		if err != nil {
			expect(t, c.text, err.Error(), c.want)
		} else {
			expect(t, c.text, fmt.Sprint(got.Points, got.Weights, got.Warnings), c.want)
		}
	}
}

func TestSharedMastsDoNotHideAMissingUnit(t *testing.T) {
	for _, e := range []struct {
		perMast int
		spacing float64 // degrees
		unit    string
		warns   bool
	}{{3, 0.3, "", true}, {3, 0.3, "m", false}, {3, 0.3, "km", false}, {3, 0.01, "", false}, {8, 0.3, "", false}} {
		text := "lon,lat,range\n"
		for i := range 100 * e.perMast {
			text += fmt.Sprintf("%f,%f,40\n", 8+float64(i%10)*e.spacing, 47+float64(i/10%10)*e.spacing+float64(i/100)*1e-4)
		}
		r, err := Read(t.Context(), strings.NewReader(text), "f", Options{RangeUnit: e.unit})
		if err != nil {
			t.Fatal(err)
		}
		if strings.Contains(strings.Join(r.Warnings, ""), "far out of range") != e.warns {
			t.Errorf("%+v: got %q", e, r.Warnings)
		}
	}
}
