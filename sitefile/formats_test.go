package sitefile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

func feature(coordinates, properties string) string {
	return `{"type":"Feature","geometry":{"type":"Point","coordinates":[` + coordinates + `]},"properties":{` + properties + `}}`
}

func collection(members string, features ...string) string {
	return `{"type":"FeatureCollection","name":"n","features":[` + strings.Join(features, ",") + `]` + members + `}`
}

func crsMember(name string) string {
	return `,"crs":{"type":"name","properties":{"name":"` + name + `"}}`
}

var (
	plainFeature = feature("1,2", `"r":3`)

	jsonExamples = []example{
		{collection("", plainFeature), Options{}, "earth 0{1 2 0 3} "},
		{collection(""), Options{}, "earth "},
		{"\x1e" + plainFeature + "|\x1e" + feature("4,5,6", `"r":"1000"`), Options{}, "earth 0{1 2 0 3} 1{4 5 0 1000} "},
		{feature("4,5,6", `"r":1`), Options{Z: "geometry"}, "earth 0{4 5 6 1} "},
		{`{"id":18446744073709551615,` + feature("1,2", `"id":"b","r":3`)[1:], Options{}, "earth 18446744073709551615{1 2 0 3} "},
		{`{"id":1,` + feature("1,2", `"id":"b","r":3`)[1:], Options{ID: "properties.id"}, "earth b{1 2 0 3} "},
		{`[{"x":1,"y":2,"r":3,"id":"\u00e9"}]`, Options{}, "plane é{1 2 0 3} "},
		{collection("", feature("1,2", `"name":"a"`), plainFeature), Options{SkipBad: true}, "earth 1{1 2 0 3} "},
		{feature("1,2", `"r":3,"r":4`), Options{}, `feature 1: r "3 and also 4"`},
		{feature("1,2", `"r":1.234`), Options{Decimal: "comma"}, "may be stored as a number"},
		{`{"geometry":null,"properties":{"lon":1,"lat":2,"r":3}}`, Options{}, "earth 0{1 2 0 3} "},
		{strings.Replace(plainFeature, "Point", "Polygon", 1), Options{}, `feature 1: geometry "POLYGON 1 2" is not a single point`},
		{strings.Replace(feature("[1,2]", `"r":3`), "Point", "MultiPoint", 1), Options{}, "earth 0{1 2 0 3} "},
		{strings.Replace(feature("[1,2],[3,4]", `"r":3`), "Point", "MultiPoint", 1), Options{}, "is not a single point"},

		// Properties that repeat the coordinates.
		{feature("1,2", `"Latitude":2.001,"Longitude":1.001,"r":3`), Options{}, "earth 0{1 2 0 3} "},
		{feature("2,1", `"lat":2,"lon":1,"r":3`), Options{}, "the other way round"},
		{feature("2,1", `"lat":2,"lon":1,"r":3`), Options{Lon: "lon", Lat: "lat"}, "earth 0{1 2 0 3} "},
		{collection("", feature("0,0", `"x":0,"y":0,"r":1`), feature("1,0", `"x":1,"y":0,"r":1`)), Options{}, "--crs lonlat or --crs plane"},

		// Coordinate systems.
		{collection("", feature("0,0", `"r":1`), feature("1,0", `"r":1`)), Options{}, "if they are on a plane, use --crs plane"},
		{collection(crsMember("urn:ogc:def:crs:OGC:1.3:CRS84"), plainFeature), Options{}, "earth 0{1 2 0 3} "},
		{collection(crsMember("EPSG:4258"), plainFeature), Options{}, "earth 0{1 2 0 3} "},
		{collection(crsMember("urn:ogc:def:crs:EPSG::32631"), feature("1,2", `"range_km":3`)), Options{}, "plane 0{1 2 0 3000} "},
		{collection(crsMember("EPSG:3857"), feature("-20037508.342789244,0", `"r":3`)), Options{}, "earth 0{-180 0 0 3} "},
		{collection(crsMember("local"), plainFeature), Options{}, "local, is not one that is known"},
		{collection("", feature("400000,0", `"r":3`)), Options{SkipBad: true}, "use --crs plane"},
		{collection(crsMember("EPSG:28992"), strings.Repeat(plainFeature+",", 1100)+plainFeature), Options{}, "confirm it with --crs EPSG:28992"},
		{collection(crsMember("EPSG:28992"), strings.Repeat(feature("900,900", `"r":3`)+",", 1100)+plainFeature), Options{}, "plane 0{900 900 0 3} 1{"},

		{collection("", plainFeature)[:90], Options{SkipBad: true}, "the JSON data is cut off"},
		{"{|\"r\":|NaN}|||", Options{}, "malformed on line 3"},
		{feature("1,2", `"a":`+strings.Repeat("[", 10_001)), Options{}, "nested more than"},
		{`{"type":"x"}`, Options{}, "found no coordinates"},
		{`{"type":"Topology"}`, Options{}, "ogr2ogr"},
		{`{"geometryType":"esriGeometryPoint","features":[]}`, Options{}, "earth "},
	}

	tsplibExamples = []example{
		{"NAME : a|DIMENSION: 2|NODE_COORD_SECTION|1 1e1 2| 2 3 4|EOF", Options{FixedRange: "5"}, "plane 1{10 2 0 5} 2{3 4 0 5} "},
		{"NAME: a|EDGE_WEIGHT_TYPE: GEO|NODE_COORD_SECTION|1 52.30 -4.15", Options{FixedRange: "5"}, "earth 1{-4.25 52.5 0 5} "},
		{"NAME: a|EDGE_WEIGHT_TYPE: EUC_3D|NODE_COORD_SECTION|1 1 2 3|DEMAND_SECTION|1 9", Options{FixedRange: "5", Z: "z"}, "plane 1{1 2 3 5} "},
		{"NAME: a|NODE_COORD_SECTION|1 1 2", Options{}, "--fixed-range"},
		{"NAME: a|NODE_COORD_SECTION|1 1 x", Options{FixedRange: "5"}, `line 3: y "x"`},
		{"NAME: a|DIMENSION: 2|NODE_COORD_SECTION|1 1 2", Options{FixedRange: "5"}, "its DIMENSION is 2"},
		{"NAME: a|EDGE_WEIGHT_SECTION|1 2 3", Options{FixedRange: "5"}, "gives no coordinates"},
	}
)

