package gis

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"testing"

	"github.com/earshot-graph/earshot/internal/read/gis/gistest"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// explained fails unless a file is read, or refused with a cure.
func explained(t *testing.T, file io.Reader) {
	_, _, err := read(file, Options{})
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

func FuzzKML(f *testing.F)        { fuzzFiles(f, []byte(sampleKML), pair.KML()) }
func FuzzGPX(f *testing.F)        { fuzzFiles(f, []byte(sampleGPX), pair.GPX()) }
func FuzzOSM(f *testing.F)        { fuzzFiles(f, []byte(sampleOSM), pair.OSM()) }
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
	shp, shx := gistest.Shapes(1, shape(11, 1, 2, 3), multiShape(18, 1, 5, 6, 0, 0, 7))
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
