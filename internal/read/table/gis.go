package table

import (
	"archive/zip"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/gis"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

func (opts Options) forGIS() gis.Options {
	return gis.Options{Context: opts.Context, Layer: opts.Layer, Encoding: opts.Encoding, Fields: opts.Fields}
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
	return t.takeLayer(gis.OpenArchive(archive, t.file.Data.Size(), opts.forGIS()))
}

func (t *Reader) takeLayer(layer *gis.Layer, err error) error {
	if err != nil {
		return err
	}
	t.closer = layer.Close
	t.Names, t.Geometry, t.CRS, t.Place = layer.Names, layer.Geometry, layer.CRS, layer.Place
	t.Notes, t.Warnings = layer.Notes, layer.Warnings
	var cells wantedCells
	return t.store(func(row *record, wanted selection) (err error) {
		row.reset(0)
		cells = wantedCells{row, wanted}
		row.line, err = layer.Next(&cells)
		return err
	}, headRows)
}

// wantedCells is the gis.Row that fills a record.
type wantedCells struct {
	row    *record
	wanted selection
}

func (c *wantedCells) Wants(column int) bool       { return c.wanted.has(column) }
func (c *wantedCells) Set(column int, text []byte) { c.row.set(column, text) }
