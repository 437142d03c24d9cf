package cli

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/read/gis/gistest"
)

// convertedByGDAL writes a sample, and returns it with a function that has ogr2ogr convert it.
func convertedByGDAL(t *testing.T) (sample string, convert func(t *testing.T, file, flags string) string) {
	if _, err := exec.LookPath("ogr2ogr"); err != nil && os.Getenv("EARSHOT_REQUIRE_TOOLS") == "" {
		t.Skip("install GDAL")
	}
	dir := t.TempDir()
	sample = filepath.Join(dir, "sample.csv")
	must(t, os.WriteFile(sample, []byte("id,lon,lat,range_m\nmäst,-73.9812,40.7501,1500\n007,-73.9705,40.7455,1200.3\nc,-73.96,40.741,1100\n"), 0o666))
	return sample, func(t *testing.T, file, flags string) string {
		t.Helper()
		path := filepath.Join(dir, file)
		system := map[bool]string{false: " -a_srs EPSG:4326 ", true: " -s_srs EPSG:4326 "}[strings.Contains(flags, "t_srs")]
		args := strings.Fields(flags + system + "-oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat -oo AUTODETECT_TYPE=YES")
		if out, err := exec.Command("ogr2ogr", append(args, path, sample)...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		return path
	}
}

func TestGISFilesFromGDAL(t *testing.T) {
	sample, convert := convertedByGDAL(t)
	want, withoutLengths := run(t, "spanner", sample), regexp.MustCompile(`(?m),[^,]*$`)
	const surveyFoot = 1200.0 / 3937
	for _, c := range []struct {
		file, flags       string
		metres, tolerance float64 // in a unit of length; of lengths
	}{
		{"plain.gpkg", "", 1, 0},
		{"multi.gpkg", "-nlt MULTIPOINT -dim XYZM -lco GEOMETRY_NAME=shape", 1, 0},
		{"table.gpkg", "-nlt NONE", 1, 0},
		{"mercator.gpkg", "-t_srs EPSG:3857", 1, 1e-9},
		{"utm.gpkg", "-t_srs EPSG:32618", 1, 1e-3},
		{"feet.gpkg", "-t_srs EPSG:2263+6360", surveyFoot, 1e-3},
		{"latin1.shp", "", 1, 0},
		{"z.shp", "-dim XYZ -lco ENCODING=UTF-8", 1, 0},
		{"m.shp", "-dim XYM -lco ENCODING=CP850", 1, 0},
		{"multi.shp", "-nlt MULTIPOINT -dim XYZM", 1, 0},
		{"mercator.shp", "-t_srs EPSG:3857", 1, 1e-9},
		{"utm.shp.zip", "-t_srs EPSG:32618", 1, 1e-3},
		{"feet.shp", "-t_srs EPSG:2263", surveyFoot, 1e-3},
		{"plain.kml", "-f KML", 1, 0},
		{"lib.kml", "-f LIBKML", 1, 0},
		{"lib.kmz", "-f LIBKML", 1, 0},
		{"points.gpx", "-dsco GPX_USE_EXTENSIONS=YES", 1, 0},
	} {
		t.Run(c.file, func(t *testing.T) {
			t.Parallel()
			var messages bytes.Buffer
			cmd := exec.Command("earshot", "spanner", convert(t, c.file, c.flags))
			cmd.Stderr = &messages
			got, err := cmd.Output()
			if err != nil || strings.Contains(strings.ToLower(messages.String()), "warning") {
				t.Fatalf("%v: %s", err, &messages)
			}
			near := func(got, want float64) bool { return math.Abs(got*c.metres/want-1) <= c.tolerance }
			if !bytes.Equal(withoutLengths.ReplaceAll(got, nil), withoutLengths.ReplaceAll(want, nil)) || !slices.EqualFunc(column(t, got, 2), column(t, want, 2), near) {
				t.Errorf("got\n%swant\n%s", got, want)
			}
		})
	}
}

func TestSystemPassesThroughAnIndex(t *testing.T) {
	_, convert := convertedByGDAL(t)
	for _, file := range []string{"sites.gpkg", "sites.shp"} { // by its code, and by its definition
		sites, index, edges := convert(t, file, "-t_srs EPSG:2263"), filepath.Join(t.TempDir(), "a.earshot"), filepath.Join(t.TempDir(), "a.gpkg")
		run(t, "index", sites, "-o", index)
		run(t, "spanner", index, "-o", edges)
		if written, _ := os.ReadFile(edges); !bytes.Equal(written, run(t, "spanner", sites, "--format", "gpkg")) {
			t.Errorf("%s and its index give different files", file)
		}
		back, err := exec.Command("ogr2ogr", "-t_srs", "EPSG:4326", "-lco", "COORDINATE_PRECISION=4", "-f", "GeoJSON", "/vsistdout/", edges).CombinedOutput()
		if err != nil || !bytes.Contains(back, []byte("[ -73.9812, 40.7501 ]")) {
			t.Errorf("%s: %v: the edges have lost their place:\n%s", file, err, back)
		}
	}
}

func TestAdviceOnGISFilesWorks(t *testing.T) {
	two := gistest.Table{Names: []string{"id"}, Rows: [][]string{{"é"}, {"b"}}, Points: [][2]float64{{8, 47}, {8, 47.001}}}
	layers := gistest.Zip("a.kml", string(two.KML()), "b.gpkg", string(two.GeoPackage()))
	for _, c := range []struct {
		file                 []byte
		flags, advice, cured string
	}{
		{layers, "", `--layer: "a", "b"`, "--layer b"},
		{layers, "--layer b/c", `--layer: "b/sites"`, "--layer b/sites"},
		{two.GeoPackage(), "--layer c", `--layer: "sites"`, "--layer sites"},
		{two.Shapefile(), "--layer c", "leave out --layer", ""},
		{two.KML(), "--layer c", "leave out --layer", ""},
		{bytes.ReplaceAll(two.GPX(), []byte("é"), []byte("\xe9")), "", "--encoding windows-1252", "--encoding windows-1252"},
	} {
		path := filepath.Join(t.TempDir(), "sites")
		must(t, os.WriteFile(path, c.file, 0o666))
		args := []string{"components", path, "--fixed-range", "1km"}
		if out, err := exec.Command("earshot", append(args, strings.Fields(c.flags)...)...).CombinedOutput(); err == nil || !strings.Contains(string(out), c.advice) {
			t.Errorf("%q: got %s, want %s", c.flags, out, c.advice)
		}
		if got := run(t, append(args, strings.Fields(c.cured)...)...); string(got) != "id,component\né,0\nb,0\n" {
			t.Errorf("%q: got %s", c.cured, got)
		}
	}
}
