// Package sitefile reads sites from the files that people have: comma-separated
// text with or without a header, plain or under gzip.
//
// It finds the columns by name, converts ranges to metres, and stops at a row
// or a header that it cannot be sure of. Reading streams and uses every core;
// memory grows with the number of sites, not with the size of the file.
package sitefile

import (
	"context"
	"io"
	"os"

	"github.com/earshot-graph/earshot"
)

// Options says how to read a file. The zero value suits a file with a plain
// header. Messages call each field by the name of the earshot command's flag
// for it: --lon for Lon, --fixed-range for FixedRange, and so on.
type Options struct {
	// Each of these picks a column, by its name in any case or by its number
	// from 1. X and Y mean the plane, Lon and Lat the Earth. A height is read
	// only when Z is set.
	X, Y, Z, Lon, Lat, Range, ID string

	// FixedRange gives every site one range, such as "500" or "1.5km".
	FixedRange string
	// RangeUnit is m, km, mi, nmi or ft. Ranges are converted from it to metres.
	RangeUnit string
	// RangeScale multiplies every range. Zero means 1.
	RangeScale float64

	// SkipBad leaves out bad rows instead of stopping at the first.
	SkipBad bool

	// Threads limits the cores used. Zero means all.
	Threads int
	// Progress, if set, is called with the number of sites read so far. Calls
	// never overlap.
	Progress func(sites int)
}

// A Result is what was read from a file.
type Result struct {
	Sites  []earshot.Site // in file order
	IDs    *IDs
	Layout Layout

	// Warnings are sentences about input that is valid but probably a mistake.
	Warnings []string
	// Skipped counts the rows that SkipBad left out. SkippedRows describes the
	// first of them, up to a thousand.
	Skipped     int
	SkippedRows []*Error
}

// A Layout says how a file was understood.
type Layout struct {
	// Geographic means that X is longitude and Y latitude, as
	// earshot.NewGeographic expects.
	Geographic bool
	// Each of these is the name of the column used, "column 3" if it has no
	// name, or empty if none was used.
	X, Y, Z, Range, ID string
	// RangeUnit is the unit in which the ranges were given. It is empty if
	// that is the unit of the coordinates.
	RangeUnit string
}

// ReadFile reads the sites in the file at path.
func ReadFile(ctx context.Context, path string, opts Options) (*Result, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, located(path, err)
	}
	defer file.Close()
	return Read(ctx, file, path, opts)
}

// Read reads the sites in r, which messages call name. The format is told from
// the content. Any error is an *Error; cancelling ctx gives one that wraps the
// context's, as soon as a pending read of r returns.
func Read(ctx context.Context, r io.Reader, name string, opts Options) (*Result, error) {
	sites := &collector{name: name, opts: opts, fileSize: sizeOf(r)}
	if err := readText(ctx, r, sites); err != nil {
		return nil, located(name, err)
	}
	result, err := sites.finish()
	if err != nil {
		return nil, located(name, err)
	}
	return result, nil
}

// sizeOf returns the size of r if it is a file, or else 0.
func sizeOf(r io.Reader) int64 {
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}
