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
	"sync"
	"time"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/sitefile"
)

// standard is the path of standard input or output.
const standard = "-"

const sitesHelp = `

SITES is CSV or other delimited text, xlsx, JSON, GeoJSON, Parquet, GeoPackage,
a Shapefile, KML, KMZ, GPX, OSM XML or TSPLIB, plain or under gzip or zstd, or -
for standard input. Columns are found by name: x and y, or lon and lat; range;
and id, if there is one. It may also be a file that earshot index has saved.`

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
	} else if a.stdinTaken {
		return input{}, errors.New("two inputs cannot both be standard input; put one in a file")
	}
	a.stdinTaken = a.stdinTaken || path == standard
	if info, err := in.Stat(); err == nil && info.Mode().IsRegular() {
		a.protected = append(a.protected, protectedFile{in.Name(), info})
	}
	return in, nil
}

// A network is a file of sites, ready for questions.
type network struct {
	*earshot.Graph
	ids                 *sitefile.IDs
	columns             *sitefile.Columns // nil unless a flag needs some
	layout              sitefile.Layout   // of a file that is no index
	asRead              *sitefile.IDs     // the ids before --with and --without; nil for an index
	demand              *ask.Demand       // nil without --demand
	warnOnce            func(string)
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
	net := &network{ids: file.IDs, asRead: file.IDs, columns: file.Columns, layout: file.Layout, readTime: time.Since(start)}
	var once sync.Once
	net.warnOnce = func(text string) { once.Do(func() { a.warn(in.name + ": " + text) }) }
	a.note("Read %s %s.", words.Counted(len(file.Sites), "site"), describe(file.Layout, opts, "--range-for"))
	a.showMessages(file.Messages, sitefile.Message.String)

	start = time.Now()
	build := earshot.New
	if file.Layout.Geographic {
		build = earshot.NewGeographic
	}
	if net.Graph, err = build(file.Sites, a.options("Indexing")...); err != nil {
		return nil, fmt.Errorf("%s: %w", in.name, err)
	}
	// The graph has its own copy. Free a large one now, for the next step to reuse.
	if file.Sites = nil; net.Len() > 200_000 {
		runtime.GC()
	}
	net.buildTime = time.Since(start)
	return net, nil
}

// options returns the library options for one step of a command.
func (a *app) options(step string) []earshot.Option {
	return []earshot.Option{earshot.WithThreads(a.threads), earshot.WithProgress(a.progress(step))}
}

// describePosition says where sites or points lie, and which columns gave that.
func describePosition(l sitefile.Layout) (place string, parts []string) {
	place, x, y := "on the plane", "x", "y"
	if l.Geographic {
		place, x, y = "on the Earth", "longitude", "latitude"
	} else if l.Z != "" {
		place = "in space"
	}
	parts = []string{x + " = " + l.X, y + " = " + l.Y}
	if l.X == l.Y {
		parts = []string{"position = " + l.X}
	}
	if l.Z != "" {
		parts = append(parts, "height = "+l.Z)
	}
	return place, parts
}

// describe adds the range, its unit and the id.
func describe(l sitefile.Layout, opts sitefile.Options, rangeForFlag string) string {
	place, parts := describePosition(l)
	if opts.PositionScale != 0 {
		parts = append(parts, "positions times "+decimal.Format(opts.PositionScale))
	}
	ranges := "range = " + l.Range + opts.FixedRange
	if l.RangeUnit == "" {
		ranges += " (in the unit of the coordinates)"
	} else if l.Geographic {
		ranges += " (in " + l.RangeUnit + ")"
	} else {
		ranges += " (in " + l.RangeUnit + ", with coordinates in " + cmp.Or(l.CoordinateUnit, "m") + ")"
	}
	if opts.RangeFor != nil && l.Range+opts.FixedRange == "" {
		ranges = "range = that of " + rangeForFlag
	} else if opts.RangeFor != nil {
		ranges += " or that of " + rangeForFlag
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

// showMessages shows what the reader said about a file.
func (a *app) showMessages(said sitefile.Messages, spell func(sitefile.Message) string) {
	for _, note := range said.Notes {
		a.note("%s.", spell(note))
	}
	if said.Skipped != "" {
		a.warn(spell(said.Skipped))
	}
	for _, warning := range said.Warnings {
		a.warn(spell(warning))
	}
}
