package crs

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

func gdal(t *testing.T, input, tool string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil && os.Getenv("EARSHOT_REQUIRE_TOOLS") == "" {
		t.Skip("needs GDAL")
	}
	cmd := exec.Command(tool, args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %v: %v", tool, args, err)
	}
	return string(out)
}

var codesInText = regexp.MustCompile(`AUTHORITY\[|\bID\[|"id":`)

// Each system is given by its code, and by every kind of definition without the code.
// All must agree with GDAL on where a point lies, or on the scale there.
func TestSystemsAgreeWithGDAL(t *testing.T) {
	for _, c := range []struct {
		code     string
		lon, lat float64
	}{
		{"EPSG:4269+6360", 0, 0}, {"EPSG:2263+5703", -74, 40.7}, {"EPSG:2314", -61.3, 10.4}, {"EPSG:27700", -2, 52},
		{"EPSG:3857", 8, 60}, {"EPSG:3395", 8, 60}, {"EPSG:3832", -170, -45}, {"EPSG:3994", 170, -20},
		{"EPSG:4087", 8, 47}, {"EPSG:6933", 8, 60}, {"EPSG:3035", 70, 30}, {"EPSG:3035", 8, 47}, {"EPSG:3413", -40, 50},
		{"EPSG:3031", 10, -89}, {"EPSG:3347", -90, 82}, {"EPSG:3112", 140, -5}, {"EPSG:5070", -150, 64}, {"EPSG:3577", 140, -55},
	} {
		t.Run(c.code, func(t *testing.T) {
			t.Parallel()
			const step = 1e-4
			var x, y [3]float64
			points := fmt.Sprintln(c.lon, c.lat, "\n", c.lon+step, c.lat, "\n", c.lon, c.lat+step)
			out := gdal(t, points, "gdaltransform", "-s_srs", "EPSG:4326", "-t_srs", strings.Split(c.code, "+")[0], "-output_xy")
			if _, err := fmt.Sscan(out, &x[0], &y[0], &x[1], &y[1], &x[2], &y[2]); err != nil {
				t.Fatal(err)
			}
			want := Parse(c.code)
			var dx, dy [2]float64 // for a metre east, and one north
			for i, to := range []geom.Point{{X: c.lon + step, Y: c.lat}, {X: c.lon, Y: c.lat + step}} {
				ground := geom.FromGeographic(to).Sub(geom.FromGeographic(geom.Point{X: c.lon, Y: c.lat})).Norm() / want.projection.unit
				dx[i], dy[i] = (x[i+1]-x[0])/ground, (y[i+1]-y[0])/ground
			}
			sum, difference := math.Hypot(dx[0]+dy[1], dy[0]-dx[1]), math.Hypot(dx[0]-dy[1], dy[0]+dx[1]) // of the singular values
			stretch := max((sum+difference)/2, 2/math.Abs(sum-difference))
			for _, form := range []string{"code", "wkt1", "wkt_esri", "wkt2", "projjson"} {
				text := c.code
				if form != "code" {
					text = codesInText.ReplaceAllStringFunc(gdal(t, "", "gdalsrsinfo", "-o", form, c.code), func(id string) string { return id[:1] + "X" + id[1:] })
				}
				got := Parse(text)
				if got.Kind == Unknown || got.Kind != want.Kind || got.Unit != want.Unit || got.Height != want.Height {
					t.Errorf("%s: got %+v, want %+v", form, got, want)
				}
				if lon, lat := got.ToDegrees(x[0], y[0]); got.Kind == Mercator && math.Hypot(lon-c.lon, lat-c.lat) > 1e-10 {
					t.Errorf("%s: the point comes back as %v, %v", form, lon, lat)
				}
				if k := got.Stretch(x[0], y[0]); got.Kind == Plane && math.Abs(k/stretch-1) > 0.015 {
					t.Errorf("%s: the stretch is %v, want %v", form, k, stretch)
				}
			}
		})
	}
}

func FuzzParse(f *testing.F) {
	f.Add(`PROJCS["a ""b""",GEOGCS["c",DATUM["d",SPHEROID["e",6378137,298.257]]],PROJECTION["Albers"],PARAMETER["Standard_Parallel_1",30],UNIT["m",1]],VERTCS["h",UNIT["ft",0.3048]]`)
	f.Add(`BOUNDCRS[SOURCECRS[GEOGCRS["a",AXIS["b",north,ANGLEUNIT["degree",0.0174532925199433]],ID["EPSG",4326]]]]`)
	f.Add(`{"components":[{"type":"ProjectedCRS","conversion":{"method":{"name":"Mercator"}},"coordinate_system":{"axis":[{"unit":"metre"}]}},{}]}`)
	f.Add("urn:ogc:def:crs,crs:EPSG::2263,crs:EPSG::5703")
	f.Fuzz(func(t *testing.T, text string) {
		s := Parse(text)
		if s.Kind == Undeclared || s != Parse(text) || !(s.Stretch(1e6, 1e6) >= 1) {
			t.Errorf("got %+v", s)
		}
	})
}

func TestMeridiansAndOtherBodies(t *testing.T) {
	for code, want := range map[string]System{
		"EPSG:4805":   {Kind: Degrees, Meridian: -17 - 40.0/60},
		"EPSG:4813":   {Kind: Degrees, Meridian: 106.807719444},
		"ESRI:104903": {Kind: Unknown, OffEarth: true},
	} {
		for _, form := range []string{"code", "wkt1", "wkt2", "projjson"} {
			text := code
			if form != "code" {
				text = codesInText.ReplaceAllStringFunc(gdal(t, "", "gdalsrsinfo", "-o", form, code), func(id string) string { return id[:1] + "X" + id[1:] })
			}
			if got := Parse(text); got.Kind != want.Kind || got.OffEarth != want.OffEarth || math.Abs(got.Meridian-want.Meridian) > 1e-8 {
				t.Errorf("%s as %s: got %+v", code, form, got)
			}
		}
	}
}
