package sitefile

import (
	"cmp"
	"math"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/message"
)

const mixedUnits = "mixed units"

// doubts counts what is harmless in one row, but may show that the file as a
// whole is misread. Each line is that of the first such row.
type doubts struct {
	swapped      int // bad rows that would be good with longitude and latitude exchanged
	firstSwapped *fault

	withUnit, unitLine int // ranges, other than 0, with a unit in the cell
	unit               string
	givenWithUnit      int // those with one in Options.RangeFor

	hashed, hashedLine int // sites in rows that start with #

	short, shortLine int // sites in rows that lack unused cells

	centred int // sites at the centroids of shapes

	totalLine int // the last row that is labelled as totals

	legacyLine int    // of text that is not UTF-8
	legacyIn   string // an id, or another cell
	legacyText []byte
}

// add takes in the doubts of later rows.
func (d *doubts) add(later *doubts) {
	d.swapped += later.swapped
	d.withUnit += later.withUnit
	d.givenWithUnit += later.givenWithUnit
	d.hashed += later.hashed
	d.centred += later.centred
	d.short, d.shortLine = d.short+later.short, cmp.Or(d.shortLine, later.shortLine)
	d.firstSwapped = cmp.Or(d.firstSwapped, later.firstSwapped)
	d.unitLine, d.hashedLine = cmp.Or(d.unitLine, later.unitLine), cmp.Or(d.hashedLine, later.hashedLine)
	if d.unit = cmp.Or(d.unit, later.unit); later.unit != "" && later.unit != d.unit {
		d.unit = mixedUnits
	}
	d.totalLine = max(d.totalLine, later.totalLine)
	if d.legacyLine == 0 {
		d.legacyLine, d.legacyIn, d.legacyText = later.legacyLine, later.legacyIn, later.legacyText
	}
}

// bareRanges reports whether some range, other than 0, has no unit in its cell.
func (d *doubts) bareRanges(sites []earshot.Site) bool {
	return count(sites, func(s earshot.Site) bool { return s.Range != 0 }) > d.withUnit+d.givenWithUnit
}

func count[T any](items []T, match func(T) bool) (n int) {
	for _, item := range items {
		if match(item) {
			n++
		}
	}
	return n
}

// rangeUnit returns the unit to report, now that the cells are known.
func (d *doubts) rangeUnit(r *Result) string {
	switch {
	case d.withUnit == 0:
		return r.Layout.RangeUnit
	case d.unit != cmp.Or(r.Layout.RangeUnit, "m") && d.bareRanges(r.Sites):
		return mixedUnits
	}
	return d.unit
}

func (c *collector) swappedRows() error {
	d := &c.doubts
	if d.swapped <= 1 || 20*d.swapped <= len(c.sites) {
		return nil
	}
	d.firstSwapped.problem += message.Sprintf(", as in %d rows in all, so the others may be swapped too", d.swapped)
	return d.firstSwapped
}

func (c *collector) labelledTotals() error {
	if n := len(c.sites); n <= 2 || c.doubts.totalLine != c.lines.at(n-1) || !endsInSum(c.sites, func(s earshot.Site) float64 { return s.X }) {
		return nil
	}
	return &fault{line: c.doubts.totalLine, problem: "the row holds the totals of the others", hint: "delete it"}
}

func (c *collector) someRangesWithUnits() error {
	if d := &c.doubts; d.withUnit == 0 || d.unit == "m" || c.ranges.stated || !d.bareRanges(c.sites) {
		return nil
	}
	return &fault{line: c.doubts.unitLine, problem: "the range has a unit, but other ranges have none", hint: "give theirs with {range-unit}"}
}

func (c *collector) legacyIDs() {
	if d := &c.doubts; d.legacyLine > 0 {
		c.Warn("the %s on %s is not UTF-8, and was read as Windows-1252: %.60q; if that is wrong, name the code page with {encoding}",
			d.legacyIn, message.At(c.place, d.legacyLine), d.legacyText)
	}
}

func (c *collector) hashedRows() {
	if d := &c.doubts; d.hashed > 0 && d.hashed < len(c.sites) {
		c.Warn("%s starts with # but holds a whole site, and was read as one; delete such rows if they are comments", message.At(c.place, d.hashedLine))
	}
}

func (c *collector) shortRows() {
	if d := &c.doubts; d.short > 0 {
		c.Warn("read %s with fewer than %d fields, the first on %s, as if only unused fields at the end were missing",
			words.Counted(d.short, "short row"), c.width, message.At(c.place, d.shortLine))
	}
}

// isTotalLabel is only a hint, since a site may be called Total.
func isTotalLabel(first []byte) bool {
	switch string(first) {
	case "Total", "TOTAL", "total", "Total:", "Totals", "Grand Total", "Sum", "SUM", "sum", "Summe", "Gesamt", "Totaal", "Totale", "Итого":
		return true
	}
	return false
}

// endsInSum reports whether the last site's value is the sum of the others', rounded or not.
func endsInSum(sites []earshot.Site, value func(earshot.Site) float64) bool {
	last, sum := value(sites[len(sites)-1]), 0.0
	for _, s := range sites[:len(sites)-1] {
		sum += value(s)
	}
	return math.Abs(sum-last) <= 1e-4*math.Abs(last)
}

// unlabelledTotals needs a last row that adds up the others in every column, and too
// many of them for that to be chance.
func (c *collector) unlabelledTotals() {
	sites, n := c.sites, len(c.sites)
	if n > 4 && sites[n-1].Range > sites[0].Range+sites[1].Range &&
		endsInSum(sites, func(s earshot.Site) float64 { return s.Range }) &&
		endsInSum(sites, func(s earshot.Site) float64 { return s.X }) &&
		endsInSum(sites, func(s earshot.Site) float64 { return s.Y }) {
		c.Warn("%s is the sum of all the others, but was read as a site; delete it if it holds totals", c.at(n-1))
	}
}
