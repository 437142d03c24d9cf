package earshot_test

import (
	"bytes"
	"os"
	"testing"

	"github.com/earshot-graph/earshot"
)

func TestIndexKeepsItsCoordinateSystem(t *testing.T) {
	g, _ := earshot.New([]earshot.Site{{X: 985000, Y: 200000, Range: 600}, {X: 985300, Y: 200400, Range: 100}})
	written := func(crs, unit string) []byte {
		var file bytes.Buffer
		if err := oracleOf(t, g).WriteIndex(t.Context(), &file, nil, earshot.WithCoordinateSystem(crs, unit)); err != nil {
			t.Fatal(err)
		}
		return file.Bytes()
	}
	stored, err := os.ReadFile("testdata/version2-feet.earshot")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		file      []byte
		version   byte
		crs, unit string
	}{
		{stored, 2, "EPSG:2263", "ftUS"},
		{written("EPSG:27700", "m"), 2, "EPSG:27700", "m"},
		{written("", "km"), 2, "", "km"},
		{written("", ""), 1, "", ""},
	} {
		index, err := earshot.ReadIndex(bytes.NewReader(c.file))
		if err != nil {
			t.Fatal(err)
		}
		graph, err := index.Graph()
		if err != nil || graph.Site(1) != g.Site(1) || !index.Reaches(0, 1) || index.Reaches(1, 0) {
			t.Errorf("%q: the sites or their links have changed: %v", c.crs, err)
		}
		if crs, unit := index.CoordinateSystem(); crs != c.crs || unit != c.unit || c.file[8] != c.version {
			t.Errorf("version %d has %q in %q, want version %d with %q in %q", c.file[8], crs, unit, c.version, c.crs, c.unit)
		}
	}
	for at := range stored {
		changed := bytes.Clone(stored)
		changed[at] ^= 3
		for _, damaged := range [][]byte{changed, stored[:at]} {
			if _, err := earshot.ReadIndex(bytes.NewReader(damaged)); err == nil {
				t.Fatalf("damage at byte %d goes unnoticed", at)
			}
		}
	}
}