// TestJSONRoundTrip writes features with encoding/json, which sorts the members,
// so that the collection's type comes last.
func TestJSONRoundTrip(t *testing.T) {
	type object = map[string]any // JSON is untyped
	rng := rand.New(rand.NewPCG(3, 3))
	for round := range 200 {
		sites, ids := randomSites(rng, pick(rng, 1, 3, 20)+3000*(1-min(round, 1)), "", "00", "é", `"`, `\`, "\n", "<", "塔")
		var text bytes.Buffer
		out, inProperties := json.NewEncoder(&text), rng.IntN(2) == 0
		out.SetIndent("", pick(rng, "", " "))
		var features []object
		for i, s := range sites {
			properties := object{"radius": s.Range, "note": object{"features": []string{strings.Repeat("x", rng.IntN(99))}, "radius": 1}}
			f := object{"type": "Feature", "properties": properties, "geometry": object{"type": "Point", "coordinates": []float64{s.X, s.Y}}}
			map[bool]object{true: properties, false: f}[inProperties]["id"] = ids[i]
			features = append(features, f)
		}
		if rng.IntN(2) == 0 {
			out.Encode(object{"type": "FeatureCollection", "features": features, "about": strings.Repeat("x", rng.IntN(99)),
				"crs": object{"type": "name", "properties": object{"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}})
			features = nil
		}
		for _, f := range features {
			out.Encode(f)
		}
		expectSites(t, text.Bytes(), Options{}, sites, ids)
	}
}

func TestTSPLIBRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 50 {
		sites, ids := randomSites(rng, pick(rng, 0, 1, 20, 1500), "")
		text := fmt.Sprintf("NAME%s t\nDIMENSION : %d\nNODE_COORD_SECTION\n", pick(rng, ":", " :"), len(sites))
		for i := range sites {
			sites[i].Range, sites[i].X = 7, sites[i].X*math.Pow10(rng.IntN(60)-30)
			text += fmt.Sprintf(pick(rng, "%s %v %v\n", "  %s\t%v  %v \n\n"), ids[i], sites[i].X, sites[i].Y)
		}
		text = strings.ReplaceAll(text+pick(rng, "", "EOF\n"), "\n", pick(rng, "\n", "\r\n", "\r"))
		expectSites(t, []byte(text), Options{FixedRange: "7"}, sites, ids)
	}
}

func TestCutOffCompressedDataIsAnError(t *testing.T) {
	encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest))
	defer encoder.Close()
	for _, text := range [][]byte{
		randomFile(20), randomFile(30_000),
		[]byte(strings.Repeat(plainFeature+"\n", 2000)),
		[]byte("NAME: a\nNODE_COORD_SECTION\n1 1 2\nEOF\n" + strings.Repeat("\n", 70_000)),
	} {
		opts := Options{SkipBad: true, FixedRange: "1"}
		for _, packed := range [][]byte{compress(text), encoder.EncodeAll(text, nil)} {
			expect(t, "whole", outcomeOf(packed, opts), outcomeOf(text, opts))
			for cut := 1; cut <= len(packed)-4; cut += 1 + cut/2 {
				expect(t, fmt.Sprint(cut, " bytes short"), outcomeOf(packed[:len(packed)-cut], opts), "cut off")
			}
		}
	}
}

func TestOtherFormatsAreNamed(t *testing.T) {
	for start, want := range map[string]string{
		"\xd0\xcf\x11\xe0\xa1\xb1": "ogr2ogr -f CSV sites.csv FILE.xls",
		"<html></html>":            "XML or HTML",
		"\x89PNG\x00\x00\x00":      "binary data",
		"PAR1\x15\x00":             "the Parquet data is cut off",
		"PK\x03\x04":               "cut off or damaged",
	} {
		expect(t, start, outcomeOf([]byte(start), Options{}), want)
	}
}

// endless repeats one byte, and counts how many were taken.
type endless struct {
	c     byte
	taken int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.c
	}
	e.taken += len(p)
	return len(p), nil
}

func TestEndlessValuesAreRefusedEarly(t *testing.T) {
	for _, start := range []string{"x,y,r\n", `{"a":"`, "NAME: a\nNODE_COORD_SECTION\n"} {
		rest := &endless{c: '1'}
		_, err := Read(t.Context(), io.MultiReader(strings.NewReader(start), rest), "f", Options{})
		if expect(t, start, fmt.Sprint(err), "longer than 16 MiB"); rest.taken > 2*stream.MaxRow {
			t.Errorf("%q: read %d bytes", start, rest.taken)
		}
	}
	expect(t, "commas", outcome(strings.Repeat("1,", 100_001), Options{}), "more than 100000 fields")
}
