package table

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"
)

var jsonShapes = []struct{ text, records, want string }{
	// Lists under members.
	{`{"count":2,"results":[{"lat":1},{"lat":"2"}]}`, "", "lat\n1\n2"},
	{`{"links":[{"a":1},{"a":2},{"a":3}],"data":{"nodes":[{"n":1},{"lat":2}]},"more":[{"b":1}]}`, "", "n|lat\n1|\n|2"},
	{`{"center":{"lat":9},"bounds":{"ne":{"lat":8},"sw":{"lat":7}},"lat":6,"results":[{"lat":1}]}`, "", "lat\n1"},
	{`[{"region":"n","sites":[{"lat":1}]},{"sites":[]},{"sites":[{"lat":2}]}]`, "", "lat\n1\n2"},
	{`{"page":1,"results":[{"lat":1}]} {"page":2,"results":[{"lat":2}]}`, "", "lat\n1\n2"},
	{`{"results":[{"lat":1}]} {"lat":2}`, "", "~only a part of the JSON"},
	{`{"errors":[{"a":1}],"results":[{"breite":1},{"breite":2}]}`, "", "breite\n1\n2"},
	{`{"links":[{"a":1},{"a":2}],"nodes":[{"b":1},{"b":2}]}`, "", "~choose one with --records"},
	{`{"center":{"lat":9},"links":[` + strings.Repeat(`{"a":1},`, 150_000) + `{}],"nodes":[{"lat":1}]}`, "", "lat\n1"},
	{`{"masts":[{"lat":1}],"poles":[{"lat":2}]}`, "", `~"masts", "poles" could each hold the records; choose one with --records`},
	{`{"masts":[` + strings.Repeat(`{"lat":1},`, 120_000) + `{"lat":1}],"poles":[{"lat":2}]}`, "", "~could each hold the records"},
	{`{"masts":[{"lat":1}],"poles":[{"lat":2}]}`, "poles", "lat\n2"},
	{`{"a.b":{"c":[{"lat":1}]}}`, ".a.b.c[]", "lat\n1"},
	{`{"masts":[{"lat":1}]}`, "mast", `~matches no list of records (the lists are "masts")`},
	{`{"lat":{"0":1,"1":2},"lon":{"0":1,"1":2}}`, "", "~holds columns"},
	{`{"count":0,"errors":[],"results":[]}`, "", "geometry|range"},
	{`{"at":[1,2],"tags":[]}`, "", "at|tags\n[1,2]|[]"},
	{`{"fields":[{"id":"a"},{"id":"b"}],"records":[[1,2]]}`, "", "~jq -r '.records[] |"},
	{`[[1,2]]`, "", "~jq -r '.[] |"},

	// In other text.
	{"Owner: a\r\nMy info: { }\r\n\r\nNodes in mesh: {\r\n\"!0a\":{\"lat\":1},\"!0b\":{\"lat\":2}}\r\n\r\nPreferences: { }", "", "id|lat\n!0a|1\n!0b|2"},
	{strings.Repeat("My info: { }\nNodes in mesh: {}\nPreferences: { }\n", 2), "", "~more than one Meshtastic report"},
	{`var masts = [{"lat":1}];`, "", "~is JavaScript"},

	// Keys.
	{`{"a":{"lat":1},"remark":{"lat":2}}`, "", "id|lat\na|1\nremark|2"},
	{`{"a":{"lat":1,"id":7},"b":{"lat":2},"version":3,"c":{}}`, "", "id|lat|record.id\na|1|7\nb|2|\nc||"},
	{`{"!0a":{"user":{"n":1},"p":{"lat":1}}}`, "", `id|user|p|user.n|p.lat` + "\n" + `!0a|{"n":1}|{"lat":1}|1|1`},
	{`{"center":{"lat":9},"nodes":{"a":{"lat":1},"b":{"lat":2}}}`, "", "id|lat\na|1\nb|2"},
	{`{"a":{"near":[{"lat":9}],"lat":1},"b":{"lat":2}}`, "", "~\nb||2"},
	{`{"n":{"a":{"lat":1},"b":{"lat":2}},"s":{"c":{"lat":3},"d":{"lat":4}}}`, "", `~"n", "s" could each`},
	{`{"a":{"q":1}}`, ".", "id|q\na|1"},

	// Records that only look like wrappers.
	{`{"lat":1,"near":[{"lat":9}]} {"lat":2}`, "", "lat|near\n1|[{\"lat\":9}]\n2|"},
	{`{"lat":1,"features":[]} {"features":["wifi"],"lat":2}`, "", "lat|features\n1|[]\n2|[\"wifi\"]"},
	{`{"geometry":"a"} {"features":[{"geometry":"b"}]} {"geometry":"c"} {"geometry":"d"}`, "", "geometry\na\nb\nc\nd"},
	{`[{"home":{"lat":1},"work":{"lat":2}}]`, "", "~home.lat|work.lat"},
	{`[{"geometry":{"location":{"lat":1}}}]`, "", "geometry.location.lat\n1"},

	// Services.
	{`[{"type":"Point","coordinates":[1,2]}]`, "", "coordinates|geometry|type\n[1,2]|POINT (1 2)|Point"},
	{`{"osm3s":{},"elements":[{"type":"node","id":1,"lat":5,"tags":{}},{"type":"way","id":2,"center":{"lat":6},"geometry":[{"lat":9}]}]}`, "", "id|lat|tags|type\n1|5|{}|node\n2|6||way"},
	{`{"osm3s":{},"elements":[{"type":"node","lat":5,"tags":{}},{"type":"node","lat":6}]}`, "", "~only the corners of ways"},
	{`{"osm3s":{},"elements":[],"remark":"runtime error: Query timed out"}`, "", "~records may be missing"},
	{`{"fields":[{"name":"r"}],"features":[{"attributes":{"r":3},"geometry":{"x":1,"y":2,"z":null}},{"geometry":{"x":"NaN"}},{"geometry":{"rings":[]}},{"geometry":{"points":[[4,5]]}}]}`,
		"", "r|geometry\n3|POINT (1 2)\n|\n|RINGS EMPTY\n|MULTIPOINT (4 5)"},
	{`{"layers":[{"geometryType":"p","features":[{"attributes":{"r":3},"geometry":{"x":1,"y":2}}]}]}`, "", "r|geometry\n3|POINT (1 2)"},
	{`{"features":[{"geometry":{"x":1,"y":2}}],"exceededTransferLimit":true}`, "", "~only a part of its records"},
	{`{"spatialReference":{"wkid":4326},"features":[{"geometry":{"x":1,"y":2,"spatialReference":{"wkid":102100}}}]}`, "", "~two coordinate systems"},
}

