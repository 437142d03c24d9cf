package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/results/sqlitefile"
)

// This file has the tables and triggers that OGC GeoPackage 1.3 requires.

// A geoSystem is a row of gpkg_spatial_ref_sys.
type geoSystem struct {
	id                             int32
	name, organization, definition string
}

var requiredSystems = [...]geoSystem{
	{-1, "Undefined Cartesian SRS", "NONE", "undefined"},
	{0, "Undefined geographic SRS", "NONE", "undefined"},
	{4326, "WGS 84", "EPSG", `GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],` +
		`UNIT["degree",0.0174532925199433],AXIS["Latitude",NORTH],AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]]`},
}

func systemFor(g *earshot.Graph, given string) geoSystem {
	const ownID = 100_000
	system := crs.Parse(given)
	authority, code := system.Code()
	switch {
	case g.Geographic():
		return requiredSystems[2]
	case system.Kind == crs.Plane && code > 0: // readers look the code up, though GDAL only one of EPSG's
		return geoSystem{int32(code), system.Name, authority, cmp.Or(system.WKT, "undefined")}
	case system.Kind == crs.Plane && system.WKT != "":
		return geoSystem{ownID, system.Name, "NONE", system.WKT}
	}
	return requiredSystems[0]
}

var (
	sqlTypes      = map[Kind]string{Site: "TEXT", Count: "INTEGER", Real: "REAL", Text: "TEXT", jsonText: "TEXT", Flag: "BOOLEAN"}
	geometryTypes = map[uint32]string{wkbPoint: "POINT", wkbLineString: "LINESTRING", wkbMultiLineString: "MULTILINESTRING",
		wkbPolygon: "POLYGON", wkbMultiPolygon: "MULTIPOLYGON"}
)

// A schema collects the objects of a database.
type schema []sqlitefile.Object

type rowSource = func(add func(rowid int64, record []byte) error) error

// table adds a table. If it has unique keys, it has one row, whose keys these are.
func (s *schema) table(name, columns string, rows rowSource, keys ...*sqlitefile.Record) {
	*s = append(*s, sqlitefile.Object{Type: "table", Name: name, Table: name, SQL: "CREATE TABLE " + name + " (" + columns + ")", Rows: rows})
	for i, key := range keys {
		*s = append(*s, sqlitefile.Object{Type: "index", Name: fmt.Sprintf("sqlite_autoindex_%s_%d", name, i+1), Table: name, Entry: key.Int(1).Flush(nil)})
	}
}

func oneRow(r *sqlitefile.Record) rowSource {
	record := r.Flush(nil)
	return func(add func(int64, []byte) error) error { return add(1, record) }
}

// texts starts a record.
func texts(values ...string) *sqlitefile.Record {
	r := new(sqlitefile.Record)
	for _, v := range values {
		r.Text([]byte(v))
	}
	return r
}

// database puts the catalogue around a layer's features and their index.
func (l *geoLayer) database(count int64, all extent, index []sqlitefile.Object, features rowSource) sqlitefile.Database {
	var s schema
	s.table("gpkg_spatial_ref_sys", "srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL, "+
		"organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT", l.addSystems)

	const lastChange = "1970-01-01T00:00:00.000Z" // so that every run gives the same bytes
	contents := texts(l.name, "features", l.name, "", lastChange)
	for _, bound := range []float64{all.minX, all.minY, all.maxX, all.maxY} {
		if count == 0 {
			contents.Null()
		} else {
			contents.Real(bound)
		}
	}
	s.table("gpkg_contents", "table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '', "+
		"last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')), min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, "+
		"srs_id INTEGER, FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys(srs_id)",
		oneRow(contents.Int(int64(l.system.id))), texts(l.name), texts(l.name))

	z := int64(0)
	if l.heights {
		z = 1
	}
	s.table("gpkg_geometry_columns", "table_name TEXT NOT NULL, column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL, "+
		"srs_id INTEGER NOT NULL, z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name), UNIQUE (table_name), "+
		"FOREIGN KEY (table_name) REFERENCES gpkg_contents(table_name), FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys(srs_id)",
		oneRow(texts(l.name, "geom", geometryTypes[l.kind]).Int(int64(l.system.id)).Int(z).Int(0)), texts(l.name, "geom"), texts(l.name))

	s.table("gpkg_extensions", "table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL, "+
		"scope TEXT NOT NULL, UNIQUE (table_name, column_name, extension_name)",
		oneRow(texts(l.name, "geom", "gpkg_rtree_index", "http://www.geopackage.org/spec120/#extension_rtree", "write-only")),
		texts(l.name, "geom", "gpkg_rtree_index"))

	// GDAL's own table, which spares it counting the features.
	s.table("gpkg_ogr_contents", "table_name TEXT NOT NULL PRIMARY KEY, feature_count INTEGER DEFAULT NULL", oneRow(texts(l.name).Int(count)), texts(l.name))

	columns := "fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom " + geometryTypes[l.kind]
	for _, c := range l.Columns {
		columns += `, "` + strings.ReplaceAll(c.Name, `"`, `""`) + `" ` + sqlTypes[c.Kind]
	}
	s.table(l.name, columns, features)
	s.table("sqlite_sequence", "name,seq", oneRow(texts(l.name).Int(count)))
	return sqlitefile.Database{ApplicationID: 0x47504b47 /* GPKG */, UserVersion: 10300, Objects: append(append(s, index...), l.triggers()...)}
}

