package sitefile

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/delimited"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/table"
)

// maxTitleRows is how far down the header is looked for.
const maxTitleRows = 100

var (
	openCellIDNames  = strings.Split("radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal", ",")
	openCellIDRadios = []string{"GSM", "UMTS", "LTE", "NR", "CDMA", "NBIOT"}
)

// A header names a file's columns.
type header struct {
	names  []string    // empty where a column has no name
	inFile bool        // the file gives the names
	isXYZ  bool        // the rows are atoms
	titles []table.Row // the rows above the header
	rows   []table.Row // the first rows below it

	nested []bool       // the fields of nested objects
	hidden map[int]bool // those that only a flag can pick
}

// findHeader tells the title, the header and the data apart in a table's first rows.
func findHeader(t *table.Reader, opts Options) (header, error) {
	rows := t.Head
	switch {
	case t.Names != nil:
		return header{names: t.Names, inFile: true, rows: rows}, nil
	case len(rows) == 0:
		return header{}, refuse("it needs at least a header, such as x,y,range", "the file is empty")
	}
	spaced := t.Separator == delimited.Spaces
	if at := namedRow(rows, opts, spaced); at >= 0 {
		return headerAt(rows, at, spaced), nil
	}
	if at := firstAtom(rows); at > 0 {
		return header{names: make([]string, len(rows[at].Fields)), titles: rows[:at], rows: rows[at:], isXYZ: true}, nil
	}
	first := 0
	for first < len(rows) && !isData(rows[first:], opts) {
		first++
	}
	if first == len(rows) {
		return headerAt(rows, max(slices.IndexFunc(rows, func(r table.Row) bool { return r.Width() > 1 }), 0), spaced), nil
	}
	if at := headerOfPoints(rows[:first], rows[first]); at >= 0 && !spaced {
		return headerAt(rows, at, spaced), nil
	}
	// Unknown names are a header if they span the data. Of several such rows the first counts.
	at := first
	for at > 0 && rows[at-1].Width() >= max(rows[first].Width(), 2) && !isRemark(rows[at-1], opts) &&
		(!spaced || rows[at-1].Width() == rows[first].Width()) {
		at--
	}
	if at < first {
		return headerAt(rows, at, spaced), nil
	}
	return header{names: namesFor(rows[first], opts), titles: rows[:first], rows: rows[first:]}, nil
}

// firstAtom returns where the atoms of an XYZ file start, or -1. Its first line is their number,
// its second a title, and each further one an element and three coordinates.
func firstAtom(rows []table.Row) int {
	_, err := strconv.Atoi(rows[0].Fields[0])
	at := slices.IndexFunc(rows, func(row table.Row) bool { return row.Line == 3 })
	if err != nil || len(rows[0].Fields) > 1 || at < 0 {
		return -1
	}
	atom := rows[at].Fields
	isLikeAtom := func(fields []string) bool {
		return len(fields) == len(atom) && len(fields) >= 4 && count(fields[1:4], isValue) == 3
	}
	if len(atom[0]) > 2 || isValue(atom[0]) || !isLikeAtom(atom) || isLikeAtom(rows[at-1].Fields) {
		return -1
	}
	return at
}

// headerOfPoints returns the header among the rows above the first that has a point, or -1.
// No name tells which it is. Sites without a point may follow it, it may have a single
// name, and it may look like a comment unless the points are in well-known text.
func headerOfPoints(above []table.Row, first table.Row) int {
	at := -1
	if !slices.ContainsFunc(first.Fields, isPosition) {
		return at
	}
	mayBeComment := !slices.ContainsFunc(first.Fields, field.IsPoint)
	for i := len(above) - 1; i >= 0 && len(above[i].Fields) == len(first.Fields); i-- {
		row := above[i]
		if row.Width() >= first.Width() && (!isCommentRow(row) || mayBeComment && at < 0) && (at < 0 || len(row.Fields) > 1) {
			at = i
		}
	}
	return at
}

func isPosition(text string) bool { return field.FormOf(text) != field.NoForm }

func headerAt(rows []table.Row, at int, spaced bool) header {
	names := namesIn(rows[at], spaced)
	// Drop trailing separators. A nameless third column may be the range.
	for len(names) > 3 && names[len(names)-1] == "" && !slices.ContainsFunc(rows[at+1:], func(r table.Row) bool { return r.Width() >= len(names) }) {
		names = names[:len(names)-1]
	}
	return header{names: names, inFile: true, titles: rows[:at], rows: rows[at+1:]}
}

// namesIn reads a row as names. Between spaces, a leading # is not a column,
// and a unit in brackets belongs to the name before it.
func namesIn(row table.Row, spaced bool) (names []string) {
	for i, name := range row.Fields {
		switch name = strings.TrimSpace(name); {
		case spaced && i == 0 && name == "#" && len(row.Fields) > 1:
		case i == 0 && strings.HasPrefix(name, "## "):
			names = append(names, name[3:])
		case spaced && len(names) > 0 && strings.IndexAny(name, "([") == 0:
			names[len(names)-1] += " " + name
		default:
			names = append(names, name)
		}
	}
	return names
}

// namesFor returns the names of a file without a header.
func namesFor(first table.Row, opts Options) []string {
	width := max(first.Width(), min(len(first.Fields), 3)) // an empty third cell may be a missing range
	if n := len(openCellIDNames); width <= n && n <= len(first.Fields) && slices.Contains(openCellIDRadios, strings.TrimSpace(first.Fields[0])) {
		return openCellIDNames
	}
	if width == 2 || width == 3 {
		// Hemispheres say which of the first two is which.
		if p := field.Hemispheres(first.Fields[0], first.Fields[1]); p != "" && opts.X+opts.Y+opts.Lon+opts.Lat == "" {
			return map[string][]string{"NS": {"lat", "lon", "range"}, "EW": {"lon", "lat", "range"}}[p][:width]
		}
	}
	if opts.Range == "" && width <= 3 {
		return make([]string, width)
	}
	return make([]string, len(first.Fields))
}

