package sitefile

import (
	"context"
	"io"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/read/heading"
)

// Points are places without a range, such as those that sites should cover.
type Points struct {
	Points  []earshot.Point // in file order
	Weights []float64       // one for each, not negative; nil if no column was named
	Columns *Columns        // as in a Result
	// IDs are the rows' numbers, unless Options.KeepIDs is set.
	IDs *IDs
	// Polygons has a row for each point. It is nil unless Options.KeepPolygons is set.
	Polygons *Polygons
	// Layout is as for sites. Its Range is the column of the weights.
	Layout Layout

	// These are as in a Result.
	Notes, Warnings []string
	Skipped         int
	SkippedRows     []*Error
	Messages        Messages
}

// ReadPoints is Read for places that have no range and need no id. A polygon or a line counts at
// its centroid; but the tracks and ways of a GPX or OSM file that has points too need Centres.
// weight picks a column of weights, or is empty. The options for ranges are not
// used, nor those for ids without KeepIDs.
func ReadPoints(ctx context.Context, r io.Reader, name, weight string, opts Options) (*Points, error) {
	opts.Range, opts.FixedRange = weight, ""
	opts.RangeFor = nil
	if !opts.KeepIDs {
		opts.ID, opts.RowIDs = "", true
	}
	c := &collector{name: name, opts: opts, third: heading.Weight}
	read, err := c.read(ctx, r)
	if err != nil {
		return nil, located(name, c.place, err)
	}
	points := make([]earshot.Point, len(read.Sites))
	for i, s := range read.Sites {
		points[i] = earshot.Point{X: s.X, Y: s.Y, Z: s.Z}
	}
	result := &Points{
		Points: points, Weights: c.weights, Columns: read.Columns, IDs: read.IDs, Layout: read.Layout,
		Notes: read.Notes, Warnings: read.Warnings, Skipped: read.Skipped, SkippedRows: read.SkippedRows, Messages: read.Messages,
	}
	if opts.KeepPolygons {
		result.Polygons = new(c.polygons)
	}
	return result, nil
}

// takeWeights moves the weights out of the place of the ranges, before those are judged.
func (c *collector) takeWeights() {
	if c.r.column == none {
		return
	}
	c.weights = make([]float64, len(c.sites))
	for i := range c.sites {
		c.weights[i], c.sites[i].Range = c.sites[i].Range, 0
	}
}
