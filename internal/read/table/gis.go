package table

import (
	"archive/zip"
	"cmp"
	"context"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/gis"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

func (opts Options) forGIS() gis.Options {
	return gis.Options{
		Context: cmp.Or(opts.Context, context.Background()), Layer: opts.Layer, Encoding: opts.Encoding, Fields: opts.Fields,
		Shapes: opts.Shapes, ShapesAlone: opts.ShapesAlone,
	}
}

func (t *Reader) openGIS(opts Options) error {
	return t.takeLayer(gis.Open(t.file, opts.forGIS()))
}

// openArchive reads a zip file that is not a workbook.
func (t *Reader) openArchive(archive *zip.Reader, opts Options) error {
	for _, file := range archive.File {
		switch strings.ToLower(file.Name) {
		case "content.xml":
			return stream.Refuse("save it as .xlsx, or convert it with: ogr2ogr -f CSV sites.csv FILE.ods", "the file is an OpenDocument file")
		case "xl/workbook.bin":
			return stream.Refuse("save it as .xlsx", "the file is a binary .xlsb workbook")
		}
	}
	return t.takeLayer(gis.OpenArchive(t.file, archive, opts.forGIS()))
}

func (t *Reader) takeLayer(layer *gis.Layer, err error) error {
	if err != nil {
		return err
	}
	t.Names, t.Geometry, t.CRS, t.Place = layer.Names, layer.Geometry, layer.CRS, layer.Place
	t.Log = layer.Log
	return t.store(func(row *record) (err error) {
		row.reset(0)
		row.line, err = layer.Next(row)
		return err
	}, headRows)
}
