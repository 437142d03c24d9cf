package gis

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/gis/gistest"
)

var record = gistest.Shape

func multiShape(kind, count uint32, values ...float64) []byte {
	return append(binary.LittleEndian.AppendUint32(record(kind, 0, 0, 0, 0), count), record(0, values...)[4:]...)
}

func pairParts() (shp, shx, dbf string) {
	shapes, index := gistest.Shapes(1, record(1, 1, 2), record(1, 3, 4))
	return string(shapes), string(index), string(pair.DBase("CN"))
}

var pairLines = []string{"id|range|geometry", "1 a|5|POINT (1 2)", "2 b|7|POINT (3 4)"}

func TestShapes(t *testing.T) {
	shp, _ := gistest.Shapes(1, record(1, 1, 2), record(11, 1, 2, 3, 4), record(11, 1, 2, 3), record(21, 1, 2, 9), record(0),
		multiShape(8, 1, 5, 6), multiShape(18, 1, 5, 6, 0, 0, 7), multiShape(28, 1, 5, 6, 9, 9, 9), multiShape(8, 2, 1, 2, 3, 4), multiShape(8, 0),
		record(5, make([]float64, 9000)...), record(1, -math.MaxFloat64, -math.MaxFloat64), record(1, 0.1, -1e-9))
	check(t, piped(shp), Options{}, "geometry", "1 POINT (1 2)", "2 POINT (1 2 3)", "3 POINT (1 2 3)", "4 POINT (1 2)", "5 ",
		"6 POINT (5 6)", "7 POINT (5 6 7)", "8 POINT (5 6)", "9 MULTIPOINT (1 2, 3 4)", "10 ", "11 ", "12 ", "13 POINT (0.1 -1e-09)",
		"a .shp on a pipe has no attributes…")
	shp, _ = gistest.Shapes(1, record(11, 1, 2))
	check(t, piped(shp), Options{}, "refused: the shape that ends at byte 128 of the .shp is damaged…")
}

func TestShapefileParts(t *testing.T) {
	shp, shx, dbf := pairParts()
	if l := check(t, loose(t, "A.SHP", shp, "A.DBF", dbf, "a.Prj", "\ufeff"+gistest.WGS84+"\r\n"), Options{Layer: "a"}, pairLines...); l.CRS.Kind != crs.Degrees {
		t.Errorf("the system is %+v", l.CRS)
	}
	check(t, loose(t, "a.dbf", dbf, "a.shp", shp), Options{}, pairLines...)
	check(t, loose(t, "a.shx", shx, "a.dbf", dbf, "a.shp", shp), Options{}, pairLines...)
	check(t, piped(dbf), Options{}, "id|range", "1 a|5", "2 b|7")
	check(t, loose(t, "a.shp", shp), Options{}, "geometry", "1 POINT (1 2)", "2 POINT (3 4)", "there is no a.dbf…")
	check(t, loose(t, "a.shp", shp), Options{Layer: "b"}, "refused: the file has only one layer; leave out --layer")

	deleted := bytes.Replace([]byte(dbf), []byte(" a5"), []byte("*a5"), 1)
	check(t, loose(t, "a.shp", shp, "a.dbf", string(deleted)), Options{}, pairLines[0], pairLines[2])

	// An edit has put the first point's new shape at the end.
	edited, index := gistest.Shapes(1, record(0), record(1, 3, 4), record(1, 1, 2))
	index = slices.Concat([]byte(shx[:100]), index[116:], index[108:116])
	check(t, loose(t, "a.shp", string(edited), "a.shx", string(index), "a.dbf", dbf), Options{}, pairLines...)
	check(t, loose(t, "a.shp", string(edited), "a.dbf", dbf), Options{}, "refused: the .dbf has 2 records, and the .shp has more…")
	check(t, loose(t, "a.shp", shp[:128], "a.dbf", dbf), Options{}, "refused: the .shp data is cut off…")
	check(t, loose(t, "a.shp", shp, "a.dbf", dbf[:len(dbf)-2]), Options{}, "refused: the .dbf data is cut off…")
}

