package sitefile

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/heading"
)

const (
	maxSites        = math.MaxInt32
	maxSkippedRows  = 1000
	maxSegmentSites = 64 << 20
)

// A collector joins batches into a Result.
type collector struct {
	name     string
	place    string // what the numbers of the rows count
	opts     Options
	third    heading.Role // what a row has beside its position
	fileSize int64        // 0 if unknown
	schema   *schema

	segments [][]earshot.Site // never regrown, so that no stale copies pile up
	lines    numbering
	ids      idList
	gaps     int // rows that are bad or filtered out
	skipped  int // the bad ones
	weights  []float64
	bad      []*Error
	doubts   doubts
}

func (c *collector) add(b *batch) error {
	before := c.ids.count
	if len(b.bad) > 0 && !c.opts.SkipBad {
		return b.bad[0]
	}
	if b.fatal != nil {
		return b.fatal
	}
	c.doubts.add(&b.doubts)
	if len(b.sites) > maxSites-before {
		return refuse("split it by region", "the file has more than %d sites", maxSites)
	}
	for _, e := range b.bad[:min(len(b.bad), maxSkippedRows-len(c.bad))] {
		if strings.HasSuffix(e.Hint, skipHint) { // that advice has been taken
			e.Hint = ""
		}
		e.row += before + c.gaps
		c.bad = append(c.bad, c.located(e))
	}
	c.skipped += b.skipped
	for _, site := range b.gaps {
		c.gaps++
		c.ids.rows.note(before+site, before+site+c.gaps)
	}
	for _, run := range b.lines {
		c.lines.note(before+run.site, run.number)
	}
	c.addSites(b)
	c.ids.add(len(b.sites), b.idText, b.idEnds)
	if c.opts.Progress != nil {
		c.opts.Progress(c.ids.count)
	}
	return nil
}

// addSites sizes the first segment for the whole file, judging by the first
// batch. When that holds, the sites are never copied again.
func (c *collector) addSites(b *batch) {
	if len(b.sites) == 0 {
		return
	}
	last := len(c.segments) - 1
	if last < 0 || cap(c.segments[last])-len(c.segments[last]) < len(b.sites) {
		room := c.ids.count / 4
		if last < 0 && b.size > 0 {
			room = int(min(1.05*float64(c.fileSize)/float64(b.size)*float64(len(b.sites)), maxSegmentSites))
		}
		c.segments = append(c.segments, hugepage.Make[earshot.Site](max(room, len(b.sites)))[:0])
		last++
	}
	c.segments[last] = append(c.segments[last], b.sites...)
}

func (c *collector) finish() (*Result, error) {
	if c.ids.count == 0 && c.skipped > 0 {
		first := c.bad[0]
		first.Hint = cmp.Or(first.Hint, "no row is good, so check the columns")
		return nil, first
	}
	if c.ids.count == 0 && c.gaps > 0 {
		return nil, c.schema.nothingKept()
	}
	if err := c.checkIDs(); err != nil {
		return nil, err
	}
	result := &Result{IDs: &IDs{list: c.ids, origin: c.origin()}, Layout: c.schema.layout(), Skipped: c.skipped, SkippedRows: c.bad}
	if len(c.segments) == 1 {
		result.Sites = c.segments[0]
	} else {
		result.Sites = slices.Concat(c.segments...)
	}
	if c.third == heading.Weight {
		c.takeWeights(result.Sites)
	}
	if err := c.checkWhole(result.Sites); err != nil {
		return nil, err
	}
	if c.schema.filters != nil {
		c.schema.notes = append(c.schema.notes, "--where left out "+words.Counted(c.gaps-c.skipped, "row"))
	}
	result.Layout.RangeUnit = c.doubts.rangeUnit(result)
	result.Notes, result.Warnings = c.named(c.schema.notes), c.named(c.warnings(result.Sites))
	return result, nil
}
