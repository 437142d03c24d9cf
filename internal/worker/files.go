package worker

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"strconv"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/atomicfile"
	"github.com/earshot-graph/earshot/internal/indexfile"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/gis"
	"github.com/earshot-graph/earshot/sitefile"
)

// withInput gives read the call's file, bytes or frame, and its reading options.
func (c *call) withInput(read func(r io.Reader, isIndex bool, opts sitefile.Options) error) error {
	var opts sitefile.Options
	decoder := json.NewDecoder(bytes.NewReader(c.message["options"]))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&opts); err != nil {
		return err
	}
	if err := c.useFiles(); err != nil {
		return err
	}
	switch {
	case c.has("columns"):
		r := c.frame().reader()
		defer r.Close()
		return read(r, false, opts)
	case c.has("bytes"):
		data := c.message["bytes"]
		return read(bytes.NewReader(data), indexfile.Recognise(data[:min(len(data), indexfile.HeadSize)]), opts)
	}
	file, err := os.Open(c.text("path"))
	if err != nil {
		return err
	}
	defer file.Close()
	return read(file, startsAsIndex(file), opts)
}

func (c *call) watched(opts sitefile.Options) sitefile.Options {
	opts.Threads, opts.Progress = c.threads, func(rows int) { c.out.report(rows, 0) }
	return opts
}

// read makes a graph of the input or, for a call with no handle for one, only describes it.
func (c *call) read() error {
	return c.withInput(func(r io.Reader, isIndex bool, opts sitefile.Options) error {
		if isIndex {
			return c.readIndex(r, opts)
		}
		file, err := sitefile.Read(c.ctx, r, c.text("name"), c.watched(opts))
		if err != nil {
			return c.putRefusal(err)
		}
		c.usesFiles.Store(false)
		c.putReading(file.Layout, file.Skipped, file.Messages)
		if !c.has("into") {
			return nil
		}
		g, err := c.build(file.Sites, file.Layout.Geographic)
		if err != nil {
			return err
		}
		var relays []int
		if opts.Sets != nil {
			if relays, err = file.Columns.Set("relays"); err != nil {
				return c.putRefusal(err)
			}
		}
		if g, err = c.underRules(g, relays); err != nil {
			return err
		}
		c.putIDs(file.IDs)
		c.putColumns(file.Columns, len(file.Sites))
		return c.hold(g)
	})
}

func (c *call) readIndex(r io.Reader, opts sitefile.Options) error {
	if opts.Columns != nil || opts.Sets != nil {
		return fmt.Errorf("%s is an index, which keeps no columns but the ids; read the original file in its place", c.text("name"))
	}
	if !reflect.ValueOf(opts).IsZero() {
		return fmt.Errorf("%s is an index, so its sites are read already; leave out the options, and change ranges with what_if", c.text("name"))
	}
	index, err := earshot.ReadIndex(r, c.options()...)
	if err != nil {
		return fmt.Errorf("%s: %w", c.text("name"), err)
	}
	g, err := index.Graph()
	if err == nil {
		g, err = c.underRules(g, nil)
	}
	if err != nil {
		index.Close()
		return fmt.Errorf("%s: %w", c.text("name"), err)
	}
	var layout sitefile.Layout
	layout.CRS, layout.CoordinateUnit = index.CoordinateSystem()
	c.putReading(layout, 0, sitefile.Messages{})
	c.putIDs(index.IDs())
	err = c.hold(g)
	c.graphs[c.whole("into")].Index = index
	return err
}

func (c *call) readPoints() error {
	return c.withInput(func(r io.Reader, isIndex bool, opts sitefile.Options) error {
		if isIndex {
			return fmt.Errorf("%s is an index; use read, and take the graph's points", c.text("name"))
		}
		spacing, err := field.ParseLength(cmp.Or(c.text("spacing"), "0"))
		if err != nil || c.has("spacing") && spacing.Amount == 0 {
			return fmt.Errorf("spacing is %q; use a length above 0, such as 100 or \"100m\"", c.text("spacing"))
		}
		opts.KeepPolygons = c.has("spacing")
		file, err := sitefile.ReadPoints(c.ctx, r, c.text("name"), c.text("weight"), c.watched(opts))
		if err != nil {
			return c.putRefusal(err)
		}
		c.putReading(file.Layout, file.Skipped, file.Messages)
		put(c.out, "geographic", file.Layout.Geographic)
		demand, err := ask.NewDemand(file, spacing.In(file.Layout.CoordinateUnit))
		if err != nil {
			return err
		}
		put(c.out, "points", demand.Points...)
		put(c.out, "weights", demand.Weights...)
		c.out.putSites("ends", demand.Ends())
		c.putColumns(file.Columns, len(file.Points))
		return nil
	})
}

