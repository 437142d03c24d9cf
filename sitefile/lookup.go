package sitefile

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
)

// An origin keeps what can explain why an id is not the one that a user expects.
type origin struct {
	name, place string // of the file, and of its rows
	first       header // the names and the first rows
	whole       bool   // those are all the rows
	spare       []int  // the columns that are no coordinate, range or id
	filtered    bool
	numbered    bool // by choice
	skipped     []*fault
}

func (c *collector) origin() origin {
	used := append(c.valueColumns(), c.id)
	return origin{
		name: c.name, place: c.place,
		first: c.kept(), whole: c.ids.count+c.gaps <= len(c.rows), filtered: c.filters != nil, numbered: c.opts.RowIDs, skipped: c.bad,
		spare: c.matching(func(column int, _ string) bool { return !slices.Contains(used, column) }),
	}
}

// likelyIDs returns the spare columns that tell the first rows apart, and are named like ids or come first.
func (o *origin) likelyIDs() []int {
	return slices.DeleteFunc(slices.Clone(o.spare), func(column int) bool {
		return column > 0 && !heading.LooksLikeID(o.first.names[column]) || !o.first.isDistinct(column)
	})
}

func (c *collector) checkIDs() error {
	_, first, again := c.ids.index()
	if again == 0 {
		return nil
	}
	hint, o := message.Text("make the ids differ, or number the rows with {row-ids}"), c.origin()
	if likely := o.likelyIDs(); len(likely) > 0 && o.whole {
		hint += message.Sprintf(", or use {id=%s}", o.first.argument(likely[0]))
	}
	return &fault{
		line: c.lines.at(again), label: c.label(c.id), value: excerpt(string(c.ids.textOf(again))),
		problem: message.Sprintf("is already used on %s", c.at(first)), hint: hint,
	}
}

// Doubt returns a warning if the ids are row numbers, but id may be meant as a value
// of a column that looks like ids. An empty id stands for any. Otherwise it returns "".
func (ids *IDs) Doubt(id string) string {
	o := &ids.origin
	if !ids.Numbered() || o.numbered {
		return ""
	}
	n, _ := strconv.Atoi(id)
	for _, column := range o.likelyIDs() {
		numbers, ok := o.first.wholeNumbers(column)
		// Every GeoPackage numbers its rows in fid, whatever table was put into it.
		if !ok || o.first.names[column] == "fid" || len(numbers) <= ids.Len() && ids.areRows(numbers) {
			continue
		}
		if id == "" || slices.Contains(numbers, n) || !o.whole && n >= slices.Min(numbers) {
			return message.Sprintf("ids are row numbers from 0, but %s looks like the ids; to name sites by it, use {id=%s}, or confirm the row numbers with {row-ids}",
				o.first.label(column), o.first.argument(column)).String()
		}
	}
	return ""
}

// areRows reports whether the first sites have these row numbers.
func (ids *IDs) areRows(numbers []int) bool {
	for site, n := range numbers {
		if ids.list.rows.at(site) != n {
			return false
		}
	}
	return true
}

// NotFound returns the error for an id that Find does not know. It says whether the
// row was skipped, another column has the id, or which ids come closest.
func (ids *IDs) NotFound(id string) error {
	return fmt.Errorf("no site has the id %q: %s", excerpt(id), ids.whyNot(id))
}

func (ids *IDs) whyNot(id string) message.Text {
	o := &ids.origin
	for _, e := range o.skipped {
		if ids.Numbered() && id == strconv.Itoa(e.row) || id != "" && id == e.id {
			return "its row was skipped (" + e.message(o.name, o.place) + ")"
		}
	}
	if ids.Len() == 0 {
		return "there are no sites"
	}
	var filtered message.Text
	if o.filtered {
		filtered = "{where} may have left it out; "
	}
	for _, column := range o.likelyIDs() {
		if slices.Contains(o.first.cells(column), id) {
			return message.Sprintf("%s has it, so use {id=%s}", o.first.label(column), o.first.argument(column))
		}
	}
	if ids.Numbered() {
		return filtered + "ids are row numbers from 0, unless {id} names a column"
	}
	if near := ids.closest(id); len(near) == 1 {
		return filtered + message.Sprintf("the closest is %s", near[0])
	} else if near != nil {
		return filtered + message.Sprintf("the closest are %s", strings.Join(near, ", "))
	}
	return filtered + message.Sprintf("write it as in the file, where the first is %q", excerpt(ids.At(0)))
}

// closest returns, quoted, up to three of the ids that are most like id, in any case:
// those that go on from it, or else those that the fewest edits turn into it. No more
// than a third of the text may differ.
func (ids *IDs) closest(id string) (near []string) {
	const most, longest, shortestStart = 3, 100, 3
	if len(id) > longest {
		return nil
	}
	want, mostEdits, best := bytes.ToLower([]byte(id)), max(2, len(id)/3), math.Inf(1)
	var text []byte
	row := make([]int, len(want)+1)
	for site := range ids.Len() {
		text = ids.Append(text[:0], site)
		d := 0.5 // worse than another case, and better than an edit
		if len(want) < shortestStart || len(text) <= len(id) || !bytes.EqualFold(text[:len(id)], want) {
			if max(len(text)-len(want), len(want)-len(text)) > mostEdits {
				continue
			}
			count := edits(want, bytes.ToLower(text), row, mostEdits)
			if count > mostEdits || count >= max(len(want), len(text)) { // or nothing is in common
				continue
			}
			d = float64(count)
		}
		if d < best {
			near, best, mostEdits = nil, d, int(d)
		}
		if d == best && len(near) < most {
			near = append(near, strconv.Quote(string(text)))
		}
	}
	return near
}

// edits returns Levenshtein's distance, or a huge number once it exceeds limit. row is scratch, one longer than a.
func edits(a, b []byte, row []int, limit int) int {
	for i := range row {
		row[i] = i
	}
	for _, c := range b {
		diagonal := row[0]
		row[0]++
		for i := range a {
			if a[i] != c {
				diagonal++
			}
			diagonal, row[i+1] = row[i+1], min(diagonal, row[i]+1, row[i+1]+1)
		}
		if slices.Min(row) > limit {
			return math.MaxInt
		}
	}
	return row[len(a)]
}
