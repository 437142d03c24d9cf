package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// Each of these files stands for a kind of shape, or of GIS file, that is easy to misread or to refuse.
func TestAwkwardGISInputs(t *testing.T) {
	const km, refused = " --fixed-range 1km", ""
	const choose = "choose kml-broken-lines.kml --centres --fixed-range 20km --count 1 --demand "
	for _, c := range []struct {
		command string
		result  string // matches the output
		message string // matches the warnings or the error; if empty, there are none
	}{
		{"stats long-folder.kmz" + km, refused, "rows repeat text"},
		{"links esri-quantized.json", refused, "quantized"},
		{"links esri-m.json --z geometry", refused, "no third coordinate"},
		{"stats esri-late-m.json", counts(1, 0), ""},
		{"stats esri-late-m.json --z geometry", refused, "hasM comes after"},
		{"stats kml-broken-lines.kml --centres" + km, `longitude +4\.1 `, ""},
		{"components gpx-ext-name.gpx --fixed-range 800 --id wpt.name", `\nwest,0\neast,0\n`, ""},
		{"stats float32.gpkg", counts(2, 2), ""},
		{"components tour.kml --fixed-range 800", `^id,component\na,0\nb,1\n$`, ""},
		{"components tour-balloon.kml --fixed-range 800", `^id,component\na,0\nb,1\n$`, ""},
		{"components overpass-skel.osm --fixed-range 800", `^id,component\n1,0\n2,1\n$`, "1 untagged part"},
		{"components gpx-ext-name.gpx --fixed-range 800 --id name", `\nwest,0\neast,0\n`, ""},
		{"components gpx-ext-name.gpx --fixed-range 800 --id extensions.name", `\nAnn,0\nBob,0\n`, ""},
		{"choose demand-blocks-sites.csv --demand demand-blocks.geojson --weight pop --count 1", `\nc,90\n`, ""},
		{choose + "walk.gpx", `\n0,1\n`, "left out 1 track: .* --demand-centres"},
		{choose + "walk.gpx --demand-centres", `\n0,2\n`, ""},
		{choose + "walk-only.gpx", `\n0,1\n`, ""},
		{choose + "clipped-way.osm", `\n0,1\n`, "left out 1 way"},
		{choose + "way-only.osm", `\n0,1\n`, ""},
		{"stats stations-mixed.geojson" + km, refused, "feature 1: .* --centres\n$"},
		{"stats stations-mixed.geojson --centres" + km, counts(4, 4), ""},
		{"stats footprints.geojson --skip-bad" + km, refused, "--centres\n$"},
		{"stats footprints.geojson --centres" + km, counts(3, 2), ""},
		{"stats demand-blocks-sites.csv --with-file footprints.geojson --with-file-fixed-range 1km", refused, "--with-file-centres\n$"},
		{"stats demand-blocks-sites.csv --with-file footprints.geojson --with-file-fixed-range 1km --with-file-centres", counts(6, 14), ""},
		{"stats overpass-center.osm" + km, counts(4, 6), ""},
		{"stats overpass-center.osm --centres" + km, counts(4, 6), ""},
		{"links dbf-decimals/s.shp", `\na,b,.*\nb,a,`, ""},
		{"stats kml-multipoint.kml" + km, counts(1, 0), ""},
	} {
		out, message, code := attempt(t, "testdata/inputs", append(strings.Fields(c.command), "--quiet")...)
		if (code == 2) != (c.result == refused) || !regexp.MustCompile(c.result).MatchString(out) ||
			(message == "") != (c.message == "") || !regexp.MustCompile(c.message).MatchString(message) {
			t.Errorf("%s: exit code %d\n%s%s\nwant %q and %q", c.command, code, out, message, c.result, c.message)
		}
	}
}

func TestShapesFromGDAL(t *testing.T) {
	convertedByGDAL(t) // skips without it
	dir := t.TempDir()
	const shapes = `id,WKT
hole,"POLYGON Z ((8 47 5,8.4 47 5,8.4 47.4 5,8 47.4 5,8 47 5),(8.2 47.1 5,8.2 47.3 5,8.3 47.3 5,8.3 47.1 5,8.2 47.1 5))"
parts,"MULTIPOLYGON Z (((9 47 5,9.3 47 5,9 47.3 5,9 47 5)),((10 47 5,10.1 47 5,10 47.1 5,10 47 5)))"
`
	const centroids = `(?ms)^sites +2$.*^longitude +8\.192857\d* to 9\.19333\d*$.*^latitude +47\.09333\d* to 47\.(2|2000000\d*|1999999\d*)$`
	must(t, os.WriteFile(filepath.Join(dir, "shapes.csv"), []byte(shapes), 0o666))
	for _, to := range []string{"a.gpkg", "b.gpkg -t_srs EPSG:3857 -dim XYZM", "c.shp -dim XYZM", "d.kml -f KML", "e.geojson"} {
		t.Run(to, func(t *testing.T) {
			t.Parallel()
			args := strings.Fields(to + " shapes.csv -s_srs EPSG:4326 -oo KEEP_GEOM_COLUMNS=NO")
			if !strings.Contains(to, "-t_srs") {
				args = append(args, "-t_srs", "EPSG:4326")
			}
			cmd := exec.Command("ogr2ogr", args...)
			cmd.Dir = dir
			if out, err := cmd.CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			out, message, _ := attempt(t, dir, "stats", args[0], "--centres", "--fixed-range=100km", "--z=geom"+map[bool]string{false: "etry"}[strings.Contains(to, "gpkg")])
			if !regexp.MustCompile(centroids).MatchString(out) {
				t.Errorf("got\n%s%s", out, message)
			}
		})
	}
}

func TestCensusBlocksAreDemand(t *testing.T) {
	sites := filepath.Join(t.TempDir(), "sites.csv")
	must(t, os.WriteFile(sites, []byte("lon,lat,range\n-122.3,47.6,100000\n"), 0o666))
	_, message, _ := attempt(t, "", "choose", sites, "--demand", realFile(t, "real/seattle-blocks.zip"), "--weight=POP10", "--count=1")
	if !regexp.MustCompile(`(?s)centroid of 11,424 shapes.*614,449 of 614,449`).MatchString(message) || strings.Contains(message, "warning") {
		t.Error(message)
	}
}
