package stream

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/message"
)

// binaryFormat tells the formats that are not read from start to end.
func binaryFormat(head []byte) (_ Format, ok bool) {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("PK\x03\x04"):
		return Zip, true
	case starts("PAR1") && bytes.ContainsAny(head, "\x00\x15"):
		return Parquet, true
	case starts("SQLite format 3\x00"):
		return GeoPackage, true
	case starts("\x00\x00\x27\x0a"):
		return Shapefile, true
	case isDBase(head):
		return DBase, true
	}
	return Delimited, false
}

// isDBase looks for a version, a month and a day, and for the mark that ends the
// list of fields. FoxPro puts 263 more bytes after that.
func isDBase(head []byte) bool {
	if len(head) < 33 || strings.IndexByte("\x03\x30\x31\x83\x8b\xf5", head[0]) < 0 || head[2] > 12 || head[3] > 31 {
		return false
	}
	size := int(binary.LittleEndian.Uint16(head[8:]))
	ends := func(at int) bool { return at >= 32 && at%32 == 0 && at < len(head) && head[at] == '\r' }
	return head[0] == 3 || ends(size-1) || ends(size-264)
}

var xmlFormats = map[string]Format{"kml": KML, "gpx": GPX, "osm": OSM}

// xmlFormat tells a format by its first element. Any other text is Delimited.
func xmlFormat(start []byte) Format {
	if !bytes.HasPrefix(start, []byte("<")) {
		return Delimited
	}
	d := NewXMLDecoder(bytes.NewReader(bytes.ToValidUTF8(start, []byte("?"))))
	for {
		token, err := d.RawToken()
		if err != nil {
			return Delimited
		}
		if root, ok := token.(xml.StartElement); ok {
			if slices.Contains([]string{"Document", "Folder", "Placemark"}, root.Name.Local) && bytes.Contains(start, []byte("<Placemark")) {
				return KML // without its outermost element
			}
			return xmlFormats[root.Name.Local]
		}
	}
}

// NewXMLDecoder reads the Text of a File, which is UTF-8 whatever it declares. It lets
// pass the bare ampersands and HTML entities of files that were written by hand.
func NewXMLDecoder(text io.Reader) *xml.Decoder {
	d := xml.NewDecoder(text)
	d.Strict, d.Entity = false, xml.HTMLEntity
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return d
}

// Attribute returns the value of the first attribute with this local name, or "".
func Attribute(attrs []xml.Attr, name string) string {
	for _, a := range attrs {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// declaredEncoding returns the code page that an XML declaration names. One that can be
// read as bytes is not in UTF-16, whatever it says.
func declaredEncoding(head []byte) string {
	if head = bytes.TrimLeft(head, " \t\r\n"); !bytes.HasPrefix(head, []byte("<?xml")) {
		return ""
	}
	found := regexp.MustCompile(`^[^>]*encoding\s*=\s*["']([^"'>]{1,40})`).FindSubmatch(head)
	if found == nil || strings.HasPrefix(strings.ToLower(string(found[1])), "utf") {
		return ""
	}
	return string(found[1])
}

// A foreign format is one that is not read, but can be converted.
type foreign struct {
	magic, name string
	cure        message.Text
}

// Convert returns the advice to turn a file with this extension into GeoJSON.
func Convert(extension message.Text) message.Text {
	return "convert it with: ogr2ogr -f GeoJSON -t_srs EPSG:4326 sites.geojson FILE." + extension
}

// With -unscale, GDAL gives the cells without data the new value for that, so they weigh nothing.
const rasterCure = "to weigh demand by its cells, list them with: gdal_translate -of XYZ -unscale -ot Float64 -a_nodata 0 FILE.tif cells.xyz; " +
	"then use {lon=1} {lat=2} {weight=3}, or if it is projected, {x=1} {y=2} and its {crs}"

const atomsCure = "Earshot has no periodic box, so links across its faces would be missed; if that does no harm, save the atoms of one frame as CSV with x, y and z"

var foreignFormats = []foreign{
	{"fgb\x03", "FlatGeobuf", Convert("fgb")},
	{"\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password", "save it as .xlsx without a password, or convert it with: ogr2ogr -f CSV sites.csv FILE.xls"},
	{"\x89EARSHOT", "an index, not a table", "unpack it if it is compressed; in Go, open it with earshot.OpenIndex"},
	{"ARROW1", "Arrow (Feather)", "save it as Parquet"},
	{"PARE\x15", "encrypted Parquet", "save it without encryption"},
	{"%%MatrixMarket", "Matrix Market, which is written but not read", "use CSV, TSV or Parquet"},
	{"II*\x00", "a TIFF raster", rasterCure},
	{"MM\x00*", "a TIFF raster", rasterCure},
	{"II+\x00", "a TIFF raster", rasterCure},
	{"MM\x00+", "a TIFF raster", rasterCure},
	{"ITEM: TIME", "a LAMMPS dump", atomsCure},
	{"ITEM: UNITS", "a LAMMPS dump", atomsCure},
	{"%PDF-", "a PDF document", "save the table as CSV"},
	{"BZh91AY", "compressed with bzip2", "unpack it first"},
	{"\xfd7zXZ", "compressed with xz", "unpack it first"},
	{"7z\xbc\xaf", "a 7z archive", "unpack it first"},
}

func refuseForeign(head []byte) error {
	if bytes.HasPrefix(head[min(4, len(head)):], []byte("\x0a\x09OSMHeader")) {
		return Refuse(Convert("osm.pbf points"), "the file is OpenStreetMap's binary PBF")
	}
	if name := atomFormat(head); name != "" {
		return Refuse(atomsCure, "the file is %s", name)
	}
	for _, f := range foreignFormats {
		if bytes.HasPrefix(head, []byte(f.magic)) {
			return Refuse(f.cure, "the file is %s", f.name)
		}
	}
	return nil
}

// atomFormat names the formats for atoms that no first bytes tell, or returns "".
func atomFormat(head []byte) string {
	const linesSearched = 200 // more would slow every file
	for _, line := range bytes.SplitN(head, []byte("\n"), linesSearched) {
		starts := func(text string) bool { return bytes.HasPrefix(line, []byte(text)) }
		switch {
		case (starts("ATOM  ") || starts("HETATM")) && len(line) > 53 && line[34] == '.' && line[42] == '.' && line[50] == '.',
			starts("CRYST1 "), starts("EXPDTA    "), starts("REMARK   2 "):
			return "a Protein Data Bank structure"
		case bytes.ContainsAny(line, ",;\t|"): // the row of a table
		case starts("_atom_site"), starts("_cell.length_a"), starts("_cell_length_a"), starts("_entry.id "):
			return "a CIF structure"
		case bytes.HasSuffix(bytes.TrimSpace(line), []byte(" xlo xhi")):
			return "LAMMPS data"
		}
	}
	return ""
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
	case has("<osmChange"):
		return Refuse("export the nodes themselves, as .osm", "the file is a list of changes to OpenStreetMap")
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