func (c *call) putReading(l sitefile.Layout, skipped int, said sitefile.Messages) {
	c.out.putStrings("layout", l.X, l.Y, l.Z, l.Range, l.ID, l.RangeUnit, l.CoordinateUnit, l.CRS)
	c.out.putWhole("skipped", skipped)
	c.putMessages("notes", said.Notes...)
	if skipped > 0 {
		said.Warnings = append(said.Warnings, said.Skipped)
	}
	c.putMessages("warnings", said.Warnings...)
}

// putRefusal sends the parts of the reader's error, and returns it.
func (c *call) putRefusal(err error) error {
	if e, ok := errors.AsType[*sitefile.Error](err); ok {
		c.putMessages("refusal", e.Message)
	}
	return err
}

// putMessages sends the names and values of each one's parts, as "field 0", "field 1" and so on.
func (c *call) putMessages(field string, messages ...sitefile.Message) {
	for i, m := range messages {
		var parts []string
		for _, part := range m.Parts() {
			parts = append(parts, part.Name, part.Value)
		}
		c.out.putStrings(field+" "+strconv.Itoa(i), parts...)
	}
}

// putIDs sends nothing if each site's id is its number.
func (c *call) putIDs(ids earshot.IDs) {
	if n := ids.Len(); n > 0 && !(ids.Numbered() && string(ids.Append(nil, n-1)) == strconv.Itoa(n-1)) {
		c.out.putTexts("ids", n, ids.Append)
	}
}

// putColumns sends the columns' names, and their cells as "column 0", "column 1" and so on.
func (c *call) putColumns(columns *sitefile.Columns, rows int) {
	c.out.putStrings("column names", columns.Names()...)
	for i := range columns.Names() {
		c.out.putTexts("column "+strconv.Itoa(i), rows, func(dst []byte, row int) []byte { return columns.Append(dst, i, row) })
	}
}

// siteIDs are the ids that a call brings. Without any, each site's is its number.
type siteIDs struct {
	given texts
	count int
}

func (c *call) ids() siteIDs { return siteIDs{c.texts("ids"), c.g.Len()} }

func (ids siteIDs) Len() int       { return ids.count }
func (ids siteIDs) Numbered() bool { return ids.given.Len() == 0 }

func (ids siteIDs) Append(dst []byte, site int) []byte {
	if ids.Numbered() {
		return strconv.AppendInt(dst, int64(site), 10)
	}
	return append(dst, ids.given.at(site)...)
}

// checkApart fails if the call's path is one of the files that a graph was read from, or a part
// of one. Only an index may take the place of another.
func (c *call) checkApart(isIndex bool) error {
	output, inputs := c.text("path"), c.texts("inputs")
	existing, _ := os.Stat(output)
	for i := range inputs.Len() {
		input := string(inputs.at(i))
		if info, _ := os.Stat(input); os.SameFile(existing, info) && !(isIndex && holdsIndex(input)) {
			return fmt.Errorf("%s is also an input; write to another file", c.text("name"))
		}
		if err := gis.CheckApart(output, input); err != nil {
			return err
		}
	}
	return nil
}

func holdsIndex(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	return startsAsIndex(file)
}

func startsAsIndex(file *os.File) bool {
	head := make([]byte, indexfile.HeadSize)
	n, _ := file.ReadAt(head, 0) // a reader meets any error again
	return indexfile.Recognise(head[:n])
}

func (c *call) save() error {
	if err := c.checkApart(true); err != nil {
		return err
	}
	oracle, err := c.g.Oracle(c.ctx, c.options()...)
	if err != nil {
		return err
	}
	if err := c.useFiles(); err != nil {
		return err
	}
	return oracle.SaveIndex(c.ctx, c.text("path"), c.ids(), append(c.options(), earshot.WithCoordinateSystem(c.text("crs"), c.text("unit")))...)
}

// write replaces a file whole or not at all, even if Python is killed meanwhile.
func (c *call) write() error {
	if err := c.checkApart(false); err != nil {
		return err
	}
	if err := c.useFiles(); err != nil {
		return err
	}
	file, err := atomicfile.Create(c.text("path"))
	if err != nil {
		return err
	}
	defer file.Discard()
	if _, err := file.Write(c.message["bytes"]); err != nil {
		return err
	}
	return file.Commit()
}

// useFiles has the worker wait for this call before it ends, unless it is ending already.
func (c *call) useFiles() error {
	c.usesFiles.Store(true)
	return c.ctx.Err()
}
