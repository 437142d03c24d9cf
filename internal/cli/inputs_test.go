package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/words"
)

// attempt runs earshot in a folder, and returns what it wrote and its exit code.
func attempt(t *testing.T, dir string, args ...string) (stdout, stderr string, code int) {
	t.Helper()
	var out, errOut strings.Builder
	cmd := exec.Command("earshot", args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &out, &errOut
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return out.String(), errOut.String(), cmd.ProcessState.ExitCode()
}

// counts matches the report of stats.
func counts(sites, links int) string {
	return fmt.Sprintf(`(?ms)^sites +%s$.*^links +%s$`, words.Count(sites), words.Count(links))
}

// Each of these files stands for a kind that is easy to misread or to refuse.
func TestAwkwardInputs(t *testing.T) {
	const km, refused = " --fixed-range 1km", ""
	for _, c := range []struct {
		files, command string
		result         string // matches the output
		message        string // matches the warnings or the error; if empty, there are none
	}{
		{"id-x-y.txt", "stats --fixed-range 6", counts(4, 12), "--id 1 --x 2 --y 3"},
		{"id-x-y.txt", "stats --fixed-range 6 --id 1 --x 2 --y 3", counts(4, 2), ""},
		{"moteid.csv", "bfs --fixed-range 6 --from 2", `\n2,0,`, "moteid looks like the ids"},
		{"moteid.csv", "bfs --fixed-range 6 --from 2 --id moteid", `\n1,1,2`, ""},
		{"km-unlabelled.csv", "stats --range maxrange", counts(3, 0), "range of 150 m, and is about 111000 m.*--range-unit km"},
		{"km-unlabelled.csv", "stats --range maxrange --range-unit km", counts(3, 4), ""},
		{"arcgis-hub.csv", "stats", counts(2, 0), "may be Web Mercator.*--crs EPSG:3857"},
		{"arcgis-hub.csv", "stats --crs EPSG:3857", counts(2, 2), ""},
		{"meshtastic-e7.csv", "stats" + km, refused, "--position-scale 1e-7"},
		{"meshtastic-e7.csv", "stats --position-scale 1e-7" + km, counts(3, 4) + `.*47.1 to 47.11$`, ""},
		{"excel-grouped.csv", "stats" + km, refused, "--position-scale 1e-6"},
		{"excel-grouped.csv", "stats --position-scale 1e-6" + km, counts(2, 2), ""},
		{"dotted-dms.csv packed-dms.csv", "stats" + km, counts(2, 2) + `.*8.1 to 8.1$.*47.1 to 47.105$`, ""},
		{"compound-wgs84-egm96.geojson projjson-km.parquet", "stats", counts(3, 2), ""},
		{"compound-feet.geojson epsg23304-feet.parquet projjson-clarke-foot.parquet", "stats", counts(2, 2), ""},
		{"epsg23304-feet.csv", "stats --crs EPSG:23304", refused, "not a system that is known"},
		{"height-in-feet.parquet", "stats --z geometry", counts(2, 2), ""},
		{"valley-3395.geojson padded.csv.gz foreign-geometrytype.geojson", "stats", counts(15, 33), ""},
		{"unit-column.parquet unit-column.csv", "stats", refused, "seems to give the unit"},
		{"hemisphere-column.parquet hemisphere-column.csv", "stats", refused, "seems to hold the hemisphere"},
		{"geometry-swapped.parquet geometry-swapped.geojson", "stats", refused, "the other way round"},
		{"float16-silent.parquet", "stats --json", `"max": 0\.524`, ""},
		{"float16-range.parquet", "stats --json --crs plane", `"max": 1500\b`, ""},
		{"format-thousands-km.xlsx format-conditional-unit.xlsx workbook-elsewhere.xlsx utf16-parts.xlsx", "stats", counts(3, 2), ""},
		{"inline-with-v.xlsx", "stats --json", `"max": 1500\b`, ""},
		{"format-hemisphere.xlsx", "stats", `latitude +-33\.87`, ""},
		{"thai-date-range.xlsx", "stats", refused, "row 3: range .* is not a number"},
		{"formula-xlsxwriter-zero.xlsx", "stats", counts(3, 0), "never calculated"},
		{"ids-google-sheets.xlsx", "components", `\n1,`, ""},
		{"ids-excel-17-digits.xlsx", "components", `\n1\.1,`, ""},
		{"id-surrogates.xlsx", "components", "\U0001F4E1", ""},
		{"abc-sites.xlsx", "reach --queries queries-extra-columns.parquet", `day,at,tags.*\na,b,2024-05-01,2024-05-01.12:00:00.*x.*y`, ""},
		{"abc-sites.xlsx", "reach --queries queries-with-date.xlsx", `\na,b,2024-05-01`, ""},

		{"hub-xy-degrees.csv", "stats --fixed-range 15m", counts(4, 12), "look like degrees.*--lon 1 --lat 2"},
		{"hub-xy-degrees.csv", "stats --fixed-range 15m --lon 1 --lat 2", counts(4, 2), ""},
		{"scaled-xy.csv", "stats --fixed-range 250m", counts(20, 0), "hardly any site reaches.*--crs lonlat --position-scale 1e-6"},
		{"scaled-xy.csv", "stats --fixed-range 250m --crs lonlat --position-scale 1e-6", counts(20, 62), ""},
		{"undefined-cartesian.gpkg undefined-cartesian.csv", "stats", counts(3, 6), "look like degrees"},
		{"stateplane-no-crs.geojson", "stats" + km, refused, "which system it is in"},
		{"stateplane-no-crs.geojson", "stats --crs plane" + km, counts(3, 0), "are in feet"},
		{"stateplane-no-crs.geojson", "stats --crs EPSG:3857" + km, counts(3, 0), "are in feet"},
		{"stateplane-no-crs.geojson", "stats --crs EPSG:3435" + km, counts(3, 2), ""},
		{"atoms.xyz", "stats --fixed-range 1.6", refused, "--x 2 --y 3 --z 4"},
		{"atoms.xyz", "stats --fixed-range 1.6 --x 2 --y 3 --z 4", counts(4, 4), ""},
		{"esri-102718.gpkg", "links --format geojson", `crs:ESRI::102718`, ""},
		{"esri-102718.gpkg", "links --format gpkg", `ESRI.*PROJCS.*Long_Island`, ""},
		{"ferro.gpkg", "components --format geojson", `\[16\.37`, ""},
		{"moon/moon.shp", "links", refused, "is not on the Earth"},
		{"cp1251.json", "components", "component", "is not UTF-8"},
		{"population.tif", "stats", refused, "gdal_translate"},
		{"atoms.lammpstrj atoms-scaled.lammpstrj", "stats --skip-bad" + km, refused, "a LAMMPS dump"},
		{"tiny.pdb", "stats" + km, refused, "Protein Data Bank"},
		{"fixed-width.txt", "stats --fixed-range 230km", counts(4, 6), ""},
		{"bom-in-cell.csv", "stats --fixed-range 2km", counts(3, 4), ""},
		{"commented.json names-de.csv names-ja.csv overpass-turbo-ids.geojson empty-id.gpkg empty-twin-columns.csv", "stats" + km, counts(3, 2), ""},
		{"maidenhead.csv", "stats --fixed-range 50km", refused, "--geometry locator"},
		{"maidenhead.csv", "stats --fixed-range 50km --geometry locator", counts(3, 2) + `.*^longitude +8\.0416.*^latitude +45\.0208`, ""},
		{"false-no-header.csv", "stats" + km, refused, `the columns are "provincie"`},
		{"false-no-header.csv", "stats --lat 5 --lon 6" + km, counts(3, 2), ""},
		{"pair-tbd.json", "stats" + km, refused, `pairs such as "50.0, 10.0"`},
		{"cells-micron.csv", "stats --fixed-range 30um", refused, "a unit that is not known"},

		{"wrapped.json nested.json", "links" + km, `\na,b,.*\nb,a,`, ""},
		{"keyed.json", "links" + km, `\n!aa01,!aa02,.*\n!aa02,!aa01,`, ""},
		{"pair.json", "stats", refused, "either order.*--crs lonlat"},
		{"pair.json", "stats --crs lonlat", counts(2, 2) + `.*47.1 to 47.105$`, ""},
		{"opendata-cells.csv dict-cell.csv", "stats" + km, counts(2, 2) + `.*longitude +8.1 to`, ""},
		{"one-cell-hemi.csv", "stats" + km, counts(2, 2) + `.*longitude +-8.1 to`, ""},
		{"masts.osm", "stats" + km, counts(2, 2), ""},
		{"short-rows.csv", "stats" + km, counts(3, 4), "2 short rows"},
		{"meshtastic-table.txt", "stats --skip-bad" + km, counts(2, 2), "skipped 1 bad row"},
		{"dup-prefix.csv", "stats" + km, refused, "--row-ids"},
		{"dup-prefix.csv", "stats --row-ids" + km, counts(3, 2), ""},
		{"node-export.csv", "bfs --skip-bad --id user_id --from !aa000001" + km, refused, "its row was skipped .*line 2"},
		{"node-export.csv", "bfs --skip-bad --id user_id --from !AA00002" + km, refused, `the closest is "!aa000002"`},
		{"groups.csv", "links --fixed-range 10 --where fov=2", `\Asource,target,length\nc,d,5\nd,c,5\n\z`, ""},
		{"ewkt-srid.parquet ewkt-srid.csv text-decimal-comma.parquet text-decimal-comma.csv range-class-text.parquet range-class-text.csv", "stats", counts(2, 2), ""},
		{"wkt-named-location.parquet wkt-named-location.csv", "stats", counts(2, 2), "were read as longitude and latitude"},
		{"wkt-projected.parquet wkt-projected.csv", "stats", counts(2, 2), "were read on a plane"},
		{"metadata-key-without-value.parquet", "stats", counts(3, 2), ""},
		{"codec-lz4.parquet", "stats", refused, "the codec LZ4"},
		{"logical-projjson-key.parquet esri.json", "stats", counts(2, 2), ""},
		{"second-geometry-3857.parquet", "stats --geometry web", counts(2, 2), ""},
		{"format-unit-on-height.xlsx", "stats --z height", counts(3, 2), ""},
		{"format-unit-on-xy.xlsx", "stats", counts(3, 4), ""},
		{"merged-range.xlsx", "stats", refused, "merged cells D2:D4"},
		{"formula-no-value.xlsx", "stats", refused, "a formula without a saved value"},
	} {
		for file := range strings.FieldsSeq(c.files) {
			out, message, code := attempt(t, "testdata/inputs", append(strings.Fields(c.command), file, "--quiet")...)
			if (code == 2) != (c.result == refused) || !regexp.MustCompile(c.result).MatchString(out) ||
				(message == "") != (c.message == "") || !regexp.MustCompile(c.message).MatchString(message) {
				t.Errorf("%s %s: exit code %d\n%s%s\nwant %q and %q", c.command, file, code, out, message, c.result, c.message)
			}
		}
	}
}

// The figures come from listing every link with SciPy. TestOtherPeoplesFiles has more of them.
func TestRealFilesGetNoFalseWarning(t *testing.T) {
	for _, c := range []struct {
		args, warning string
		sites, links  int
	}{
		{"opencellid-peru-716.csv.gz", "", 181_876, 288_117_897},
		{"opencellid-netherlands-204.csv.gz", "", 43_846, 4_146_218},
		{"opencellid-usa-313-2025.csv", "", 6710, 47_596},
		{"brown-county-sirens.geojson", "", 59, 36},
		{"opera-weather-radars-2024.csv --skip-bad", "skipped 3 bad rows", 211, 1270},
		{"moscow-wifi-parks.csv --range CoverageArea", "a second header", 1110, 861},
		{"xplane-earth_nav.dat --lat 2 --lon 3 --range 6 --range-unit nmi --skip-bad", "skipped 1 bad row", 26_599, 736_336},
		{"toulouse-aed.csv --fixed-range 500", "", 93, 346},
		{"spartanburg.osm --fixed-range 5km", "", 122, 846},
		{"intel-lab-mote_locs.txt --fixed-range 6", "", 54, 182},
	} {
		out, message, _ := attempt(t, realFile(t, "real"), strings.Fields("stats --quiet "+c.args)...)
		if !regexp.MustCompile(counts(c.sites, c.links)).MatchString(out) ||
			strings.Count(message, "warning:") != min(len(c.warning), 1) || !strings.Contains(message, c.warning) {
			t.Errorf("%s:\n%s%s", c.args, out, message)
		}
	}
}

func TestRealRangesReadAsMetresGetAWarning(t *testing.T) {
	for file, flags := range map[string]string{
		"opencellid-peru-716.csv.gz":    "--range-scale 0.001",
		"opencellid-usa-313-2025.csv":   "--range-scale 0.001",
		"brown-county-sirens.geojson":   "--range-unit m",
		"opera-weather-radars-2024.csv": "--range-unit m --skip-bad",
		"xplane-earth_nav.dat":          "--lat 2 --lon 3 --range 6 --skip-bad",
	} {
		if _, message, _ := attempt(t, "", append(strings.Fields("stats "+flags), realFile(t, "real/"+file))...); !strings.Contains(message, "far out of range") {
			t.Errorf("%s: %s", file, message)
		}
	}
}

// The raster has a cell without data, and a weight of 18 in the others.
func TestRasterAdviceWorks(t *testing.T) {
	convertedByGDAL(t) // skips without it
	dir := t.TempDir()
	raster, _ := filepath.Abs("testdata/inputs/population.tif")
	must(t, os.WriteFile(filepath.Join(dir, "sites.csv"), []byte("id,lon,lat,range\na,10,50,1000\nb,10.01,50,1000\nc,10.05,50,1000\n"), 0o666))
	choose := []string{"choose", "sites.csv", "--count", "1", "--demand"}
	_, message, _ := attempt(t, dir, append(choose, raster)...)
	advice := regexp.MustCompile(`gdal_translate (.*) FILE.tif (\S+); then use ([^,]*),`).FindStringSubmatch(message)
	if advice == nil {
		t.Fatal(message)
	}
	must(t, exec.Command("gdal_translate", append(strings.Fields(advice[1]), raster, filepath.Join(dir, advice[2]))...).Run())
	out, message, _ := attempt(t, dir, append(choose, strings.Fields(advice[2]+" "+advice[3])...)...)
	if !strings.Contains(out, "\na,") || !strings.Contains(message, "15 of 18") || strings.Contains(message, "warning") {
		t.Errorf("%s%s", out, message)
	}
}
