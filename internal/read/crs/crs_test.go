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
		"EPSG:23304":                                 {Kind: Unknown}, // in a gap of the table
		"EPSG:5703":                                  {Kind: Unknown}, // only heights
		"IAU_2015:30100":                             {Kind: Unknown},
		"EPSG:2314":                                  {Kind: Plane, Unit: "units of 0.3047972654 m"},
		"ESRI:102718":                                {Kind: Plane, Unit: "ftUS"},
		"EPSG:3395":                                  {Kind: Mercator},
		"EPSG:7405":                                  {Kind: Plane, Unit: "m", Height: "m"},
		"EPSG:4269+6360":                             {Kind: Degrees, Height: "ftUS"},
		"EPSG:4326+1":                                {Kind: Degrees, Height: UnknownUnit},
		"urn:ogc:def:crs,crs:EPSG::2263,crs:EPSG::5703":    {Kind: Plane, Unit: "ftUS", Height: "m"},
		"urn:ogc:def:crs,crs:OGC:1.3:CRS84,crs:EPSG::5773": {Kind: Degrees, Height: "m"},
		"http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/EPSG/0/4326&2=http://www.opengis.net/def/crs/EPSG/0/8228": {Kind: Degrees, Height: "ft"},
		`PROJCS["no unit",PROJECTION["Transverse_Mercator"]]`:                                                                               {Kind: Unknown},
		`PROJCS["cut off",UNIT["Meter",1`:                                {Kind: Unknown},
		`PROJCS["edited",UNIT["Foot",0.3048],AUTHORITY["EPSG","27700"]]`: {Kind: Plane, Unit: "ft"},
		"{": {Kind: Unknown},
	} {
		if got := Parse(name); got.Kind != want.Kind || got.Unit != want.Unit || got.Height != want.Height {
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

func TestEsriCodes(t *testing.T) {
	if s := Parse("ESRI:102005"); s.Kind != Plane || s.Unit != "m" || s.Name != "ESRI:102005" || s.WKT != "" {
		t.Errorf("got %+v", s)
	}
	for code, words := range definitions() {
		if words[0] == "text" && ByCode(code).Kind == Unknown {
			t.Errorf("%d is not known", code)
		}
	}
	for pair, want := range map[[2]string]bool{
		{"ESRI:102718", "EPSG:2263"}: false, {"ESRI:102718", "ESRI:102005"}: true, {"EPSG:2263", "EPSG:3435"}: true, {"", "EPSG:2263"}: false,
	} {
		if Differ(pair[0], pair[1]) != want {
			t.Errorf("%v: want %v", pair, want)
		}
	}
}
