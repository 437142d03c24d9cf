// Package table presents every input format as rows of text cells: delimited
// text, xlsx, GeoJSON and other JSON records, Parquet and TSPLIB. A geometry is
// a cell of well-known text.
package table

import (
	"archive/zip"
	"context"
	"io"
	"slices"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/delimited"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// headRows is how many rows are looked at to understand a table.
const headRows = 1000

// A Row is a row that is not empty.
type Row = delimited.Row

// Options settles what a file leaves open.
type Options struct {
	Separator string // a character or its name; empty to detect it
	Encoding  string // as for stream.Open
	Sheet     string // a name, or a number from 1
	Layer     string // of a GeoPackage, or of an archive with several
	Records   string // the dotted path to the records of a JSON file
	// Fields are names that the caller will look for. In JSON they become
	// columns even if only later records have them.
	Fields []string
	// AllFields asks for a warning if a later record has a field that is no column.
	AllFields bool
	// Verbatim says that every cell will be copied. An object within a JSON record
	// then makes no further columns, and a time has no T before it.
	Verbatim bool
	// Shapes makes rows of the tracks and ways that GPX and OSM XML have beside their points.
	// ShapesAlone does so only if the file has no points.
	Shapes, ShapesAlone bool
	// Context, if set, ends the work of Open, which reads some formats whole.
	Context context.Context
	// IsHeader reports whether a row names the columns that the caller needs.
	// It helps to choose the separator and the sheet.
	IsHeader func(fields []string) bool
}

// A Reader reads one table.
type Reader struct {
	// Names are the columns' names, if the format has a place for them.
	// Otherwise they may be in one of the rows.
	Names []string
	// Head is the first rows, which Next gives again unless they are skipped.
	Head []Row
	// Place is what the rows' numbers count: line, row or feature.
	Place string
	// Separator is that of delimited text, and 0 in formats whose cells have types.
	Separator byte
	// Geometry is the name of the column that the format says holds the positions.
	Geometry string
	// CRS is the system that the file declares. In GeoJSON it may come at the very end.
	CRS crs.System
	// Systems holds those of the other columns of geometries, by name.
	Systems map[string]crs.System
	// Nested marks the columns that lie within the objects of a record. It may be nil.
	Nested []bool
	// Size is that of the input, or 0 if that is no file on disk.
	Size int64
	// Log has warnings about the kept columns only. It is complete once Next has returned io.EOF.
	message.Log
	// WhyEmpty, if set, may explain an empty cell that looks filled. It may read the file again.
	WhyEmpty func(line, column int) (problem, hint message.Text)

	file   *stream.File
	text   *delimited.Reader
	stored *storedRows
}

// Open starts to read the table in r, whose format it tells from the content.
func Open(r io.Reader, opts Options) (*Reader, error) {
	file, err := stream.Open(r, opts.Encoding)
	if err != nil {
		return nil, err
	}
	t := &Reader{file: file, Place: "line", Size: file.Size}
	if err := t.open(opts); err != nil {
		t.Close()
		return nil, err
	}
	t.Head = inUTF8(t.Head)
	return t, nil
}

func (t *Reader) open(opts Options) error {
	format := t.file.Format
	switch {
	case opts.Sheet != "" && format != stream.Zip:
		return errNoSheets
	case opts.Records != "" && format != stream.JSON:
		return stream.Refuse("leave out {records}", "the file is not JSON")
	case opts.Layer != "" && slices.Contains([]stream.Format{stream.Delimited, stream.JSON, stream.Parquet, stream.TSPLIB}, format):
		return errNoLayers
	}
	switch format {
	case stream.Delimited:
		return t.openText(opts)
	case stream.Zip:
		return t.openZip(opts)
	case stream.JSON:
		return t.openJSON(opts)
	case stream.Parquet:
		return t.openParquet(opts)
	case stream.TSPLIB:
		return t.openTSPLIB()
	}
	return t.openGIS(opts)
}

var (
	errNoSheets = stream.Refuse("leave out {sheet}", "the file is not an xlsx workbook")
	errNoLayers = stream.Refuse("leave out {layer}", "the file has no layers")
)

func (t *Reader) openZip(opts Options) error {
	archive, err := zip.NewReader(t.file.Data, t.file.Data.Size())
	if err != nil {
		return stream.Refuse(stream.CopyAgain, "the xlsx or zip file is cut off or damaged")
	}
	switch w := findWorkbook(archive, t.file.Packed()); {
	case w == nil && opts.Sheet != "":
		return errNoSheets
	case w == nil:
		return t.openArchive(archive, opts)
	case opts.Layer != "":
		return stream.Refuse("use {sheet} in place of {layer}", "the file is an xlsx workbook")
	default:
		return t.openWorkbook(w, opts)
	}
}

func (t *Reader) openText(opts Options) error {
	separator, err := delimited.ParseSeparator(opts.Separator)
	if err != nil {
		return err
	}
	t.text = delimited.NewReader(t.file, separator, opts.IsHeader)
	t.Separator = t.text.Separator()
	t.Head, err = t.text.Head(headRows)
	return err
}

// Close frees what the Reader holds. It does not close the input.
func (t *Reader) Close() { t.file.Close() }

// Skip consumes the first rows of Head. It may be called once, before Next.
func (t *Reader) Skip(rows int) {
	if t.text != nil {
		t.text.Skip(rows)
	} else {
		t.stored.skip(rows)
	}
	t.Head = t.Head[rows:]
}

// Keep says that only these columns are wanted; the others may then come empty.
// Negative ones are ignored. It may be called once, before Next.
func (t *Reader) Keep(columns ...int) {
	if t.stored != nil {
		t.stored.keep(columns)
	}
}

// Preload reads the kept columns to the end of the file, so that CRS is final.
func (t *Reader) Preload(ctx context.Context) error {
	if t.stored == nil {
		return nil
	}
	return t.stored.preload(ctx)
}

// Next fills b with the next rows, or returns io.EOF.
func (t *Reader) Next(b *Block) error {
	if b.isStored = t.stored != nil; b.isStored {
		b.row, b.cell = 0, 0
		return t.stored.fill(&b.cells)
	}
	return t.text.Next(&b.Block)
}

// A Block is a run of rows that can be scanned apart from the Reader, on any
// core. Its zero value is ready for Reader.Next.
type Block struct {
	delimited.Block
	isStored  bool
	cells     cells
	row, cell int // the next of each to scan
}

// Scan moves to the next row that is not empty and reports whether there is one.
func (b *Block) Scan() bool {
	if b.isStored {
		return b.scanStored()
	}
	return b.Block.Scan()
}
