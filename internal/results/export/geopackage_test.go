package export

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ncruces/go-sqlite3"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

func saved(t *testing.T, file []byte) string {
	path := filepath.Join(t.TempDir(), "result.gpkg")
	must(t, os.WriteFile(path, file, 0o666))
	return path
}

func readGeoPackage(t *testing.T, file []byte) (edges []edge) {
	db, err := sqlite3.OpenFlags(saved(t, file), sqlite3.OPEN_READONLY)
	must(t, err)
	defer db.Close()
	rows, _, err := db.Prepare("SELECT source, target, length FROM edges")
	must(t, err)
	defer rows.Close()
	for rows.Step() {
		edges = append(edges, edge{rows.ColumnText(0), rows.ColumnText(1), rows.ColumnFloat(2)})
	}
	must(t, rows.Err())
	return edges
}

// gdal runs a program that must not complain, unless through CPL_DEBUG.
func gdal(t *testing.T, program string, args ...string) string {
	t.Helper()
	out, err := exec.Command(program, args...).CombinedOutput()
	if err != nil || bytes.Contains(out, []byte("Warning")) || bytes.Contains(out, []byte("ERROR")) {
		t.Fatalf("%s %q: %v\n%.2000s", program, args, err, out)
	}
	return string(out)
}

func TestGeoPackageHasTheFeaturesOfGeoJSON(t *testing.T) {
	t.Parallel()
	need(t, "ogr2ogr", "install GDAL")
	const validator = "osgeo_utils.samples.validate_gpkg"
	python := pythonWith(t, validator)
	const ownSystem = `PROJCS["Own",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],` +
		`PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",7.25],UNIT["metre",1]]`
	across, _ := dateLine(t)
	g, ids := graphOf(t, []geom.Site{{X: 1, Y: 2, Z: 3, Range: 9}, {X: 4, Y: 6, Range: 9}, {X: 4, Y: 6}}, false), textIDs{"a", "é", strings.Repeat("long", 9000)}
	tree, err := g.BFS(t.Context(), []int{0})
	must(t, err)
	for name, c := range map[string]struct {
		table     Table
		crs, want string
	}{
		"edges":  {across, "", `ID["EPSG",4326]`},
		"tree":   {hopTable(g, tree, false, ids), "EPSG:27700", "British National Grid"},
		"route":  {RouteTable(g, []int{0, 1, 2}, ids), ownSystem, "7.25"},
		"points": {SiteTable(g, ids, nil, CountField("component", func(site int) int { return site })), "EPSG:2263", "Long Island"},
		"none":   {SiteTable(g, ids, func(int) bool { return false }), "", "Undefined Cartesian"},
	} {
		t.Run(name, func(t *testing.T) {
			var features [2]string
			for i, name := range []string{"gpkg", "geojson"} {
				format, err := ChooseFormat(name, "", c.table.shape())
				must(t, err)
				var file bytes.Buffer
				must(t, format.Write(t.Context(), &file, c.table, Options{CRS: c.crs}))
				path := filepath.Join(t.TempDir(), "result."+name)
				must(t, os.WriteFile(path, file.Bytes(), 0o666))
				if info := gdal(t, "ogrinfo", "-so", "-al", path); !strings.Contains(info, c.want) && (name == "gpkg" || c.crs != "") {
					t.Errorf("no %q in\n%s", c.want, info)
				}
				if name == "gpkg" {
					gdal(t, python, "-m", validator, "--extra", "--warning-as-error", path)
				}
				table := gdal(t, "ogr2ogr", "-f", "CSV", "-lco", "GEOMETRY=AS_WKT", "-nlt", "PROMOTE_TO_MULTI", "/vsistdout/", path)
				_, features[i], _ = strings.Cut(strings.ReplaceAll(table, " ", ""), "\n") // GDAL puts spaces in a list
			}
			if features[0] != features[1] {
				t.Errorf("got\n%.600s\nwant\n%.600s", features[0], features[1])
			}
		})
	}
}

func TestGDALUsesAndKeepsTheSpatialIndex(t *testing.T) {
	t.Parallel()
	need(t, "ogrinfo", "install GDAL")
	var sites []geom.Site
	for i := range 3000 {
		sites = append(sites, geom.Site{X: float64(i % 60), Y: float64(i / 60)})
	}
	path := saved(t, written(t, "gpkg", SiteTable(graphOf(t, sites, false), rowNumbers(len(sites)), nil), 0))
	finds := func(want int) {
		t.Helper()
		if got := strings.Count(gdal(t, "ogrinfo", "-al", "-spat", "9.5", "9.5", "12.5", "11.5", path), "OGRFeature"); got != want {
			t.Errorf("found %d points, want %d", got, want)
		}
	}
	finds(6)
	gdal(t, "ogrinfo", path, "-sql", fmt.Sprintf("INSERT INTO sites (geom) SELECT geom FROM sites WHERE id = '%d'", 10*60+10))
	finds(7)
	// A point that the index alone has lost is not found.
	gdal(t, "ogrinfo", path, "-sql", fmt.Sprintf("DELETE FROM rtree_sites_geom WHERE id = %d", 11*60+11+1))
	finds(6)
}
