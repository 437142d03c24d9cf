package gis

import (
	"cmp"
	"encoding/hex"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ncruces/go-sqlite3"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/shape"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A geoTable is a layer of a GeoPackage.
type geoTable struct {
	candidate
	geometry, system string // the column's name, and its srs_id
}

// A geoPackage reads the rows of one table or view.
type geoPackage struct {
	rows     *sqlite3.Stmt
	geometry int      // the column, or -1
	types    []string // those declared for the columns, in upper case
	text     []byte

	computing    *database // nil if the rows are stored
	number, most int64     // a view may have no more rows than the file has bytes
}

func (l *Layer) openGeoPackage(data *io.SectionReader, beside companions, opts Options) error {
	g := &geoPackage{geometry: -1}
	l.Place, l.Next = "row", func(row Row) (int, error) {
		err := contained(func() error { return g.next(row) })
		return int(g.number), err
	}
	return contained(func() error {
		db, err := l.openDatabase(opts.Context, data, beside)
		if err != nil {
			return err
		}
		return g.open(l, db, opts)
	})
}

func (g *geoPackage) open(l *Layer, db *database, opts Options) error {
	schema, err := query(db, "SELECT name, type FROM sqlite_schema WHERE type IN ('table', 'view')")
	if err != nil {
		return err
	}
	kinds := map[string]string{}
	for _, entry := range schema {
		kinds[strings.ToLower(entry["name"])] = entry["type"]
	}
	tables, err := geoTables(db, kinds)
	if err != nil {
		return err
	}
	layers := make([]candidate, len(tables))
	for i, t := range tables {
		layers[i] = t.candidate
	}
	chosen, err := l.choose(layers, opts)
	if err != nil {
		return err
	}
	table := tables[chosen]
	size, err := query(db, "SELECT page_count * page_size AS bytes FROM pragma_page_count, pragma_page_size")
	if err != nil {
		return err
	}
	g.most, _ = strconv.ParseInt(size[0]["bytes"], 10, 64)
	// An index that holds every column would give the rows in another order.
	isView, sql := kinds[strings.ToLower(table.name)] == "view", "SELECT * FROM "+sqlite3.QuoteIdentifier(strings.ReplaceAll(table.name, "\x00", ""))
	if !isView {
		sql += " NOT INDEXED"
	}
	computed, err := isComputed(db, table.name)
	if err != nil {
		return err
	} else if computed || isView {
		g.computing = db
	}
	if g.rows, _, err = db.Prepare(sql); err != nil {
		return err
	}
	for i := range g.rows.ColumnCount() {
		name, _ := stream.UTF8([]byte(g.rows.ColumnName(i)))
		l.Names, g.types = append(l.Names, string(name)), append(g.types, strings.ToUpper(g.rows.ColumnDeclType(i)))
	}
	if table.geometry == "" {
		return nil
	}
	if g.geometry = slices.IndexFunc(l.Names, func(name string) bool { return strings.EqualFold(name, table.geometry) }); g.geometry < 0 {
		return stream.Refuse(exportLayer, "the layer %q lacks its geometry column, %q", table.name, table.geometry)
	}
	l.Geometry = l.Names[g.geometry]
	l.CRS, err = systemOf(db, table.system)
	return err
}

// geoTables lists the layers. kinds has the file's tables and views, by lower-case name.
func geoTables(db *database, kinds map[string]string) (tables []geoTable, err error) {
	if kinds["gpkg_contents"] == "" {
		return nil, stream.Refuse("convert it with: ogr2ogr sites.gpkg FILE.sqlite", "the file is an SQLite database, but not a GeoPackage")
	}
	contents, err := query(db, "SELECT table_name, data_type FROM gpkg_contents")
	if err != nil {
		return nil, err
	}
	shapes := map[string]map[string]string{}
	if kinds["gpkg_geometry_columns"] != "" {
		columns, err := query(db, "SELECT table_name, column_name, geometry_type_name, srs_id FROM gpkg_geometry_columns")
		if err != nil {
			return nil, err
		}
		for _, column := range columns {
			shapes[strings.ToLower(column["table_name"])] = column
		}
	}
	for _, entry := range contents {
		name := strings.ToLower(entry["table_name"])
		isTable := slices.Contains([]string{"features", "attributes", "aspatial"}, strings.ToLower(entry["data_type"]))
		if !isTable || kinds[name] == "" || name == "layer_styles" || name == "ogr_empty_table" { // what QGIS and GDAL add
			continue
		}
		column := shapes[name]
		t := geoTable{candidate{entry["table_name"], otherShapes}, column["column_name"], column["srs_id"]}
		switch strings.ToUpper(column["geometry_type_name"]) {
		case "POINT", "MULTIPOINT", "GEOMETRY":
			t.content = points
		case "":
			t.content = attributes
		}
		tables = append(tables, t)
	}
	if len(tables) == 0 {
		return nil, stream.Refuse("use one with a layer of points", "the GeoPackage has no features and no attribute table")
	}
	return tables, nil
}

// systemOf returns the system with this srs_id, by its code or else by its definition.
func systemOf(db *database, id string) (crs.System, error) {
	switch id {
	case "0": // "undefined geographic", which GDAL writes for any layer that has no system
		return crs.System{}, nil
	case "-1": // "undefined Cartesian"
		return crs.Parse("plane"), nil
	}
	number, _ := strconv.Atoi(id)
	system := crs.System{Kind: crs.Unknown, Name: "srs_id " + strconv.Itoa(number)}
	rows, err := query(db, "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = "+strconv.Itoa(number))
	if len(rows) == 0 {
		return system, err
	}
	row := rows[0]
	if strings.EqualFold(row["srs_name"], "Undefined SRS") { // the same, from GDAL 3.9 on
		return crs.System{}, nil
	}
	authority := strings.ToUpper(row["organization"])
	if authority == "EPSG" || authority == "ESRI" {
		system = crs.Parse(authority + ":" + row["organization_coordsys_id"])
	}
	for _, definition := range []string{row["definition"], row["definition_12_063"]} {
		if system.Kind == crs.Unknown && strings.Contains(definition, "[") {
			system = crs.Parse(definition)
		} else if system.Kind == crs.Plane && authority == "ESRI" { // GDAL needs the text of such a code in the output
			system.WKT = cmp.Or(system.WKT, crs.Parse(definition).WKT)
		}
	}
	return system, nil
}

func (g *geoPackage) step() error {
	if !g.rows.Step() {
		return cmp.Or(g.rows.Err(), io.EOF)
	}
	return nil
}

func (g *geoPackage) next(row Row) (err error) {
	if g.computing != nil {
		g.computing.patience += patiencePerRow
		err = g.computing.timed(g.step)
	} else {
		err = g.step()
	}
	if err != nil {
		return err
	}
	if g.number++; g.number > g.most {
		return errSlow
	}
	for column := range g.types {
		if row.Wants(column) {
			row.Set(column, g.cell(column))
		}
	}
	return nil
}

func (g *geoPackage) cell(column int) []byte {
	switch g.text = g.text[:0]; g.rows.ColumnType(column) {
	case sqlite3.TEXT:
		return g.rows.ColumnRawText(column)
	case sqlite3.FLOAT:
		// A FLOAT has 32 bits, and its shortest decimal is the number as it was written.
		if f := g.rows.ColumnFloat(column); g.types[column] == "FLOAT" && float64(float32(f)) == f {
			g.text = strconv.AppendFloat(g.text, f, 'f', -1, 32)
		} else {
			g.text = field.AppendFloat(g.text, f)
		}
	case sqlite3.INTEGER:
		if n := g.rows.ColumnInt64(column); g.types[column] == "BOOLEAN" && (n == 0 || n == 1) {
			g.text = strconv.AppendBool(g.text, n == 1)
		} else {
			g.text = strconv.AppendInt(g.text, n, 10)
		}
	case sqlite3.BLOB:
		const longest = 128 // enough for a UUID or a point
		if blob := g.rows.ColumnRawBlob(column); column == g.geometry {
			g.text = appendGeometry(g.text, blob)
		} else if len(blob) <= longest {
			g.text = hex.AppendEncode(g.text, blob)
		} else {
			g.text = append(g.text, "binary data"...)
		}
	}
	return g.text
}

// appendGeometry describes a geometry: a header, perhaps an envelope, then well-known binary.
func appendGeometry(dst, blob []byte) []byte {
	const isEmpty = 1 << 4
	envelopes := [...]int{0, 32, 48, 48, 64}
	if len(blob) < 8 || string(blob[:2]) != "GP" || int(blob[3]>>1&7) >= len(envelopes) {
		return append(dst, shape.Damaged...)
	}
	if blob[3]&isEmpty != 0 {
		return dst
	}
	if len(blob) > stream.MaxRow {
		return append(dst, tooLarge...)
	}
	dst, _ = shape.AppendWKB(dst, blob[min(len(blob), 8+envelopes[blob[3]>>1&7]):])
	return dst
}
