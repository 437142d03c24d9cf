// Package gis reads the formats of geographic information systems as rows of text
// cells: GeoPackage, Shapefile, KML, GPX and OSM XML, loose or in a zip archive.
// A geometry is a cell of well-known text, as package shape reads it.
package gis

import (
	"context"
	"io"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// geometry is the name of the column of shapes, where the format gives it none.
const geometry = "geometry"

// tooLarge is the cell for a binary geometry of over stream.MaxRow bytes.
const tooLarge = "a shape of over 16 MiB"

// Options settles what a file leaves open.
type Options struct {
	Layer    string
	Encoding string   // overrides what the file declares
	Fields   []string // the columns that the user named
	// Shapes makes rows of tracks and ways too, which GPX and OSM XML have beside their points.
	// ShapesAlone does so only if the file has no points.
	Shapes, ShapesAlone bool
	// Context ends the work that comes before the first row.
	Context context.Context

	within string // what --layer needs before the name of a layer of this file
}

// A Row takes the cells of one row, in any order. Those that are not set are empty.
type Row interface {
	Wants(column int) bool
	// Set must copy the text.
	Set(column int, text []byte)
}

// A Layer is an open table. All its fields are final from the start.
type Layer struct {
	Names    []string
	Geometry string     // the name of the column of shapes, if there is one
	CRS      crs.System // of those shapes
	Place    string     // what the rows' numbers count

	message.Log
	// Next fills in a row and returns its number, or io.EOF.
	Next func(Row) (number int, err error)

	input *stream.File // frees what the layer holds
}

// Open starts to read a file in one of this package's formats. The layer lasts until file is closed.
func Open(file *stream.File, opts Options) (*Layer, error) {
	l := &Layer{input: file}
	return l, l.open(file, l.besideOnDisk(file.Path), opts)
}

func (l *Layer) open(file *stream.File, beside companions, opts Options) error {
	switch file.Format {
	case stream.GeoPackage:
		return l.openGeoPackage(file.Data, beside, opts)
	case stream.KML:
		return l.openKML(file, beside, opts)
	}
	if opts.Layer != "" && !isOnlyLayer(file.Format, beside, opts.Layer) {
		return stream.Refuse("leave out {layer}", "the file has only one layer")
	}
	switch file.Format {
	case stream.Shapefile, stream.DBase:
		return l.openShapefile(file, beside, opts)
	case stream.GPX:
		return l.openPoints(l.openGPX, file.Text, opts)
	case stream.OSM:
		return l.openPoints(l.openOSM, file.Text, opts)
	}
	return stream.Refuse("unzip it first", "%s is not in the format that its name promises", beside.name)
}

// onlyShapes is the error for a file that has tracks or ways, but no points.
type onlyShapes struct{ error }

func (e onlyShapes) Unwrap() error { return e.error }

// openPoints calls open and, if it finds only shapes and those are wanted, calls it again for them.
func (l *Layer) openPoints(open func(io.Reader, Options) error, text io.Reader, opts Options) error {
	if opts.Shapes || !opts.ShapesAlone {
		return open(text, opts)
	}
	var seen stream.Spool
	defer seen.Close()
	log := l.Log
	err := open(io.TeeReader(text, &seen), opts)
	if _, ok := err.(onlyShapes); !ok {
		return err
	}
	l.Log, opts.Shapes = log, true
	return open(io.NewSectionReader(&seen, 0, seen.Size()), opts)
}

// isOnlyLayer reports whether name is what GDAL calls the layer that is read from such a file.
func isOnlyLayer(format stream.Format, beside companions, name string) bool {
	switch format {
	case stream.GPX:
		return strings.EqualFold(name, "waypoints")
	case stream.OSM:
		return strings.EqualFold(name, "points")
	}
	return strings.EqualFold(name, stem(beside.name))
}