func TestJSONShapes(t *testing.T) {
	for _, e := range jsonShapes {
		expect(t, e.text, shown([]byte(e.text), Options{Records: e.records}), e.want)
	}
	const nested = `{"few":[{"a":1},{"a":2}],"all":[{"at":{"breite":1}}]}`
	expect(t, nested, shown([]byte(nested), Options{Fields: []string{"at.breite"}}, "at.breite"), "1")
	expect(t, "CSV", shown([]byte("a,b"), Options{Records: "a"}), "~leave out --records")
	expect(t, "JSON", shown([]byte("{}"), Options{Layer: "a"}), "~leave out --layer")
}

func TestFieldsOfLaterRecords(t *testing.T) {
	text := []byte(strings.Repeat(`{"lat":1}`, headRows) + `{"lat":2,"Tags":{"range":7},"new":8}`)
	expect(t, "named", shown(text, Options{Fields: []string{"tags.range", "LAT"}}, "lat", "tags.range"), "~1|\n2|7")
	expect(t, "mistyped", shown(text, Options{Fields: []string{"tags.rnge"}}, "lat"), `~no record has the field "tags.rnge"`)
	expect(t, "copied", shown(text, Options{Verbatim: true}), `~the field "Tags" is left out`)
}

// FuzzJSONMembers compares the splitting of objects with encoding/json.
func FuzzJSONMembers(f *testing.F) {
	f.Add(`{ "a" : [1,{"b":"}\"\\"}] ,"\u00e9":-1e3,"":{},"c":null , "d":true}`)
	f.Fuzz(func(t *testing.T, text string) {
		var want map[string]json.RawMessage
		if json.Unmarshal([]byte(text), &want) != nil || want == nil || strings.ContainsRune(fmt.Sprintf("%s", want), '\ufffd') {
			return
		}
		got := map[string]json.RawMessage{}
		for name, value := range jsonValue(strings.TrimSpace(text)).members() {
			got[string(name)] = json.RawMessage(value)
		}
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("got %s, want %s", got, want)
		}
	})
}

// FuzzJSONShapes requires that space around the text changes nothing.
func FuzzJSONShapes(f *testing.F) {
	for _, e := range jsonShapes {
		if len(e.text) < 1000 {
			f.Add(e.text, e.records)
		}
	}
	f.Fuzz(func(t *testing.T, text, records string) {
		opts := Options{Records: records}
		if got := shown([]byte(text), opts); json.Valid([]byte(text)) && strings.HasPrefix(text, `{"`) && got != shown([]byte(" \n"+text+"\n"), opts) {
			t.Fatalf("space changes %q", got)
		}
	})
}
