package sitefile

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

const (
	triangle = "POLYGON ((0 0, 3 0, 0 6, 0 0))"
	osmNodes = `<node id="1" lon="0" lat="0"/><node id="2" lon="3" lat="0"/><node id="3" lon="0" lat="6"/>`
	osmTag   = `<tag k="a" v="b"/>`
)

func osmWay(id int, more string, nodes ...int) string {
	for _, node := range nodes {
		more += fmt.Sprintf(`<nd ref="%d"/>`, node)
	}
	return fmt.Sprintf(`<way id="%d">%s</way>`, id, more)
}

func TestCentres(t *testing.T) {
	geoJSON := func(geometry string) string { return `{"type":"Feature","geometry":` + geometry + `}` }
	esri := func(members, geometry string) string {
		return `{` + members + `"features":[{"attributes":{},"geometry":` + geometry + `}]}`
	}
	kml := func(shape string) string { return "<kml><Placemark>" + shape + "</Placemark></kml>" }
	ring := func(side, coordinates string) string {
		return fmt.Sprintf("<%sBoundaryIs><LinearRing><coordinates>%s</coordinates></LinearRing></%[1]sBoundaryIs>", side, coordinates)
	}
	const centroid = "{1 2 0 9} "
	multipolygon := `<relation id="7"><member type="way" ref="5"/><member type="way" ref="6"/><tag k="type" v="multipolygon"/></relation>`
	for text, want := range map[string]string{
		"wkt\n\"" + triangle + "\"":        centroid,
		"id;shape\na;" + triangle:          "a" + centroid,
		"id\tat\na\tSRID=4326;" + triangle: "a" + centroid,
		"id,at\na,\"{\"\"type\"\":\"\"LineString\"\",\"\"coordinates\"\":[[0,0],[2,4]]}\"": "a" + centroid,
		"id;wkt\na;GEOMETRYCOLLECTION (" + strings.Repeat("POINT (1 2),", 99) + "Model)":   "is not a point, a line",
		"id;wkt\na;LINESTRING\xa0(0\xa00, 2 4)":                                            "a" + centroid,
		"lon;lat;outline\n5;6;" + triangle:                                                 "{5 6 0 9} ",
		"at;outline\nPOINT (5 6);" + triangle:                                              "{5 6 0 9} ",
		"id;wkt\na;POLYGON ((0 0, 4 4, 4 0, 0 3, 0 0))":                                    `line 2: wkt "POLYGON ((0 0, 4 4, 4 0, 0 3, 0 0))" has an edge that crosses or overlaps another, from the vertex 4 0; repair it`,
		"id;wkt\na;" + triangle + "\nb;POLYGON ((0 0, 3 0, 0 96, 0 0))":                    "has a second coordinate that",
		`[{"type":"Polygon","coordinates":[[[0,0],[3,0],[0,6],[0,0]]]}]`:                   centroid,
		geoJSON(`{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[7,7]},{"type":"LineString","coordinates":[[0,0],[2,4]]}]}`): centroid,
		geoJSON(`{"type":"GeometryCollection","geometries":[1]}`):                                                                                      "is not a point, a line",
		geoJSON(`{"type":"Polygon","coordinates":[[0,0],[3,0],[0,6],[0,0]]}`):                                                                          "malformed",
		geoJSON(`{"type":"Polygon","coordinates":[]}`):                                                                                                 "is empty",
		esri(`"hasM":true,`, `{"paths":[[[0,0,null],[2,4,7]]]}`):                                                                                       centroid,
		esri("", `{"rings":[[[0,1],[0,3],[2,3],[2,1],[0,1]],[[-1,0],[3,0],[3,4],[-1,4],[-1,0]]]}`):                                                     centroid,
		esri("", `{"curveRings":[]}`):                                                                                                                  "CONVERT_TO_LINEAR",
		kml("<Polygon>" + ring("inner", "0,1 0,3 2,3 2,1 0,1") + ring("outer", "-1, 0\n3, 0 3,4 -1,4") + "</Polygon>"):                                 centroid,
		kml("<gx:Track><when/><gx:coord>0 0 5</gx:coord><gx:coord>2 4 5</gx:coord></gx:Track>"):                                                        centroid,
		kml("<LineString><coordinates>0,5,0,5 2,5,4,5</coordinates></LineString>"):                                                                     "malformed",
		`<gpx><trk><trkseg><trkpt lon="0" lat="0"><ele>4</ele></trkpt><trkpt lon="2" lat="4"/></trkseg></trk></gpx>`:                                   centroid,
		`<gpx><wpt lon="5" lat="6"/><rte><rtept lon="0" lat="0"/><rtept lon="2" lat="4"/></rte></gpx>`:                                                 "0{5 6 0 9} 1" + centroid,
		"<osm>" + osmWay(1, osmTag, 1, 2, 3, 1) + osmNodes + "</osm>":                                                                                  "earth way/1" + centroid,
		"<osm>" + osmNodes + osmWay(5, "", 1, 2) + osmWay(6, "", 1, 3, 2) + multipolygon + "</osm>":                                                    "earth relation/7" + centroid,
		"<osm>" + osmNodes + osmWay(5, "", 1, 2) + osmWay(6, "", 1, 3) + multipolygon + "</osm>":                                                       "not closed",
		"<osm>" + osmNodes + osmWay(5, "", 1, 2, 3, 1) + multipolygon + "</osm>":                                                                       "not all in the file",
		`<osm><way id="1"><nd lon="0" lat="0"/><nd lon="2" lat="4"/></way></osm>`:                                                                      "earth way/1" + centroid,
	} {
		if got := outcomeOf([]byte(text), Options{Centres: true, FixedRange: "9", CRS: "lonlat"}); !strings.Contains(got, want) {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestGeoParquetShapes(t *testing.T) {
	type vertex struct {
		X float64 `parquet:"x"`
		Y float64 `parquet:"y"`
	}
	type native struct {
		Shape [][]vertex `parquet:"shape,list" parquet-element:",list"`
	}
	long := []vertex{{0, 0}, {0, 4}} // longer than a sample keeps
	for i := range 300 {
		long = append(long, vertex{float64(i+1) / 150, 4})
	}
	long = append(long, vertex{2, 0}, vertex{0, 0})
	encoded := parquet.KeyValueMetadata("geo", `{"primary_column":"shape","columns":{"shape":{"encoding":"polygon"}}}`)
	opts := Options{Centres: true, FixedRange: "9"}
	expect(t, "native", outcomeOf(parquetOf(t, []native{{[][]vertex{{{0, 0}, {3, 0}, {0, 6}, {0, 0}}}}}, encoded), opts), "earth 0{1 2 0 9} ")

	line := []byte{1, 2, 0, 0, 0, byte(len(long)), byte(len(long) >> 8), 0, 0}
	for _, v := range long {
		line = append(line, wkbPoint(1e6+v.X, v.Y)[5:]...)
	}
	expect(t, "binary", outcomeOf(parquetOf(t, []shapeRow{{line, 3}}), opts), "plane 0{1.000001e+06 2")
}

func TestPointsKeepPolygonsAndIDs(t *testing.T) {
	const rows = 10_000 // in several blocks
	var text strings.Builder
	text.WriteString("id;wkt\n")
	for i := range rows {
		fmt.Fprintf(&text, "p%d;POINT (1 %[1]d)\nbad%[1]d;POLYGON ((0 0, 1 1, 0 0))\n", i)
		fmt.Fprintf(&text, "q%d;POLYGON ((0 0, 0 9, %d 0, 0 0), (1 1, 2 1, 1 2, 1 1))\n", i, i+9)
	}
	opts := Options{CRS: "plane", SkipBad: true, KeepIDs: true, KeepPolygons: true}
	file, err := ReadPoints(context.Background(), strings.NewReader(text.String()), "f", "", opts)
	if err != nil || len(file.Points) != 2*rows {
		t.Fatal(err)
	}
	for i := 0; i < rows; i += 97 {
		got := fmt.Sprint(file.IDs.At(2*i+1), slices.Collect(file.Polygons.Rings(2*i)), slices.Collect(file.Polygons.Rings(2*i+1)))
		if want := fmt.Sprintf("q%d[] [[[0 0] [%d 0] [0 9] [0 0]] [[1 1] [1 2] [2 1] [1 1]]]", i, i+9); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}

	file, err = ReadPoints(context.Background(), strings.NewReader("id,x,y\na,1,2\na,3,4"), "f", "", Options{})
	if err != nil || file.Polygons != nil || file.IDs.At(1) != "1" {
		t.Errorf("without the options: %+v, %v", file, err)
	}
}