func TestDBaseTypes(t *testing.T) {
	table := gistest.Table{Names: []string{"c", "n", "f", "l", "d", "i", "m"}, Rows: [][]string{
		{"007", "  1200.299999999999955", "1.5e+03", "T", "20240229", "\xff\xff\xff\xff", "12"},
		{"a\x00junk", "12345678901234567.000", "1,250", "n", "00000000", "\x00\x01\x00\x00", ""},
		{"", "*********", "", "?", "", "\x00\x00\x00\x00", ""},
	}}
	check(t, piped(table.DBase("CNFLDIM")), Options{}, "c|n|f|l|d|i|m",
		"1 007|1200.3|1500|true|2024-02-29|-1|a value of the dBASE type 'M'", "2 a|12345678901234567|1.25|false||256|", "3 |||||0|")
}

func TestCodePages(t *testing.T) {
	for _, c := range []struct {
		cpg, flag    string
		language     byte
		stored, want string
	}{
		{"UTF-8\n", "", 87, "é", "é"}, {"65001", "", 0, "é", "é"}, {"1251", "", 3, "\xc6", "Ж"}, {"ANSI 1251", "", 0, "\xc6", "Ж"},
		{"OEM 866", "", 0, "\x86", "Ж"}, {"88592", "", 0, "\xb3", "ł"}, {"ISO-8859-1", "", 0, "\xe9", "é"}, {"ISO 88595", "", 0, "\xb6", "Ж"},
		{"CP932", "", 0, "\x93\x8c", "東"}, {"SJIS", "", 0, "\x93\x8c", "東"}, {"LDID/201", "", 0, "\xc6", "Ж"}, {"850", "", 0, "\x82", "é"},
		{"", "", 201, "\xc6", "Ж"}, {"", "", 1, "\x82", "é"}, {"", "", 87, "\xe9", "é"}, {"", "", 87, "é", "é"}, {"", "", 0, "\xe9", "\xe9"},
		{"UTF-8", "windows-1250", 0, "\xb3", "ł"},
	} {
		dbf := gistest.Table{Names: []string{"id"}, Rows: [][]string{{c.stored}}}.DBase("C")
		dbf[29] = c.language
		check(t, loose(t, "a.dbf", string(dbf), "a.cpg", c.cpg), Options{Encoding: c.flag}, "id", "1 "+c.want)
	}
	check(t, loose(t, "a.dbf", string(pair.DBase("CC")), "a.cpg", "Klingon"), Options{}, "id|range", "1 a|5", "2 b|7", `the .dbf declares the code page "klingon"…`)
}

func TestArchives(t *testing.T) {
	shp, _, dbf := pairParts()
	lines, _ := gistest.Shapes(3, record(3, 0, 0, 0, 0))
	check(t, zipped("__MACOSX/d/._A.SHP", "junk", `d\A.SHP`, shp, `d\a.dbf`, dbf, "a.dbf", "another", "roads.shp", string(lines)), Options{},
		append(pairLines, `read the layer "A", and not "roads"; --layer picks another`)...)
	several := []string{"x/a.shp", shp, "x/a.dbf", dbf, "y/a.shp", shp, "b.gpkg", string(pair.GeoPackage())}
	check(t, zipped(several...), Options{}, `refused: the file has 3 layers that may hold sites; pick one with --layer: "x/a.shp", "y/a.shp", "b"`)
	for _, layer := range []string{"x/a.shp", "x/a", "B", "b/sites"} {
		check(t, zipped(several...), Options{Layer: layer}, pairLines...)
	}
	check(t, zipped(several...), Options{Layer: "b/c"}, `refused: there is no layer "b/c"; pick one with --layer: "b/sites"`)
	check(t, zipped("a.shp", shp, "A.shp", shp), Options{}, `refused: the archive has two files called "A.shp"…`)
	check(t, zipped("a.shp", "x,y\n"), Options{}, "refused: a.shp is not in the format that its name promises…")
	check(t, zipped("a.txt", "x,y\n"), Options{}, "refused: the file is a zip archive with no…")
}