// namedRow returns the row that best names the columns, or -1. A title or a
// comment may name some too, but is seldom as wide as the data.
func namedRow(rows []table.Row, opts Options, spaced bool) int {
	best, bestScore := -1, 0
	for i, row := range rows[:min(len(rows), maxTitleRows)] {
		names := namesIn(row, spaced)
		score := headerScore(names, opts)
		if score == 0 {
			if best >= 0 && isData(rows[i:], opts) {
				break
			}
			continue
		}
		next := slices.IndexFunc(rows[i+1:], func(r table.Row) bool { return !isRemark(r, opts) })
		fits := next < 0 || rows[i+1+next].Width() <= len(names) && len(rows[i+1+next].Fields) >= (table.Row{Fields: names}).Width()
		switch {
		case fits:
			score += 100
		case isRemark(row, opts):
			continue
		}
		if score *= 2; !isRemark(row, opts) {
			score++
		}
		if score > bestScore {
			best, bestScore = i, score
		}
	}
	return best
}

// headerScore is positive if names has what is needed to find a position, and
// grows with the number of columns that it names.
func headerScore(names []string, opts Options) (score int) {
	if picksValue(names, opts) {
		return 0
	}
	fits, values := map[heading.Role]heading.Fit{}, 0
	for _, name := range names {
		if r, f := heading.RoleOf(name); f > fits[r] {
			fits[r] = f
		} else if isValue(name) {
			values++
		}
	}
	for r, choice := range opts.choices() {
		if choice != "" && (header{names: names}).called(choice) != nil {
			fits[r] = heading.Exact
		}
	}
	for _, f := range fits {
		score += int(f)
	}
	position := max(min(fits[heading.X], fits[heading.Y]), min(fits[heading.Lon], fits[heading.Lat]), fits[heading.Geometry])
	if position == heading.NoFit || position == heading.Loose && values > 1 {
		return 0
	}
	return score
}

func (o Options) choices() map[heading.Role]string {
	return map[heading.Role]string{heading.X: o.X, heading.Y: o.Y, heading.Z: o.Z, heading.Lon: o.Lon, heading.Lat: o.Lat, heading.Geometry: o.Geometry, heading.Range: o.Range, heading.ID: o.ID}
}

// picked returns the cells, other than an id, that flags pick by position.
func picked(row []string, opts Options) (cells []string, anyFlag bool) {
	for _, choice := range []string{opts.X, opts.Y, opts.Z, opts.Lon, opts.Lat, opts.Geometry, opts.Range} {
		if n, err := strconv.Atoi(choice); err == nil {
			if anyFlag = true; n >= 1 && n <= len(row) {
				cells = append(cells, row[n-1])
			}
		}
	}
	return cells, anyFlag
}

func picksValue(row []string, opts Options) bool {
	cells, _ := picked(row, opts)
	return slices.ContainsFunc(cells, isValue)
}

// isData reports whether the first of rows is a site, good or bad. A doubtful
// row counts as a site, where it gets an error instead of being lost.
func isData(rows []table.Row, opts Options) bool {
	row := rows[0]
	if isRemark(row, opts) {
		return false
	}
	if _, byPosition := picked(row.Fields, opts); byPosition && picksValue(row.Fields, opts) {
		return true
	} else if byPosition && (opts.X != "" && opts.Y != "" || opts.Lon != "" && opts.Lat != "") && row.Width() > 0 && len(rows) > 1 {
		return false
	}
	values := 0
	for _, text := range row.Fields {
		if isPosition(text) {
			return true
		} else if field.IsValue(text) {
			values++
		}
	}
	if len(rows) == 1 {
		return values > 0
	}
	return values > 0 && row.Width() > 1 && (2*values > row.Width() || row.Width() == rows[1].Width() || sharesValues(row, rows[1]))
}

// sharesValues reports whether two rows have numbers in the same two columns, or more.
func sharesValues(a, b table.Row) bool {
	shared := 0
	for column, text := range a.Fields {
		if field.IsValue(text) && field.IsValue(b.At(column)) {
			shared++
		}
	}
	return shared >= 2 && len(a.Fields) == len(b.Fields)
}

// isRemark reports whether a row above the data is a comment.
func isRemark(row table.Row, opts Options) bool {
	first := strings.TrimSpace(row.Fields[0])
	return table.IsComment(first) && (opts.ID != "1" || first == "#" || strings.HasPrefix(first, "# "))
}

func isValue(text string) bool { return field.IsValue(text) || field.IsPoint(text) }

// span describes the lines of some rows.
func span(place string, rows []table.Row) string {
	if len(rows) == 1 {
		return fmt.Sprintf("%s %d", place, rows[0].Line)
	}
	return fmt.Sprintf("%ss %d to %d", place, rows[0].Line, rows[len(rows)-1].Line)
}

// columnNames returns every column that a flag names.
func (o Options) columnNames() []string {
	names := []string{o.X, o.Y, o.Z, o.Lon, o.Lat, o.Geometry, o.Range, o.ID}
	names = append(names, slices.DeleteFunc(slices.Clone(o.Columns), func(name string) bool { return name == AllColumns })...)
	conditions := slices.Concat(o.Where, o.RangeFor)
	for _, set := range slices.Sorted(maps.Keys(o.Sets)) {
		conditions = append(conditions, o.Sets[set]...)
	}
	for _, condition := range conditions {
		name, _, _ := strings.Cut(condition, "=")
		names = append(names, strings.TrimSpace(name))
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}
