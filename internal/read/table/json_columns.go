package table

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// maxNested bounds the columns that nested objects make, since some have ids for names.
const maxNested = 2000

// A place is where in a record a value stands.
type place int

const (
	asKey        place = iota // it is the record's key
	inProperties              // or in Esri's attributes
	inRecord                  // a member of the feature itself, or of a plain object
	asType                    // the member type, unless it says Feature
	inObject                  // deeper
	later                     // anywhere, but in none of the first records
)

type jsonColumn struct {
	name     string
	place    place
	lastSeen int // the last record that had it
}

// jsonColumns are the fields that the first records have, and those that the caller names.
type jsonColumns struct {
	columns []jsonColumn
	index   [later]map[string]int
	nested  int
	frozen  bool // no more are added
	awaited int  // the last so many are from later records
}

// find returns the column for a name, or -1.
func (c *jsonColumns) find(in place, name []byte) int {
	if column, ok := c.index[in][string(name)]; ok {
		return column
	}
	if c.frozen {
		for i := len(c.columns) - c.awaited; i < len(c.columns); i++ {
			if want := []byte(c.columns[i].name); bytes.EqualFold(name, want) || bytes.EqualFold(name, withoutContainer(want)) {
				return i
			}
		}
		return -1
	}
	if len(c.columns) == maxColumns || in == inObject && (c.nested == maxNested || len(name) > 1000) {
		return -1
	}
	if in == inObject {
		c.nested++
	}
	if c.index[in] == nil {
		c.index[in] = map[string]int{}
	}
	c.index[in][string(name)] = len(c.columns)
	name, _ = stream.UTF8(name)
	c.columns = append(c.columns, jsonColumn{name: string(name), place: in})
	return len(c.columns) - 1
}

func withoutContainer(name []byte) []byte {
	return bytes.TrimPrefix(bytes.TrimPrefix(name, []byte("properties.")), []byte("attributes."))
}

// freeze settles the columns' order and names, and rearranges the first rows to match.
func (c *jsonColumns) freeze(head []Row, isFeature bool) {
	c.frozen = true
	// The records' own fields come first, so that their numbers do not depend on what they hold.
	order := make([]int, len(c.columns))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(max(c.columns[a].place, inRecord), max(c.columns[b].place, inRecord))
	})
	before, moved := slices.Clone(c.columns), make([]int, len(order))
	for to, from := range order {
		c.columns[to], moved[from] = before[from], to
	}
	for _, index := range c.index {
		for name, from := range index {
			index[name] = moved[from]
		}
	}
	for _, row := range head {
		for from, text := range slices.Clone(row.Fields) {
			row.Fields[moved[from]] = text
		}
	}
	c.renameClashes(isFeature)
}

// renameClashes gives the name id to a key, else to a feature's own id. Any other
// property comes before a member.
func (c *jsonColumns) renameClashes(isFeature bool) {
	has := func(in place, name string) bool { _, ok := c.index[in][name]; return ok }
	for i := range c.columns {
		column := &c.columns[i]
		switch isID := strings.EqualFold(column.name, "id"); column.place {
		case inProperties:
			if isFeature && column.name == "geometry" || isID && (has(asKey, "id") || has(inRecord, "id")) {
				column.name = "properties." + column.name
			}
		case inRecord, asType:
			if isID && has(asKey, "id") {
				column.name = "record." + column.name
			} else if !isID && column.name != "geometry" && has(inProperties, column.name) {
				column.name = "feature." + column.name
			}
		}
	}
}

// await adds a column for a name that the caller could not find among the others.
func (c *jsonColumns) await(name string) {
	name = strings.TrimSpace(name)
	words := heading.Words(name)
	if _, err := strconv.Atoi(name); err == nil || name == "" || slices.ContainsFunc(c.columns, func(column jsonColumn) bool {
		return strings.EqualFold(column.name, name) || words != nil && slices.Equal(heading.Words(column.name), words)
	}) {
		return
	}
	c.columns = append(c.columns, jsonColumn{name: name, place: later})
	c.awaited++
}
