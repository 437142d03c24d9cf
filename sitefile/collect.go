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
	"github.com/earshot-graph/earshot/internal/read/message"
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
	added    bool         // the sites are to be added to others
	fileSize int64        // 0 if unknown
	*schema

	segments [][]earshot.Site // never regrown, so that no stale copies pile up
	sites    []earshot.Site   // all of them, at the end
	lines    numbering
	ids      idList
	gaps     int // rows that are bad or filtered out
	skipped  int // the bad ones
	weights  []float64
	polygons Polygons
	bad      []*fault
	doubts   doubts
}

func (c *collector) add(b *batch) error {
	before := c.ids.count
	if len(b.bad) > 0 && !c.opts.SkipBad {
		return c.firstBad(b)
	}
	if b.fatal != nil {
		return b.fatal
	}
	c.doubts.add(&b.doubts)
	if len(b.sites) > maxSites-before {
		return refuse("split it by region", "the file has more than %d sites", maxSites)
	}
	for _, e := range b.bad[:min(len(b.bad), maxSkippedRows-len(c.bad))] {
		if strings.HasSuffix(string(e.hint), skipHint) { // that advice has been taken
			e.hint = ""
		}
		e.row += before + c.gaps
		c.bad = append(c.bad, e)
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
	c.polygons.add(&b.polygons)
	c.ids.add(len(b.sites), b.ids)
	c.keeper.cells.join(b.cells)
	if c.opts.Progress != nil {
		c.opts.Progress(c.ids.count)
	}
	return nil
}

// firstBad returns the fault that stops the run. It withholds the advice to skip such rows if that
// would lose most of those read so far, since the file is then more likely misread than faulty.
func (c *collector) firstBad(b *batch) *fault {
	first, good := b.bad[0], c.ids.count+len(b.sites)
	lost := count(b.bad, func(f *fault) bool { return !f.noPosition }) * b.skipped / len(b.bad)
	cure, advisesSkip := strings.CutSuffix(string(first.hint), ", "+skipHint)
	if advisesSkip && (good == 0 || lost > good) {
		first.hint = message.Text(cure)
		if first.label != "" && first.column == c.r.column && first.value == "" {
			first.hint += ", or give the rows without one a range with {range-for}"
		} else if b.skipped > 1 {
			first.hint += message.Sprintf("; %s of the first %s rows are bad, so check the columns that were read", words.Count(b.skipped), words.Count(b.skipped+good))
		}
	}
	return first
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
		first.hint = cmp.Or(first.hint, "no row is good, so check the columns")
		return nil, first
	}
	if c.ids.count == 0 && c.gaps > 0 {
		return nil, c.nothingKept()
	}
	if err := cmp.Or(c.checkIDs(), c.checkGivenRanges()); err != nil {
		return nil, err
	}
	if len(c.segments) == 1 {
		c.sites = c.segments[0]
	} else {
		c.sites = slices.Concat(c.segments...)
	}
	if c.third == heading.Weight {
		c.takeWeights()
	}
	if err := c.runChecks(); err != nil {
		return nil, err
	}
	if c.filters != nil {
		c.Note("{where} left out %s", words.Counted(c.gaps-c.skipped, "row"))
	}
	r := &Result{Sites: c.sites, IDs: &IDs{list: c.ids, origin: c.origin()}, Columns: c.keeper.result(), Layout: c.layout(), Skipped: c.skipped}
	r.Layout.RangeUnit = c.doubts.rangeUnit(r)
	r.Messages.Notes, r.Notes = c.named(c.Notes)
	r.Messages.Warnings, r.Warnings = c.named(c.Warnings)
	for _, f := range c.bad {
		r.SkippedRows = append(r.SkippedRows, located(c.name, c.place, f))
	}
	r.Messages.Skipped = listSkipped(r.Skipped, r.SkippedRows)
	return r, nil
}

// named puts the file's name before each sentence.
func (c *collector) named(sentences []message.Text) (messages []Message, spelled []string) {
	for _, sentence := range sentences {
		sentence = message.Sprintf("%s: %s", c.name, sentence)
		messages, spelled = append(messages, sentence), append(spelled, sentence.String())
	}
	return messages, spelled
}

func listSkipped(skipped int, rows []*Error) message.Text {
	const most = 20
	if skipped == 0 {
		return ""
	}
	text := message.Sprintf("skipped %s:", words.Counted(skipped, "bad row"))
	for _, row := range rows[:min(skipped, most)] {
		text += "\n  " + row.Message
	}
	if skipped > most {
		text += message.Sprintf("\n  and %s more", words.Count(skipped-most))
	}
	return text
}
