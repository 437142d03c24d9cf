package gis

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/read/gis/gistest"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// explained fails unless a file is read, or refused with a cure.
func explained(t *testing.T, file io.Reader) {
	_, _, err := read(file, Options{Shapes: true})
	if e, ok := errors.AsType[*stream.Error](err); err != nil && (!ok || e.Hint == "") {
		t.Fatalf("the error %q names no cure", err)
	}
}

func fuzzFiles(f *testing.F, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file []byte) { explained(t, bytes.NewReader(file)) })
}

func FuzzKML(f *testing.F) { fuzzFiles(f, []byte(sampleKML), pair.KML()) }
func FuzzGPX(f *testing.F) { fuzzFiles(f, []byte(sampleGPX), pair.GPX()) }
func FuzzOSM(f *testing.F) { fuzzFiles(f, []byte(sampleOSM), pair.OSM()) }
func FuzzXMLShapes(f *testing.F) {
	fuzzFiles(f, []byte(`<kml><Placemark><Polygon><outerBoundaryIs><a><coordinates>0,0 1, 0 1,1</coordinates></a></outerBoundaryIs></Polygon></Placemark></kml>`),
		[]byte(`<gpx><trk><trkseg><trkpt lon="1" lat="2"><ele>3</ele></trkpt></trkseg></trk><rte><rtept/></rte></gpx>`),
		[]byte(`<osm><node id="1" lon="1" lat="2"/><way id="2"><nd ref="1"/><nd lon="3" lat="4"/></way>`+
			`<relation><member type="way" ref="2"/><member type="way" ref="2"/><tag k="type" v="boundary"/></relation></osm>`))
}

func FuzzShapeRecord(f *testing.F) {
	f.Add(multiShape(18, 2, 1, 2, 3, 4, 0, 0, 5, 6))
	f.Add(slices.Concat(multiShape(15, 2), []byte{2, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0}, record(0, 1, 2, 3, 4, 0, 0, 5, 6)[4:]))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, _ := appendShape(nil, data); len(text) > 4*len(data) {
			t.Fatalf("%x gives %s", data, text)
		}
	})
}

func FuzzGeoPackage(f *testing.F) { fuzzFiles(f, pair.GeoPackage()) }

// stored zips the members that are not empty, so that changes to them pass the checksums.
func stored(t *testing.T, members map[string][]byte) io.Reader {
	var out bytes.Buffer
	z := zip.NewWriter(&out)
	for name, content := range members {
		if len(content) > 0 {
			w, err := z.CreateHeader(&zip.FileHeader{Name: name})
			if err != nil {
				t.Skip(err)
			}
			w.Write(content)
		}
	}
	must(t, z.Close())
	return &out
}

func FuzzShapefile(f *testing.F) {
	shp, shx := gistest.Shapes(1, record(11, 1, 2, 3), multiShape(18, 1, 5, 6, 0, 0, 7))
	f.Add(shp, shx, pair.DBase("CN"), []byte("1251"))
	f.Add(shp, []byte{}, pair.DBase("DL"), []byte{})
	f.Fuzz(func(t *testing.T, shp, shx, dbf, cpg []byte) {
		explained(t, stored(t, map[string][]byte{"a.shp": shp, "a.shx": shx, "a.dbf": dbf, "a.cpg": cpg}))
	})
}

func FuzzArchive(f *testing.F) {
	f.Add("doc.kml", []byte("<kml><NetworkLink><href>b/c.kml</href></NetworkLink></kml>"), "b/c.kml", pair.KML())
	f.Add("a.gpx", pair.GPX(), "b/a.osm", pair.OSM())
	f.Fuzz(func(t *testing.T, first string, a []byte, second string, b []byte) {
		explained(t, stored(t, map[string][]byte{first: a, second: b}))
	})
}

func FuzzWriteAheadLog(f *testing.F) {
	file, log := withOpenLog(f)
	f.Add(log[:3000])
	f.Fuzz(func(t *testing.T, log []byte) {
		explained(t, stored(t, map[string][]byte{"a.gpkg": file, "a.gpkg-wal": log}))
	})
}
