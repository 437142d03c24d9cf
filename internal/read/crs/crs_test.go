package crs

import (
	"math"
	"testing"
)

func TestParse(t *testing.T) {
	for name, want := range map[string]System{
		"EPSG:4326":                  {Kind: Degrees},
		"urn:ogc:def:crs:EPSG::4269": {Kind: Degrees},
		"EPSG:7844":                  {Kind: Degrees},
		"http://www.opengis.net/def/crs/EPSG/0/3857": {Kind: Mercator},
		`LOCAL_CS["Plane",UNIT["unknown",1]]`:        {Kind: Plane},
		"ESRI:102100":                                {Kind: Mercator},
		"EPSG:4647":                                  {Kind: Plane, Unit: "m"}, // among the geographic codes
		"EPSG:2263":                                  {Kind: Plane, Unit: "ftUS"},
		"EPSG:4978":                                  {Kind: Unknown}, // geocentric
		"EPSG:4807":                                  {Kind: Unknown}, // in grads
		"EPSG:1":                                     {Kind: Unknown},
		"EPSG:10500":                                 {Kind: Unknown},
		"{":                                          {Kind: Unknown},
	} {
		if got := Parse(name); got.Kind != want.Kind || got.Unit != want.Unit {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

func TestFromMercatorUndoesTheProjection(t *testing.T) {
	for lat := -85.0; lat <= 85; lat += 5 {
		lon := 2 * lat
		gotLon, gotLat := FromMercator(6378137*lon*math.Pi/180, 6378137*math.Log(math.Tan(math.Pi/4+lat*math.Pi/360)))
		if math.Abs(gotLon-lon) > 1e-12 || math.Abs(gotLat-lat) > 1e-12 {
			t.Errorf("%v, %v comes back as %v, %v", lon, lat, gotLon, gotLat)
		}
	}
}
