package sitefile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A role is what a column means. Its text is also the name of its flag.
type role string

const (
	roleX     role = "x"
	roleY     role = "y"
	roleZ     role = "z"
	roleLon   role = "lon"
	roleLat   role = "lat"
	roleRange role = "range"
	roleID    role = "id"
)

// rolesByName lists the names that need no flag.
var rolesByName = map[string]role{
	"x": roleX, "y": roleY, "id": roleID,
	"lon": roleLon, "lng": roleLon, "long": roleLon, "longitude": roleLon,
	"lat": roleLat, "latitude": roleLat,
	"r": roleRange, "radius": roleRange, "range": roleRange,
}

var (
	openCellIDNames  = strings.Split("radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal", ",")
	openCellIDRadios = []string{"GSM", "UMTS", "LTE", "NR", "CDMA", "NBIOT"}
)

// A header names a file's columns.
type header struct {
	names  []string // empty where a column has no name
	inFile bool     // the first row holds the names, not a site
}

// headerOf decides whether the first row of a table is names or data.
func headerOf(first []string, opts Options) header {
	for i := range first {
		first[i] = strings.TrimSpace(first[i])
	}
	// Drop trailing separators. An empty third cell may be a missing range.
	trimmed := first
	for len(trimmed) > 3 && trimmed[len(trimmed)-1] == "" {
		trimmed = trimmed[:len(trimmed)-1]
	}
	switch width := len(openCellIDNames); {
	case len(trimmed) <= width && width <= len(first) && slices.Contains(openCellIDRadios, first[0]):
		return header{names: openCellIDNames}
	case !isData(first, opts):
		return header{names: trimmed, inFile: true}
	case opts.Range == "" && len(trimmed) <= 3:
		return header{names: make([]string, len(trimmed))}
	}
	return header{names: make([]string, len(first))}
}

// isData reports whether row is a site: whether it has a number in a column
// picked by position, or else has one anywhere and names no column. A doubtful
// row counts as a site, where it gets an error instead of being lost.
func isData(row []string, opts Options) bool {
	picked := false
	for _, choice := range []string{opts.X, opts.Y, opts.Z, opts.Lon, opts.Lat, opts.Range} {
		if n, err := strconv.Atoi(choice); err == nil {
			picked = picked || n >= 1 && n <= len(row) && isNumber(row[n-1])
		} else if choice != "" && len(header{names: row}.called(choice)) > 0 {
			return false
		}
	}
	known := func(name string) bool { return rolesByName[strings.ToLower(name)] != "" }
	return picked || !slices.ContainsFunc(row, known) && slices.ContainsFunc(row, isNumber)
}

// isNumber reports whether cell is meant as a number, even one such as NaN.
func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(cell, 64)
	return !errors.Is(err, strconv.ErrSyntax)
}

// label is how messages refer to a column; it is empty for none.
func (h header) label(column int) string {
	switch {
	case column == none:
		return ""
	case h.names[column] == "":
		return fmt.Sprintf("column %d", column+1)
	}
	return h.names[column]
}

// String lists the columns, for messages.
func (h header) String() string {
	const most = 30
	if strings.Join(h.names, "") == "" {
		return fmt.Sprintf("there is no header, and the columns are 1 to %d", len(h.names))
	}
	var quoted []string
	for _, name := range h.names[:min(len(h.names), most)] {
		quoted = append(quoted, strconv.Quote(excerpt(name)))
	}
	if len(h.names) > most {
		quoted = append(quoted, "...")
	}
	return "the columns are " + strings.Join(quoted, ", ")
}

func (h header) matching(match func(name string) bool) (columns []int) {
	for i, name := range h.names {
		if match(name) {
			columns = append(columns, i)
		}
	}
	return columns
}

func (h header) called(want string) []int {
	return h.matching(func(name string) bool { return strings.EqualFold(name, strings.TrimSpace(want)) })
}

// candidates returns the columns that could have role r without a flag.
func (h header) candidates(r role) []int {
	if n := len(h.names); !h.inFile && (n == 2 || n == 3) {
		if column := slices.Index([]role{roleX, roleY, roleRange}[:n], r); column >= 0 {
			return []int{column}
		}
	}
	return h.matching(func(name string) bool { return rolesByName[strings.ToLower(name)] == r })
}

// find returns the column for role r, or none. choice is the user's, if any.
func (h header) find(r role, choice string) (int, error) {
	columns := h.candidates(r)
	if choice != "" {
		columns = h.called(choice)
		if n, err := strconv.Atoi(choice); err == nil && columns == nil && n >= 1 && n <= len(h.names) {
			columns = []int{n - 1}
		}
		if columns == nil {
			return none, refuse("give a name, or a number from 1", "--%s %q matches no column (%v)", r, choice, h)
		}
	}
	switch len(columns) {
	case 0:
		return none, nil
	case 1:
		return columns[0], nil
	}
	a, b := columns[0], columns[1]
	return none, refuse(fmt.Sprintf("choose with --%s %d or --%[1]s %[3]d", r, a+1, b+1),
		"both %q and %q could be the %s column", h.names[a], h.names[b], r)
}

// isGeographic decides between the plane and the Earth.
func (h header) isGeographic(opts Options) (bool, error) {
	const hint = "use --x and --y for the plane, or --lon and --lat for the Earth"
	plane, earth := opts.X+opts.Y != "", opts.Lon+opts.Lat != ""
	if plane && earth {
		return false, refuse(hint, "the flags name both kinds of coordinates")
	}
	if plane || earth {
		return earth, nil
	}
	count := func(a, b role) int { return min(len(h.candidates(a)), 1) + min(len(h.candidates(b)), 1) }
	planar, geographic := count(roleX, roleY), count(roleLon, roleLat)
	switch {
	case planar+geographic == 0:
		return false, refuse(hint, "found no coordinates (%v)", h)
	case planar+geographic == 4:
		return false, refuse(hint, "the file has both x, y and longitude, latitude")
	}
	return geographic > planar, nil
}
