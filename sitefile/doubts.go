package sitefile

import (
	"cmp"
	"fmt"
	"math"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/portable"
)

const mixedUnits = "mixed units"

// doubts counts what is harmless in one row, but may show that the file as a
// whole is misread. Each line is that of the first such row.
type doubts struct {
	swapped      int // bad rows that would be good with longitude and latitude exchanged
	firstSwapped *Error

	withUnit, unitLine int // ranges, other than 0, with a unit in the cell
	unit               string

	hashed, hashedLine int // sites in rows that start with #

	short, shortLine int // sites in rows that lack unused cells

	totalLine int // the last row that is labelled as totals

	legacyLine int // of an id that is not UTF-8
	legacyID   []byte
}

// add takes in the doubts of later rows.
func (d *doubts) add(later *doubts) {
	d.swapped += later.swapped
	d.withUnit += later.withUnit
	d.hashed += later.hashed
	d.short, d.shortLine = d.short+later.short, cmp.Or(d.shortLine, later.shortLine)
	d.firstSwapped = cmp.Or(d.firstSwapped, later.firstSwapped)
	d.unitLine, d.hashedLine = cmp.Or(d.unitLine, later.unitLine), cmp.Or(d.hashedLine, later.hashedLine)
	if d.unit = cmp.Or(d.unit, later.unit); later.unit != "" && later.unit != d.unit {
		d.unit = mixedUnits
	}
	d.totalLine = max(d.totalLine, later.totalLine)
	if d.legacyLine == 0 {
		d.legacyLine, d.legacyID = later.legacyLine, later.legacyID
	}
}

// bareRanges reports whether some range, other than 0, has no unit in its cell.
func (d *doubts) bareRanges(sites []earshot.Site) bool {
	return count(sites, func(s earshot.Site) bool { return s.Range != 0 }) > d.withUnit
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

// checkWhole refuses a file whose rows each have a meaning, but perhaps not the one intended.
func (c *collector) checkWhole(sites []earshot.Site) error {
	s, d := c.schema, &c.doubts
	switch {
	case d.swapped > 1 && 20*d.swapped > len(sites):
		d.firstSwapped.Problem += fmt.Sprintf(", as in %d rows in all, so the others may be swapped too", d.swapped)
		return d.firstSwapped
	case len(sites) > 2 && d.totalLine == c.lines.at(len(sites)-1) && endsInSum(sites, func(s earshot.Site) float64 { return s.X }):
		return &Error{Line: d.totalLine, Problem: "the row holds the totals of the others", Hint: "delete it"}
	case d.withUnit > 0 && d.unit != "m" && !s.ranges.stated && d.bareRanges(sites):
		return &Error{Line: d.unitLine, Problem: "the range has a unit, but other ranges have none", Hint: "give theirs with --range-unit"}
	case s.assumed && !rangesAreMetres(sites):
		return refuse("say which with --crs "+orderName(s.latFirst)+" or --crs plane",
			"the file declares no coordinate system, and %s could hold degrees or points on a plane", s.label(s.x.column))
	}
	return nil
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

// endsInTotals reports whether the last row adds up the others in every column,
// and there are too many for that to be chance.
func endsInTotals(sites []earshot.Site) bool {
	n := len(sites)
	return n > 4 && sites[n-1].Range > sites[0].Range+sites[1].Range &&
		endsInSum(sites, func(s earshot.Site) float64 { return s.Range }) &&
		endsInSum(sites, func(s earshot.Site) float64 { return s.X }) &&
		endsInSum(sites, func(s earshot.Site) float64 { return s.Y })
}

// rangesAreMetres reports whether most ranges are longer than the layout is wide
// in degrees, and at least 20 or a hundred times that. On a plane every site
// would then reach every other, which nobody needs a program for.
func rangesAreMetres(sites []earshot.Site) bool {
	if len(sites) < 2 {
		return true // there is no distance to get wrong
	}
	low, high := bounds(sites)
	width, long, heard := portable.Hypot(high.X-low.X, high.Y-low.Y), 0, 0
	for _, s := range sites {
		if s.Range > 0 {
			heard++
		}
		if s.Range > width && s.Range >= min(shortestRadio, 100*width) {
			long++
		}
	}
	return 2*long >= heard
}

func bounds(sites []earshot.Site) (low, high earshot.Site) {
	low, high = sites[0], sites[0]
	for _, s := range sites {
		low.X, low.Y = min(low.X, s.X), min(low.Y, s.Y)
		high.X, high.Y = max(high.X, s.X), max(high.Y, s.Y)
	}
	return low, high
}
