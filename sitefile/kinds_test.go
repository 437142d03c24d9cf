package sitefile

import (
	"strings"
	"testing"
)

func TestColumnsThatAreNoRivals(t *testing.T) {
	for _, e := range []example{
		{"x,y,lon,lat,r|,,8.1,47.1,900|,,8.1,47.1,900", Options{}, "earth 0{8.1 47.1 0 900} 1{8.1 47.1 0 900} "},
		{"x,y,range,radius|1,2,,3|4,5,,6", Options{}, "plane 0{1 2 0 3} 1{4 5 0 6} "},
		{"x,y,range,radius|1,2,3,3|4,5,6,6", Options{}, "plane 0{1 2 0 3} 1{4 5 0 6} "},
		{"x,y,range,radius|1,2,3,3|4,5,3,3", Options{}, "could be the range column"},
		{"lon,lat,lat_error,r|1,,5,3|4,,5,6", Options{}, `lat "" is empty`},
		{"a,b,c|1,2,3", Options{Lon: "e", Lat: "f"}, `--lat "f" matches no column`},

		{"Nombre;Latitud;Longitud|a;47,1;8,1", fixed, alps},
		{"Szerokość_geograficzna,Długość_geograficzna|47.1,8.1", fixed, alps},
		{"№,Широта (WGS-84),Долгота (WGS-84)|1,47.1,8.1", fixed, alps},
		{"站点经度,站点纬度|8.1,47.1", fixed, alps},
		{"अक्षांश,देशांतर|47.1,8.1", fixed, alps},
		{"x,y,latitud,longitud,r|1,2,47.1,8.1,3", Options{}, "plane 0{1 2 0 3} "},
		{"lat_dd,lon_dd,longitud|47.1,8.1,30", fixed, alps},
		{"latitud,longitud,at|1,2,47.1N 8.1E", fixed, alps},
		{"lat,longitudinal_speed|47.1,8.1", fixed, "found no lon column"},
		{"Breite,Länge|3,4", fixed, "found no coordinates"},
	} {
		expect(t, e.text, outcome(e.text, e.opts), e.want)
	}
}

func TestLateRowsShowARival(t *testing.T) {
	for _, c := range []struct{ header, first, last, want string }{
		{"x,y,range,radius", "1,2,,3", "1,2,9,3", "use --range range; if not, use --range radius"},
		{"lat,lon,latitude,r", "1,2,1,3", "0,2,1,3", "use --lat latitude; if not, use --lat lat"},
		{"id,x,y,r", ",1,2,3", "7,1,2,3", "use --id id; if not, use --row-ids"},
		{"x,y,lon,lat,r", ",,1,2,3", "4,5,1,2,3", "could be the x column"},
		{"x,y,lon,lat,r", "1,2,,,3", "1,2,4,5,3", "could be the lon column"},
		{"x,y,range,radius", "1,2,,3", "4,5,6,6", "1200{4 5 0 6}"},
		{"lat,lon,tilt_x,tilt_y,r", ",,1,2,3", "47,8,1,2,3", "earth 1200{8 47 0 3}"},
	} {
		text := c.header + "|" + strings.Repeat(c.first+"|", 1200) + c.last
		if got := outcome(text, Options{SkipBad: true}); !strings.Contains(got, c.want) {
			t.Errorf("%s: %.300s", c.header, got)
		}
	}
}

