// Package sitefile reads sites from the files that people have: delimited text as
// spreadsheets save it, xlsx, JSON, Parquet, the usual GIS formats and TSPLIB,
// plain or under gzip or zstd.
//
// It finds the columns by name, converts ranges to metres, and stops at a row
// or a header that it cannot be sure of. Reading streams, and text is parsed on
// every core; memory grows with the number of sites, not with the file's size.
package sitefile

import (
	"context"
	"io"
	"os"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
)

// Options says how to read a file. The zero value suits a file with a plain
// header. Messages call each field by the name of the earshot command's flag
// for it: --lon for Lon, --fixed-range for FixedRange, and so on.
type Options struct {
	// Each of these picks a column, by its name in any case or by its number
	// from 1. X and Y mean the plane, Lon and Lat the Earth. A height is read
	// only when Z is set.
	X, Y, Z, Lon, Lat, Range, ID string
	// Geometry picks a column of points, such as POINT (4.9 52.4). If Z names
	// the same column, a point's third coordinate is its height.
	Geometry string
	// Centres makes a polygon, a line or a set of points a site at its centroid.
	// On the Earth that is taken in degrees. ReadPoints always does so.
	Centres bool
	// CRS says what the coordinates are, whatever the file declares: "lonlat",
	// "latlon" for degrees in the other order, "plane", or a code such as "EPSG:3857".
	CRS string
	// PositionScale multiplies both coordinates, exactly. Zero means 1.
	PositionScale float64
	// RowIDs numbers the rows even if there is an id column.
	RowIDs bool
	// Where holds conditions such as "radio=LTE". A row is read if, for each
	// column that they name, it has one of the values. Row numbers count every row.
	Where []string
	// Columns picks columns to keep as text, in the Result's Columns. See also [AllColumns].
	Columns []string
	// Sets names sets of rows by conditions like those of Where, for [Columns.Set].
	// Messages take a name for that of a flag, such as "from-where".
	Sets map[string][]string

	// Sheet picks a sheet of a workbook, by its name or by its number from 1.
	Sheet string
	// Layer picks a layer of a GeoPackage, or of an archive with several.
	Layer string
	// Records is the path to the records of a JSON file, such as "data.nodes".
	Records string
	// Separator is one character, or comma, semicolon, tab, pipe or space. It is
	// detected if empty.
	Separator string
	// Decimal is "point" or "comma". It settles numbers such as 1,234.
	Decimal string
	// Encoding names the code page of text that has no byte-order mark, such as
	// "windows-1251".
	Encoding string

	// FixedRange gives every site one range, such as "500" or "1.5km".
	FixedRange string
	// RangeFor gives some rows a range, as in "type=repeater:10km", in place of their own
	// or the fixed one. If several apply to a row, the last does. Each must apply to some.
	RangeFor []string
	// RangeUnit is m, km, mi, nmi or ft. Ranges are converted from it to metres.
	// On the plane, "none" takes them as they stand, whatever the header says.
	RangeUnit string
	// RangeScale multiplies every range. Zero means 1.
	RangeScale float64

	// SkipBad leaves out bad rows instead of stopping at the first.
	SkipBad bool

	// These are for ReadPoints. KeepIDs reads the ids as for sites, so they must differ.
	// KeepPolygons keeps each row's polygons beside its point.
	KeepIDs, KeepPolygons bool

	// Threads limits the cores used. Zero means all.
	Threads int
	// Progress, if set, is called with the number of sites read so far. Calls
	// never overlap.
	Progress func(sites int)
}

// A Result is what was read from a file.
type Result struct {
	Sites   []earshot.Site // in file order
	IDs     *IDs
	Columns *Columns // nil unless the options ask for some
	Layout  Layout

	// Notes are sentences about choices that were made, such as rows taken for a title.
	Notes []string
	// Warnings are sentences about input that is valid but probably a mistake.
	Warnings []string
	// Skipped counts the rows that SkipBad left out. SkippedRows describes the
	// first of them, up to a thousand.
	Skipped     int
	SkippedRows []*Error

	Messages Messages
}

// A Message is a sentence whose options are data. Its String method spells them as the
// earshot command's flags, and Parts gives their names and values.
type Message = message.Text

// Messages holds what a Result says, for a program that spells options in its own way.
type Messages struct {
	Notes, Warnings []Message
	Skipped         Message // lists the first skipped rows; empty if there are none
}

// A Layout says how a file was understood.
type Layout struct {
	// Geographic means that X is longitude and Y latitude, as
	// earshot.NewGeographic expects.
	Geographic bool
	// Each of these is the name of the column used, "column 3" if it has no
	// name, or empty if none was used.
	X, Y, Z, Range, ID string
	// RangeUnit is the unit in which the ranges were given, or "mixed units".
	// It is empty if that is the unit of the coordinates.
	RangeUnit string
	// CoordinateUnit is the unit of coordinates on the plane, if the file tells
	// it. Ranges with a unit are converted to it, or else to metres.
	CoordinateUnit string
	// CRS is the projected system of sites on the plane, such as "EPSG:27700",
	// from Options.CRS or else the file. One without an EPSG code is given in well-known
	// text if it came so. Otherwise CRS is empty.
	CRS string
}

// ReadFile reads the sites in the file at path.
func ReadFile(ctx context.Context, path string, opts Options) (*Result, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, located(path, "", err)
	}
	defer file.Close()
	return Read(ctx, file, path, opts)
}

// Read reads the sites in r, which messages call name. The format is told from
// the content. Any error is an *Error; cancelling ctx gives one that wraps the
// context's, as soon as a pending read of r returns.
func Read(ctx context.Context, r io.Reader, name string, opts Options) (*Result, error) {
	c := &collector{name: name, opts: opts, third: heading.Range}
	result, err := c.read(ctx, r)
	if err != nil {
		return nil, located(name, c.place, err)
	}
	return result, nil
}