func (l *geoLayer) addSystems(add func(int64, []byte) error) error {
	systems := requiredSystems[:]
	if at, found := slices.BinarySearchFunc(systems, l.system.id, func(s geoSystem, id int32) int { return cmp.Compare(s.id, id) }); !found {
		systems = slices.Concat(systems[:at], []geoSystem{l.system}, systems[at:])
	}
	for _, s := range systems {
		record := texts(s.name).Null().Text([]byte(s.organization)).Int(int64(s.id)).Text([]byte(s.definition)).Null()
		if err := add(int64(s.id), record.Flush(nil)); err != nil {
			return err
		}
	}
	return nil
}

// triggers keep the index and the count true when a GIS edits the layer.
func (l *geoLayer) triggers() (objects []sqlitefile.Object) {
	const (
		shaped   = "(NEW.geom NOTNULL AND NOT ST_IsEmpty(NEW.geom))"
		unshaped = "(NEW.geom ISNULL OR ST_IsEmpty(NEW.geom))"
		insert   = "INSERT OR REPLACE INTO rtree_@_geom VALUES (NEW.fid, ST_MinX(NEW.geom), ST_MaxX(NEW.geom), ST_MinY(NEW.geom), ST_MaxY(NEW.geom));"
		remove   = "DELETE FROM rtree_@_geom WHERE id = OLD.fid;"
	)
	for _, t := range [][3]string{
		{"rtree_@_geom_insert", "INSERT ON @ WHEN " + shaped, insert},
		{"rtree_@_geom_update1", "UPDATE OF geom ON @ WHEN OLD.fid = NEW.fid AND " + shaped, insert},
		{"rtree_@_geom_update2", "UPDATE OF geom ON @ WHEN OLD.fid = NEW.fid AND " + unshaped, remove},
		{"rtree_@_geom_update3", "UPDATE ON @ WHEN OLD.fid != NEW.fid AND " + shaped, remove + " " + insert},
		{"rtree_@_geom_update4", "UPDATE ON @ WHEN OLD.fid != NEW.fid AND " + unshaped, "DELETE FROM rtree_@_geom WHERE id IN (OLD.fid, NEW.fid);"},
		{"rtree_@_geom_delete", "DELETE ON @ WHEN OLD.geom NOTNULL", remove},
		{"trigger_insert_feature_count_@", "INSERT ON @", "UPDATE gpkg_ogr_contents SET feature_count = feature_count + 1 WHERE table_name = '@';"},
		{"trigger_delete_feature_count_@", "DELETE ON @", "UPDATE gpkg_ogr_contents SET feature_count = feature_count - 1 WHERE table_name = '@';"},
	} {
		sql := "CREATE TRIGGER " + t[0] + " AFTER " + t[1] + " BEGIN " + t[2] + " END"
		objects = append(objects, sqlitefile.Object{Type: "trigger", Name: strings.ReplaceAll(t[0], "@", l.name), Table: l.name, SQL: strings.ReplaceAll(sql, "@", l.name)})
	}
	return objects
}
