package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/sitefile"
)

// standard is the path of standard input or output.
const standard = "-"

const sitesHelp = `

SITES is CSV or other delimited text, xlsx, GeoJSON, Parquet or TSPLIB, plain
or under gzip or zstd, or - for standard input. Columns are found by name: x and
y, or lon and lat; range; and id, if there is one. It may also be a file that
earshot index has saved.`

// addSiteFlags adds the flags of every command that reads sites.
func (a *app) addSiteFlags(cmd *cobra.Command) *sitefile.Options {
	opts, flags := &sitefile.Options{RangeScale: 1}, cmd.Flags()
	flags.StringVar(&opts.X, "x", "", "the `COLUMN` of x, by name or by number from 1")
	flags.StringVar(&opts.Y, "y", "", "the `COLUMN` of y")
	flags.StringVar(&opts.Lon, "lon", "", "the `COLUMN` of longitude, in degrees")
	flags.StringVar(&opts.Lat, "lat", "", "the `COLUMN` of latitude, in degrees")
	flags.StringVar(&opts.Geometry, "geometry", "", "the `COLUMN` of points, such as POINT (4.9 52.4)")
	flags.StringVar(&opts.CRS, "crs", "", "the coordinates' `SYSTEM`: lonlat, plane or a code such as EPSG:3857")
	flags.StringVar(&opts.Z, "z", "", "the `COLUMN` of height, in metres on the Earth (default none)")
	flags.StringVar(&opts.Range, "range", "", "the `COLUMN` of range")
	flags.StringVar(&opts.ID, "id", "", "the `COLUMN` of ids (default id, or else row numbers from 0)")
	flags.StringVar(&opts.FixedRange, "fixed-range", "", "give every site this `RANGE`, such as 500m")
	flags.StringVar(&opts.RangeUnit, "range-unit", "", "the `UNIT` of the ranges: m, km, mi, nmi or ft; none for that of x and y")
	flags.Var(positiveFlag(&opts.RangeScale), "range-scale", "multiply every range by this `FACTOR`")
	flags.BoolVar(&opts.SkipBad, "skip-bad", false, "leave out bad rows instead of stopping")
	flags.StringVar(&opts.Sheet, "sheet", "", "the `SHEET` of a workbook, by name or by number from 1")
	flags.StringVar(&opts.Layer, "layer", "", "the `NAME` of a layer in a GeoPackage or an archive")
	flags.StringVar(&opts.Records, "records", "", "the `PATH` to the records in a JSON file, such as data.nodes (default detected)")
	flags.StringVar(&opts.Separator, "separator", "", "the `CHARACTER` between fields, or tab or space (default detected)")
	flags.StringVar(&opts.Decimal, "decimal", "", "the decimal `MARK` in numbers such as 1,234: point or comma")
	flags.StringVar(&opts.Encoding, "encoding", "", "the code `PAGE` of text that is not Unicode, such as windows-1251")
	completeWith(cmd, "range-unit", "m", "km", "mi", "nmi", "ft", "none")
	completeWith(cmd, "crs", "lonlat", "plane", "EPSG:3857")
	completeWith(cmd, "separator", "comma", "semicolon", "tab", "pipe", "space")
	completeWith(cmd, "decimal", "point", "comma")
	a.addWhatIfFlags(cmd)
	a.addThreadsFlag(cmd)
	return opts
}

// An input is an open file with the name that messages give it.
type input struct {
	*os.File
	name string
}

// openInput opens path, and keeps any later output from replacing it.
func (a *app) openInput(path string) (input, error) {
	in := input{os.Stdin, "standard input"}
	if path != standard {
		file, err := os.Open(path)
		if err != nil {
			return input{}, fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
		}
		in = input{file, path}
	}
	if info, err := in.Stat(); err == nil && info.Mode().IsRegular() {
		a.protected = append(a.protected, info)
	}
	return in, nil
}