func TestTextThatHidesItsTable(t *testing.T) {
	for _, e := range []example{
		{"id   x y r|---- - - -|a    1 2 3|b c  4 5 6", Options{}, twoPoint},
		{"Masts||  id  x  y  r|   a  1  2  3| b c  4  5  6", Options{}, twoPoint},
		{"id    n  x y r|----- -- - - -|é ü   77 1 2 3|ö ä      4 5 6", Options{}, "plane é ü{1 2 0 3} ö ä{4 5 0 6} "},
		{"key  a b c|---- - - -|a    1 2 3|b c  4 5 6", Options{ID: "1", X: "2", Y: "3", Range: "4"}, twoPoint},
		{"id x y r|-- - - -|a  1 2 3|long 4 5 6", Options{}, "plane a{1 2 0 3} long{4 5 0 6} "},
		{"id x y r|-- - - -|a  1 2 3|b    5 6", Options{}, `line 4: x "" is empty`},
		{"id       x   y   r|-------- --- --- ---|a 1 2 3|b 4 5 6", Options{}, "plane a{1 2 0 3} b{4 5 0 6} "},

		{"lat,lon|\u200e47.1\u200b,\u202a8.1\u202c", fixed, alps},
		{"at,r|\ufeffPOINT (8.1 47.1),900 m\u200b", Options{CRS: "lonlat"}, alps},
		{"lat,lon|\u00ad47.1,8.1", fixed, "is not a number"},

		{`/* made|today */ // by hand|[{"lat": 47.1, "lon": 8.1}]`, fixed, alps},
		{`#geom;r|{"type":"Point","coordinates":[8.1,47.1]};900`, Options{}, alps},
		{`// a||// b|[{"lat": 47.1,|"lon" 8.1}]`, fixed, "line 5"},
		{"[{\"id\": \"\xc0\\/b\", \"lat\": 47.1, \"lon\": 8.1}]", fixed, `is not UTF-8, and was read as Windows-1252: "À/b"`},

		{"at|JN47bc|jn47BC25", Options{FixedRange: "900", Geometry: "at"}, "earth 0{8.125 47.104166666666664 0 900} 1{8.104166666666666 47.10625 0 900} "},
		{"at|AA00|RR99", Options{FixedRange: "9e9", Geometry: "at"}, "earth 0{-179 -89.5 0 9e+09} 1{179 89.5 0 9e+09} "},
		{"at|JN47|JN48|SN47", Options{FixedRange: "900", Geometry: "at"}, "is not a Maidenhead locator"},

		{"2|t=0|C 0.0 0.0 0.0|C 1.0 0.0 0.0|2|t=1|C 0.1 0.0 0.0|C 1.1 0.0 0.0", Options{FixedRange: "2", X: "2", Y: "3", Z: "4", SkipBad: true}, "line 5: the row repeats the title"},
		{`1|Lattice="5 0 0 0 5 0 0 0 5"|C 1.0 2.0 3.0`, Options{FixedRange: "2", X: "2", Y: "3", Z: "4"}, "plane 0{1 2 3 2} "},
		{"2|a 1 2 3|b 4 5 6", Options{ID: "1", X: "2", Y: "3", Range: "4"}, "plane a{1 2 0 3} b{4 5 0 6} "},
		{"Masts|id,x,y,r|a,1,2,3|Masts|id,x,y,r|b,4,5,6", Options{SkipBad: true}, "plane a{1 2 0 3} b{4 5 0 6} "},
		{"_atom_site.id,x,y,r|a,1,2,3", Options{}, "plane 0{1 2 0 3} "},
		{"data_x|#|_entry.id 0XXX|", fixed, "a CIF structure"},
		{"title||2 atoms|0.0 9.0 xlo xhi|", fixed, "LAMMPS data"},
		{"lon,lat|8.1,47.1", Options{FixedRange: "900", CRS: "IAU_2015:49900"}, "is not on the Earth"},
		{"lon,lat,r|100,0,900", Options{CRS: "EPSG:4813"}, "earth 0{-153.19228"},
	} {
		expect(t, e.text, outcome(e.text, e.opts), e.want)
	}
}

func TestAdviceKeepsMostRows(t *testing.T) {
	for text, advises := range map[string]bool{
		"x,y,r|1,2,3|4,5,-6":           true,
		"x,y,r|1,2,3|4,5,far|7,8,near": false,
		"x,y,r|1,2,3|4,5,6,7|7,8,9,1":  false,
		"x,y,r|1,2,-3":                 false,
		"x,y,r|1,2,3|,,6|N/A,N/A,6":    true, // these rows were never sites
		"x,y,r|,,6|,,6":                false,
		"x,y,r|" + strings.Repeat("1,2,3|", 60e3) + "4,5,a|4,5,b": true,
	} {
		if got := outcome(text, Options{}); strings.Contains(got, "--skip-bad") != advises || !strings.Contains(got, ", line ") {
			t.Errorf("%.60q: %.200s", text, got)
		}
	}
}

func TestMapCoordinatesAreNotTakenForKilometres(t *testing.T) {
	for text, warns := range map[string]bool{
		"x,y|0,0|3,0|500,0": true,
		"x,y|500000,5500000|500003,5500000|500500,5500000": false,
	} {
		if got := outcome(text, Options{FixedRange: "5km"}); strings.Contains(got, "in km too") != warns {
			t.Errorf("%s: %s", text, got)
		}
	}
}

func TestOnlyEsriAndTopoJSONAreQuantized(t *testing.T) {
	const transform, sites = `"transform":{"scale":[2,2],"translate":[0,0]}`, `[{"x":1,"y":2,"r":3}]`
	for text, want := range map[string]string{
		`{` + transform + `,"nodes":` + sites + `}`:                                                                   "plane 0{1 2 0 3} ",
		`{"features":` + sites + `,` + transform + `}`:                                                                "plane 0{1 2 0 3} ",
		`{` + transform + `,"features":` + sites + `,"spatialReference":{"wkid":32632}}`:                              "quantized",
		`{"type":"Topology",` + transform + `,"objects":{"a":{"geometries":[{"type":"Point","coordinates":[1,2]}]}}}`: "TopoJSON",
	} {
		expect(t, text, outcome(text, Options{}), want)
	}
}
