// Package gistest writes tables of points in the formats that package gis reads, for
// tests and benchmarks. It shares no code with the readers.
package gistest

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ncruces/go-sqlite3"
)

// A Table is rows of text, each with a longitude and a latitude.
type Table struct {
	Names []string
	Rows  [][]string
	// Points has one point for each row; NaN stands for none. If it is nil, GeoPackage
	// and Shapefile write a table without shapes.
	Points [][2]float64
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

func (t Table) hasPoint(row int) bool { return t.Points != nil && !math.IsNaN(t.Points[row][0]) }

func escaped(text string) string {
	var b strings.Builder
	must(xml.EscapeText(&b, []byte(text)))
	return b.String()
}

// markup writes each row between the texts that around gives, with a field for each cell.
func (t Table) markup(start, field, end string, around func(row int, lon, lat string) (before, after string)) []byte {
	out := []byte(xml.Header + start + "\n")
	for i, row := range t.Rows {
		lon, lat := "", ""
		if t.hasPoint(i) {
			lon, lat = strconv.FormatFloat(t.Points[i][0], 'f', -1, 64), strconv.FormatFloat(t.Points[i][1], 'f', -1, 64)
		}
		before, after := around(i, lon, lat)
		out = append(out, before...)
		for j, cell := range row {
			out = fmt.Appendf(out, field, escaped(t.Names[j]), escaped(cell))
		}
		out = append(append(out, after...), '\n')
	}
	return append(out, end+"\n"...)
}

// KML writes placemarks with ExtendedData.
func (t Table) KML() []byte {
	return t.markup(`<kml xmlns="http://www.opengis.net/kml/2.2"><Document>`, `<Data name="%s"><value>%s</value></Data>`, "</Document></kml>",
		func(_ int, lon, lat string) (string, string) {
			return "<Placemark><ExtendedData>", "</ExtendedData><Point><coordinates>" + lon + "," + lat + "</coordinates></Point></Placemark>"
		})
}

// GPX writes waypoints with extensions. The columns' names must be XML names.
func (t Table) GPX() []byte {
	return t.markup(`<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1" xmlns:e="urn:example">`, `<e:%[1]s>%[2]s</e:%[1]s>`, "</gpx>",
		func(_ int, lon, lat string) (string, string) {
			return `<wpt lat="` + lat + `" lon="` + lon + `"><extensions>`, "</extensions></wpt>"
		})
}

// OSM writes nodes with tags. A node's id is the row's, or else its number from 0.
func (t Table) OSM() []byte {
	column := slices.Index(t.Names, "id")
	return t.markup(`<osm version="0.6">`, `<tag k="%s" v="%s"/>`, "</osm>", func(row int, lon, lat string) (string, string) {
		id := strconv.Itoa(row)
		if column >= 0 {
			id = escaped(t.Rows[row][column])
		}
		return `<node id="` + id + `" lat="` + lat + `" lon="` + lon + `">`, "</node>"
	})
}

// Zip writes an archive of names and contents, given by turns.
func Zip(members ...string) []byte {
	var out bytes.Buffer
	z := zip.NewWriter(&out)
	for member := range slices.Chunk(members, 2) {
		w, err := z.Create(member[0])
		must(err)
		_, err = w.Write([]byte(member[1]))
		must(err)
	}
	must(z.Close())
	return out.Bytes()
}

// WGS84 is the .prj of longitude and latitude.
const WGS84 = `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`

// Shapefile writes a zipped one. Names may have 10 bytes, and cells 254.
func (t Table) Shapefile() []byte {
	kind, records := uint32(1), make([][]byte, len(t.Rows))
	if t.Points == nil {
		kind = 0
	}
	for i := range records {
		if records[i] = Shape(0); t.hasPoint(i) {
			records[i] = Shape(1, t.Points[i][:]...)
		}
	}
	shp, shx := Shapes(kind, records...)
	dbf := t.DBase(strings.Repeat("C", len(t.Names)))
	return Zip("sites.shp", string(shp), "sites.shx", string(shx), "sites.dbf", string(dbf), "sites.prj", WGS84, "sites.cpg", "UTF-8")
}

// Shape returns the content of a record of a .shp.
func Shape(kind uint32, values ...float64) []byte {
	out, err := binary.Append(binary.LittleEndian.AppendUint32(nil, kind), binary.LittleEndian, values)
	must(err)
	return out
}

// Shapes writes a .shp and its .shx.
func Shapes(kind uint32, records ...[]byte) (shp, shx []byte) {
	big := binary.BigEndian
	shp, shx = make([]byte, 100), make([]byte, 100)
	for i, record := range records {
		shx = big.AppendUint32(big.AppendUint32(shx, uint32(len(shp)/2)), uint32(len(record)/2))
		shp = append(big.AppendUint32(big.AppendUint32(shp, uint32(i+1)), uint32(len(record)/2)), record...)
	}
	for _, file := range [][]byte{shp, shx} {
		big.PutUint32(file, 9994)
		big.PutUint32(file[24:], uint32(len(file)/2))
		binary.LittleEndian.PutUint32(file[28:], 1000)
		binary.LittleEndian.PutUint32(file[32:], kind)
	}
	return shp, shx
}

// DBase writes a .dbf whose fields have these types, one letter each.
func (t Table) DBase(types string) []byte {
	out, widths, size := make([]byte, 32), make([]int, len(t.Names)), 1
	for j, name := range t.Names {
		widths[j] = 1
		for _, row := range t.Rows {
			widths[j] = max(widths[j], len(row[j]))
		}
		var field [32]byte
		copy(field[:10], name)
		field[11], field[16] = types[j], byte(widths[j])
		out, size = append(out, field[:]...), size+widths[j]
	}
	out = append(out, '\r')
	copy(out, []byte{3, 100, 1, 1})
	binary.LittleEndian.PutUint32(out[4:], uint32(len(t.Rows)))
	binary.LittleEndian.PutUint16(out[8:], uint16(len(out)))
	binary.LittleEndian.PutUint16(out[10:], uint16(size))
	for _, row := range t.Rows {
		out = append(out, ' ')
		for j, cell := range row {
			out = append(append(out, cell...), strings.Repeat(" ", widths[j]-len(cell))...)
		}
	}
	return append(out, 0x1a)
}

// Catalogue is the least that makes a database a GeoPackage for a reader.
const Catalogue = `
CREATE TABLE gpkg_spatial_ref_sys (srs_name, srs_id INTEGER PRIMARY KEY, organization, organization_coordsys_id, definition);
CREATE TABLE gpkg_contents (table_name, data_type);
CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id);
INSERT INTO gpkg_spatial_ref_sys VALUES ('WGS 84', 4326, 'EPSG', 4326, 'undefined');`

// Point returns a GeoPackage's geometry.
func Point(x, y float64) []byte {
	return append([]byte("GP\x00\x01\xe6\x10\x00\x00\x01"), Shape(1, x, y)...)
}

// GeoPackage writes the layer sites, with columns of text and then the column geometry.
func (t Table) GeoPackage() []byte {
	return Database(func(db *sqlite3.Conn) {
		var columns []string
		for _, name := range t.Names {
			columns = append(columns, sqlite3.QuoteIdentifier(name)+" TEXT")
		}
		entry := `INSERT INTO gpkg_contents VALUES ('sites', 'attributes');`
		if t.Points != nil {
			columns = append(columns, "geometry POINT")
			entry = `INSERT INTO gpkg_contents VALUES ('sites', 'features'); INSERT INTO gpkg_geometry_columns VALUES ('sites', 'geometry', 'POINT', 4326);`
		}
		must(db.Exec(Catalogue + entry + "CREATE TABLE sites (" + strings.Join(columns, ", ") + ")"))
		insert, _, err := db.Prepare("INSERT INTO sites VALUES (?" + strings.Repeat(", ?", len(columns)-1) + ")")
		must(err)
		defer insert.Close()
		for i, row := range t.Rows {
			must(insert.ClearBindings())
			for j, cell := range row {
				must(insert.BindText(j+1, cell))
			}
			if t.hasPoint(i) {
				must(insert.BindBlob(len(columns), Point(t.Points[i][0], t.Points[i][1])))
			}
			must(insert.Exec())
		}
	})
}

// Database returns the SQLite file that fill makes.
func Database(fill func(*sqlite3.Conn)) []byte {
	folder, err := os.MkdirTemp("", "gistest")
	must(err)
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "test.gpkg")
	db, err := sqlite3.Open(path)
	must(err)
	must(db.Exec("PRAGMA page_size = 512; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN"))
	fill(db)
	must(db.Exec("COMMIT"))
	must(db.Close())
	data, err := os.ReadFile(path)
	must(err)
	return data
}