// A network is a file of sites, ready for questions.
type network struct {
	*earshot.Graph
	ids                 *sitefile.IDs
	layout              sitefile.Layout // of a file that is no index
	leftOut             map[string]bool // the ids of --without
	readTime, buildTime time.Duration

	index *earshot.Index // nil unless the file is one
	name  string         // of that file
}

// readSites reads the sites of in from r, says what it read, and builds their graph.
func (a *app) readSites(ctx context.Context, in input, r io.Reader, opts sitefile.Options) (*network, error) {
	if isTerminal(in.File) {
		a.note("Type the sites, then press Ctrl-D.")
	}
	start, show := time.Now(), a.progress("Reading sites")
	ctx, checkRoom, release := whileGraphFits(ctx, in.name)
	defer release()
	opts.Threads, opts.Progress = a.threads, func(sites int) {
		show(sites, 0)
		checkRoom(sites)
	}
	file, err := sitefile.Read(ctx, r, in.name, opts)
	if err := cmp.Or(context.Cause(ctx), err); err != nil {
		return nil, err
	}
	a.crs, a.unit = file.Layout.CRS, file.Layout.CoordinateUnit
	net := &network{ids: file.IDs, layout: file.Layout, readTime: time.Since(start)}
	a.note("Read %s %s.", words.Counted(len(file.Sites), "site"), describe(file.Layout, opts))
	for _, note := range file.Notes {
		a.note("%s.", note)
	}
	a.warnOfSkipped(file)
	for _, warning := range file.Warnings {
		a.warn(warning)
	}

	start = time.Now()
	build := earshot.New
	if file.Layout.Geographic {
		build = earshot.NewGeographic
	}
	if net.Graph, err = build(file.Sites, a.options("Indexing")...); err != nil {
		return nil, fmt.Errorf("%s: %w", in.name, err)
	}
	// The graph has its own copy. Free a large one now, for the next step to reuse.
	if file.Sites = nil; net.Len() > 2_000_000 {
		runtime.GC()
	}
	net.buildTime = time.Since(start)
	return net, nil
}

// options returns the library options for one step of a command.
func (a *app) options(step string) []earshot.Option {
	return []earshot.Option{earshot.WithThreads(a.threads), earshot.WithProgress(a.progress(step))}
}

// describe says where the sites lie, and which columns and unit gave them.
func describe(l sitefile.Layout, opts sitefile.Options) string {
	place, x, y := "on the plane", "x", "y"
	if l.Geographic {
		place, x, y = "on the Earth", "longitude", "latitude"
	} else if l.Z != "" {
		place = "in space"
	}
	parts := []string{x + " = " + l.X, y + " = " + l.Y}
	if l.X == l.Y {
		parts = []string{"position = " + l.X}
	}
	if l.Z != "" {
		parts = append(parts, "height = "+l.Z)
	}
	ranges := "range = " + l.Range + opts.FixedRange
	if l.RangeUnit == "" {
		ranges += " (in the unit of the coordinates)"
	} else if l.Geographic {
		ranges += " (in " + l.RangeUnit + ")"
	} else {
		ranges += " (in " + l.RangeUnit + ", with coordinates in " + cmp.Or(l.CoordinateUnit, "m") + ")"
	}
	if opts.RangeScale != 1 {
		ranges += " times " + decimal.Format(opts.RangeScale)
	}
	if opts.FixedRange != unreadRange {
		parts = append(parts, ranges)
	}
	if l.ID == "" {
		l.ID = "row number from 0"
	}
	return place + ": " + strings.Join(append(parts, "id = "+l.ID), ", ")
}

func (a *app) warnOfSkipped(file *sitefile.Result) {
	const most = 20
	if file.Skipped == 0 {
		return
	}
	lines := []string{"skipped " + words.Counted(file.Skipped, "bad row") + ":"}
	for _, row := range file.SkippedRows[:min(file.Skipped, most)] {
		lines = append(lines, row.Error())
	}
	if file.Skipped > most {
		lines = append(lines, "and "+words.Count(file.Skipped-most)+" more")
	}
	a.warn(strings.Join(lines, "\n  "))
}
