package gis

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/earshot-graph/earshot/internal/read/gis/gistest"
)

func gzipText(t *testing.T, text string) string {
	data, err := io.ReadAll(gzipped(text))
	must(t, err)
	return string(data)
}

func zipText(members ...string) string { return string(gistest.Zip(members...)) }

func TestArchivesInArchives(t *testing.T) {
	file := zipText("a.gpkg", string(pair.GeoPackage()))
	check(t, zipped("readme.txt", "", "masts.kmz", file), Options{}, pairLines...)
	check(t, zipped("a.zip", zipText("masts.kmz", file)), Options{}, pairLines...)
	check(t, zipped("a.zip", "", "b.zip", file), Options{Layer: "b"}, pairLines...)
	check(t, zipped("other.kmz", "", "a.gpkg", string(pair.GeoPackage())), Options{}, pairLines...)
	check(t, zipped("a.zip", zipText("b.zip", zipText("c.zip", file))), Options{}, "refused: the archives are nested over 3 deep…")
}

// Each kind of compression alone stays within its limit here.
func TestOneLimitForAllCompression(t *testing.T) {
	header := gzipText(t, "SQLite format 3\x00")
	piece := strings.Repeat(strings.Repeat("\x00", 1000)+"some text", 1000)
	bomb := header + strings.Repeat(gzipText(t, piece), 40)
	const refusal = "refused: a.gpkg unpacks to over 500 times its size…"
	check(t, zipped("a.gpkg", bomb), Options{}, refusal)
	check(t, zipped("a.zip", zipText("a.gpkg", bomb)), Options{}, refusal)
	check(t, gzipped(zipText("a.gpkg", strings.Repeat(piece, 40))), Options{}, refusal)

	shp, _ := gistest.Shapes(1, gistest.Shape(1, 1, 2))
	check(t, loose(t, "a.shp", string(shp), "a.prj", bomb), Options{}, "refused: a.prj is not text…")
}

func TestSlowProgramsAreGivenUp(t *testing.T) {
	defer func(old time.Duration) { leastPatience = old }(leastPatience)
	leastPatience = 0 // which leaves a microsecond for each byte
	const slow = "instr(hex(zeroblob(40000 + x)), hex(zeroblob(20000)) || '1')"
	const rows = "CREATE TABLE n (x); WITH RECURSIVE c(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM c LIMIT 2000) INSERT INTO n SELECT x FROM c;"
	for name, sql := range map[string]string{
		"one call":         "CREATE VIEW v AS SELECT " + slow + " FROM n",
		"many quick rows":  "CREATE VIEW v AS SELECT length(hex(zeroblob(500000 + x))) FROM n",
		"generated column": "CREATE TABLE v (x); INSERT INTO v SELECT x FROM n; ALTER TABLE v ADD COLUMN y AS (" + slow + ")",
	} {
		_, _, err := read(piped(geoPackageOf(t, rows+listing("v", "", 0)+sql)), Options{})
		if err != errSlow {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestGeneratedColumnIsRead(t *testing.T) {
	file := geoPackageOf(t, listing("v", "", 0)+"CREATE TABLE v (x, y AS (2 * x)); INSERT INTO v VALUES (3)")
	check(t, piped(file), Options{}, "x|y", "1 3|6")
}
