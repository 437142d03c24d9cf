package table

import (
	"archive/zip"
	"path"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

func (t *Reader) openGIS(Options) error {
	return stream.Refuse("convert it to GeoJSON", "the file's format is not one that is read")
}

// openArchive reads a zip file that is not a workbook.
func (t *Reader) openArchive(archive *zip.Reader, _ Options) error {
	for _, file := range archive.File {
		switch name := strings.ToLower(file.Name); {
		case path.Ext(name) == ".shp":
			return stream.Refuse("unzip it and "+stream.Convert("shp"), "the file is a zipped Shapefile")
		case path.Ext(name) == ".kml":
			return stream.Refuse(stream.Convert("kmz"), "the file is KMZ, zipped KML")
		case name == "content.xml":
			return stream.Refuse("save it as .xlsx, or convert it with: ogr2ogr -f CSV sites.csv FILE.ods", "the file is an OpenDocument file")
		case name == "xl/workbook.bin":
			return stream.Refuse("save it as .xlsx", "the file is a binary .xlsb workbook")
		}
	}
	return stream.Refuse("unzip it first", "the file is a zip archive, not an xlsx workbook")
}
