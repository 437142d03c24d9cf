package stream

import (
	"bytes"
)

// A foreign format is one that is not read, but can be converted.
type foreign struct{ magic, name, cure string }

// Convert returns the advice to turn a file with this extension into GeoJSON.
func Convert(extension string) string {
	return "convert it with: ogr2ogr -f GeoJSON -t_srs EPSG:4326 sites.geojson FILE." + extension
}

var foreignFormats = []foreign{
	{"\x00\x00\x27\x0a", "a Shapefile", Convert("shp")},
	{"SQLite format 3\x00", "a GeoPackage or another SQLite database", Convert("gpkg")},
	{"fgb\x03", "FlatGeobuf", Convert("fgb")},
	{"\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password", "save it as .xlsx without a password, or convert it with: ogr2ogr -f CSV sites.csv FILE.xls"},
	{"ARROW1", "Arrow (Feather)", "save it as Parquet"},
	{"PARE\x15", "encrypted Parquet", "save it without encryption"},
	{"%%MatrixMarket", "Matrix Market, which is written but not read", "use CSV, TSV or Parquet"},
	{"%PDF-", "a PDF document", "save the table as CSV"},
	{"BZh91AY", "compressed with bzip2", "unpack it first"},
	{"\xfd7zXZ", "compressed with xz", "unpack it first"},
	{"7z\xbc\xaf", "a 7z archive", "unpack it first"},
	{"\x03", "a dBASE table, as in a Shapefile", Convert("shp")},
}

func refuseForeign(head []byte) error {
	for _, f := range foreignFormats {
		if bytes.HasPrefix(head, []byte(f.magic)) {
			return Refuse(f.cure, "the file is %s", f.name)
		}
	}
	return nil
}

// isBinary allows text a stray zero byte, but not in its first line.
func isBinary(head []byte) bool {
	first, _, _ := bytes.Cut(head, []byte("\n"))
	return bytes.IndexByte(first, 0) >= 0 || bytes.Count(head, []byte{0}) > 1+len(head)/500
}

func refuseMarkup(start []byte) error {
	has := func(text string) bool { return bytes.Contains(start, []byte(text)) }
	switch {
	case !bytes.HasPrefix(start, []byte("<")) || !has("</") && !has("<?xml") && !has("/>"):
		return nil
	case has("<kml"):
		return Refuse(Convert("kml"), "the file is KML")
	case has("<gpx"):
		return Refuse(Convert("gpx waypoints"), "the file is GPX")
	case has("opengis.net/gml"):
		return Refuse(Convert("gml"), "the file is GML")
	case has("<graphml"):
		return Refuse("use CSV, TSV or Parquet", "the file is GraphML, which is written but not read")
	}
	return Refuse("save the table as CSV or xlsx; if it is a download, check that it is not an error page", "the file is XML or HTML")
}

func isTSPLIB(start []byte) bool {
	key, _, _ := bytes.Cut(start, []byte(":"))
	switch string(bytes.TrimSpace(key)) {
	case "NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE":
		return bytes.Contains(start, []byte("_SECTION"))
	}
	return bytes.HasPrefix(start, []byte("NODE_COORD_SECTION"))
}
