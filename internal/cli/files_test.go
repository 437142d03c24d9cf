package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// column returns the numbers in one column of CSV whose ids need no quotes.
func column(t *testing.T, text []byte, at int) (values []float64) {
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		value, err := strconv.ParseFloat(strings.Split(line, ",")[at], 64)
		must(t, err)
		values = append(values, value)
	}
	return values
}

func realFile(t *testing.T, name string) string {
	dir := os.Getenv("EARSHOT_DATA")
	if dir == "" {
		t.Skip("set EARSHOT_DATA to the folder of real data")
	}
	return filepath.Join(dir, name)
}

// The expected figures come from listing every link with SciPy: sites, links,
// components, the largest, and the sites, depth and hops of a BFS from the first.
func TestOtherPeoplesFiles(t *testing.T) {
	for _, c := range []struct {
		file, flags, first, figures string
		edges                       float64
	}{
		{"opencellid-peru-716.csv.gz", "", "0", "181876 288117897 3577 133730 5766 20 27378", 969_741},
		{"opencellid-netherlands-204.csv.gz", "", "0", "43846 4146218 863 40903 42652 23 300711", 250_528},
		{"opencellid-usa-313-2025.csv", "", "0", "6710 47596 1594 1193 4 2 4", 18_428},
		{"brown-county-sirens.geojson", "", "0", "59 36 47 4 2 1 1", 36},
		{"opera-weather-radars-2024.csv", "--skip-bad", "0", "211 1270 17 191 191 14 1337", 790},
		{"moscow-wifi-parks.csv", "--range CoverageArea", "337", "1110 861 839 12 8 2 9", 662},
		{"xplane-earth_nav.dat", "--lat 2 --lon 3 --range 6 --range-unit nmi --skip-bad", "0", "26599 736336 4484 7513 9506 29 103784", 106_418},
	} {
		t.Run(c.file, func(t *testing.T) {
			sites := append(strings.Fields(c.flags), realFile(t, "real/"+c.file))
			ask := func(args ...string) []byte { return run(t, append(args, sites...)...) }
			var stats struct {
				Sites, Links, Components int64
				Largest                  int64 `json:"largest_component"`
			}
			must(t, json.Unmarshal(ask("stats", "--json"), &stats))
			hops, depth, sum := column(t, ask("bfs", "--from", c.first), 1), 0.0, 0.0
			for _, h := range hops {
				depth, sum = max(depth, h), sum+h
			}
			if got := fmt.Sprint(stats.Sites, stats.Links, stats.Components, stats.Largest, len(hops), depth, sum); got != c.figures {
				t.Errorf("got %s, want %s", got, c.figures)
			}
			if edges := strings.Count(string(ask("spanner")), "\n") - 1; math.Abs(float64(edges)/c.edges-1) > 0.01 {
				t.Errorf("%d edges, want about %v", edges, c.edges)
			}
		})
	}
}

func TestMissingFlagIsNamed(t *testing.T) {
	for _, c := range []struct{ file, flags, want string }{
		{"real/opera-weather-radars-2024.csv", "", `line 99: Latitude "MOBILE" is not a number; correct it, or leave such rows out with --skip-bad`},
		{"real/moscow-wifi-parks.csv", "", "--range"},
		{"real/xplane-earth_nav.dat", "", "--lon and --lat"},
		{"real/xplane-earth_nav.dat", "--lat 2 --lon 3", "--range"},
		{"real/xplane-earth_nav.dat", "--lat 2 --lon 3 --range 6", "--skip-bad"},
		{"real/intel-lab-mote_locs.txt", "", "--fixed-range"},
		{"real/intel-lab-mote_locs.txt", "--fixed-range 6", "Read 54 sites on the plane: x = x_location"},
		{"points/usa13509.tsp", "", "--fixed-range"},
		{"points/usa13509.tsp", "--fixed-range 1000", "Read 13,509 sites on the plane"},
	} {
		out, _ := exec.Command("earshot", append([]string{"stats", realFile(t, c.file)}, strings.Fields(c.flags)...)...).CombinedOutput()
		if !strings.Contains(string(out), c.want) {
			t.Errorf("%s %s: got %s, want %s", c.file, c.flags, out, c.want)
		}
	}
}

// TestFilesFromGDAL has ogr2ogr write one sample in several formats and systems.
func TestFilesFromGDAL(t *testing.T) {
	if _, err := exec.LookPath("ogr2ogr"); err != nil {
		t.Skip("install GDAL")
	}
	dir := t.TempDir()
	sample := filepath.Join(dir, "sample.csv")
	must(t, os.WriteFile(sample, []byte("id,lon,lat,range\nmäst,3.0012,52.3701,1500\n007,3.0105,52.3655,1200.5\nc,3.025,52.361,900\n"), 0o666))
	want := run(t, "spanner", sample)
	for _, c := range []struct {
		file, flags string
		tolerance   float64 // of lengths
	}{
		{"plain.geojson", "", 0},
		{"lines.geojsons", "-f GeoJSONSeq", 0},
		{"id.geojson", "-lco RFC7946=YES -lco ID_FIELD=id", 0},
		{"mercator.geojson", "-t_srs EPSG:3857", 1e-9},
		{"utm.geojson", "-t_srs EPSG:32631", 1e-3},
		{"wkt.csv", "-lco GEOMETRY=AS_WKT -lco SEPARATOR=SEMICOLON -select id,range", 0},
		{"book.xlsx", "", 0},
	} {
		t.Run(c.file, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(dir, c.file)
			system := map[bool]string{false: " -a_srs EPSG:4326 ", true: " -s_srs EPSG:4326 "}[strings.Contains(c.flags, "t_srs")]
			flags := strings.Fields(c.flags + system + "-oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat -oo AUTODETECT_TYPE=YES")
			if out, err := exec.Command("ogr2ogr", append(flags, path, sample)...).CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			got := run(t, "spanner", path)
			lengths, wanted := column(t, got, 2), column(t, want, 2)
			same := len(lengths) == len(wanted) && (c.tolerance > 0 || string(got) == string(want))
			for i := 0; same && i < len(wanted); i++ {
				same = math.Abs(lengths[i]/wanted[i]-1) <= c.tolerance
			}
			if !same {
				t.Errorf("got\n%swant\n%s", got, want)
			}
		})
	}
}
