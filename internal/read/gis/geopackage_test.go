package gis

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/ncruces/go-sqlite3"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/gis/gistest"
)

func geoPackageOf(t testing.TB, sql string) []byte {
	return gistest.Database(func(db *sqlite3.Conn) { must(t, db.Exec(gistest.Catalogue+sql)) })
}

// listing enters a table in the catalogue.
func listing(name, shape string, system int) string {
	name = sqlite3.Quote(name)
	if shape == "" {
		return fmt.Sprintf("INSERT INTO gpkg_contents VALUES (%s, 'attributes');", name)
	}
	return fmt.Sprintf("INSERT INTO gpkg_contents VALUES (%s, 'features'); INSERT INTO gpkg_geometry_columns VALUES (%[1]s, 'G', '%s', %d);", name, shape, system)
}

func TestGeoPackageCells(t *testing.T) {
	point := gistest.Point(1, 2)
	file := geoPackageOf(t, listing(`a"; b`, "GEOMETRY", 4326)+fmt.Sprintf(`
		CREATE TABLE "a""; b" (fid INTEGER PRIMARY KEY, g, v, ok BOOLEAN);
		INSERT INTO "a""; b" VALUES (4, x'%x', 1.0, 1), (5, NULL, 9007199254740993, 0), (6, x'47500011e6100000', 'é', NULL),
			(7, x'47500003e6100000%064d%x', x'00ff', 2), (8, x'47500001e6100000010200000001000000%032[2]d', 0.1, 1), (9, x'00', NULL, 1);
		ALTER TABLE "a""; b" ADD COLUMN range DEFAULT 500`, point, 0, point[8:]))
	want := []string{"fid|g|v|ok|range", "1 4|POINT (1 2)|1|true|500", "2 5||9007199254740993|false|500", "3 6||é||500",
		"4 7|POINT (1 2)|00ff|2|500", "5 8|LINESTRING (0 0)|0.1|true|500", "6 9|a damaged or unknown geometry||true|500"}
	check(t, piped(file), Options{}, want...)
	if l := check(t, gzipped(file), Options{}, want...); l.Geometry != "g" || l.CRS.Kind != crs.Degrees {
		t.Errorf("the geometry is %q, in %+v", l.Geometry, l.CRS)
	}
}

func TestGeoPackageLayers(t *testing.T) {
	tables := `CREATE TABLE masts (g, n); INSERT INTO masts VALUES (NULL, 1), (NULL, 2); CREATE TABLE roads (g); CREATE TABLE notes (x, y);
		CREATE TABLE layer_styles (a); CREATE VIEW high AS SELECT * FROM masts WHERE n > 1;
		CREATE VIEW endless AS WITH RECURSIVE c(g) AS (SELECT 1 UNION ALL SELECT g FROM c) SELECT g FROM c;
		CREATE VIEW vast AS SELECT a.n FROM masts a, masts, masts, masts, masts, masts, masts, masts, masts, masts, masts, masts, masts, masts, masts;
		` + listing("roads", "LINESTRING", 0) + listing("notes", "", 0) + listing("layer_styles", "", 0)
	check(t, piped(geoPackageOf(t, tables)), Options{}, "x|y", `read the layer "notes", and not "roads"…`)
	tables += listing("masts", "POINT", 0)
	check(t, piped(geoPackageOf(t, tables)), Options{}, "g|n", "1 |1", "2 |2", `read the layer "masts", and not "roads", "notes"…`)
	file := geoPackageOf(t, tables+listing("high", "POINT", 0)+listing("endless", "", 0)+listing("vast", "", 0))
	check(t, piped(file), Options{}, `refused: the file has 2 layers that may hold sites; pick one with --layer: "masts", "high"`)
	check(t, piped(file), Options{Layer: "HIGH"}, "g|n", "1 |2")
	check(t, piped(file), Options{Layer: "low"}, `refused: there is no layer "low"; pick one with --layer: "roads", …`)
	check(t, piped(file), Options{Layer: "endless"}, "refused: SQLite cannot read the layer…")
	check(t, piped(file), Options{Layer: "vast"}, "refused: the layer is a view that takes too long…")
	check(t, piped(geoPackageOf(t, "DROP TABLE gpkg_contents")), Options{}, "refused: the file is an SQLite database, but not a GeoPackage…")
}

func TestGeoPackageSystems(t *testing.T) {
	for id, want := range map[int]crs.Kind{0: crs.Undeclared, -1: crs.Plane, 1: crs.Mercator, 2: crs.Degrees, 3: crs.Unknown, 4: crs.Unknown, 99999: crs.Undeclared} {
		file := geoPackageOf(t, listing("a", "POINT", id)+`CREATE TABLE a (g); INSERT INTO gpkg_spatial_ref_sys VALUES
			('', 1, 'epsg', 3857, 'undefined'), ('', 2, 'NONE', 3857, '`+gistest.WGS84+`'), ('', 3, 'NONE', 4326, 'undefined'),
			('Undefined SRS', 99999, 'GDAL', 99999, 'LOCAL_CS["Undefined SRS"]')`)
		if l := check(t, piped(file), Options{}, "g"); l.CRS.Kind != want {
			t.Errorf("srs_id %d is %+v", id, l.CRS)
		}
	}
}

// withOpenLog returns a database and its log, as they are while an editor has it open:
// one change is saved, and a larger one is under way.
func withOpenLog(t testing.TB) (file, log []byte) {
	path := filepath.Join(t.TempDir(), "a.gpkg")
	must(t, os.WriteFile(path, pair.GeoPackage(), 0o666))
	db, err := sqlite3.Open(path)
	must(t, err)
	defer db.Close()
	must(t, db.Exec(`PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF; PRAGMA cache_size = 1;
		CREATE TABLE other (a); UPDATE sites SET range = 6 WHERE id = 'a'; UPDATE sites SET range = 8 WHERE id = 'b';
		BEGIN; DELETE FROM sites; INSERT INTO other VALUES (zeroblob(5000)), (zeroblob(5000))`))
	file, err = os.ReadFile(path)
	must(t, err)
	log, err = os.ReadFile(path + "-wal")
	must(t, err)
	return file, log
}

func TestWriteAheadLog(t *testing.T) {
	file, log := withOpenLog(t)
	saved := []string{pairLines[0], "1 a|6|POINT (1 2)", "2 b|8|POINT (3 4)"}
	input := loose(t, "a.gpkg", string(file), "a.gpkg-wal", string(log))
	check(t, input, Options{}, saved...)
	if entries, _ := os.ReadDir(filepath.Dir(input.Name())); len(entries) != 2 {
		t.Errorf("the folder holds %v", entries)
	}
	check(t, zipped("a.gpkg", string(file), "a.gpkg-wal", string(log)), Options{}, saved...)
	check(t, piped(file), Options{}, append(pairLines, "this GeoPackage may keep its latest edits in a -wal file…")...)
	log[100] ^= 1
	check(t, loose(t, "a.gpkg", string(file), "a.gpkg-wal", string(log)), Options{}, pairLines...)
	check(t, loose(t, "a.gpkg", string(file), "a.gpkg-journal", "\xd9\xd5\x05\xf9\x20\xa1\x63\xd7"), Options{}, "refused: the GeoPackage is in the middle of a change…")
}
