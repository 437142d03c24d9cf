package sitefile

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/table"
)

// positionRole decides which columns give the position: those of x, of lon or of a geometry.
func (h header) positionRole(t *table.Reader, opts Options) (heading.Role, error) {
	const hint = "use {x} and {y} for the plane, or {lon} and {lat} for the Earth"
	plane, earth := opts.X+opts.Y != "", opts.Lon+opts.Lat != ""
	planar, geographic := h.pairFit(heading.X, heading.Y), h.pairFit(heading.Lon, heading.Lat)
	points, _ := h.candidates(heading.Geometry)
	declared := slices.Index(h.names, t.Geometry)
	switch {
	case plane && earth || (plane || earth) && opts.Geometry != "":
		return "", refuse(hint, "the flags name both kinds of coordinates")
	case plane:
		return heading.X, nil
	case earth:
		return heading.Lon, nil
	case opts.Geometry != "":
		return heading.Geometry, nil
	case t.Geometry != "" && declared >= 0 && (len(h.rows) == 0 || h.cells(declared) != nil || max(planar, geographic) < 1):
		return heading.Geometry, nil
	case points != nil && (max(planar, geographic) < 1 || opts.CRS != "" && planar < 1 && opts.system().Kind != crs.Degrees):
		return heading.Geometry, nil
	case planar+geographic == 0:
		return "", refuse(hint+h.likelyPosition(), "found no coordinates (%v)", h)
	case opts.CRS != "" && planar >= 1 && (geographic < 1 || opts.system().Kind != crs.Degrees):
		return heading.X, nil
	case h.hasBothPairs() && opts.CRS == "":
		if noXY := h.pairIsEmpty(heading.X, heading.Y); noXY == h.pairIsEmpty(heading.Lon, heading.Lat) {
			return "", refuse(hint, "the file has both x, y and longitude, latitude")
		} else if noXY {
			return heading.Lon, nil
		}
	case geographic >= min(planar, 1):
		return heading.Lon, nil
	}
	return heading.X, nil
}

// hasBothPairs reports whether x and y fit as well as longitude and latitude.
func (h header) hasBothPairs() bool {
	return h.pairFit(heading.X, heading.Y) == float64(heading.Exact) && h.pairFit(heading.Lon, heading.Lat) >= 1
}

// hideUnlikely keeps names in other languages from competing with English ones, and the
// fields of nested objects with plain ones. A flag can still name them.
func (h *header) hideUnlikely(t *table.Reader) {
	h.nested, h.hidden = t.Nested, map[int]bool{}
	h.hideIfSpare(h.matching(func(_ int, name string) bool { return heading.IsTranslated(name) }), field.Pair)
	h.hideIfSpare(h.matching(func(column int, _ string) bool {
		return column < len(t.Nested) && t.Nested[column] && !h.hidden[column]
	}), field.WellKnown)
}

// hideIfSpare hides those of the columns whose part, the position or the range, another column can take.
// A column of points can if they have at least the given form.
func (h *header) hideIfSpare(columns []int, least field.Form) {
	if columns == nil {
		return
	}
	for _, column := range columns {
		h.hidden[column] = true
	}
	points, _ := h.candidates(heading.Geometry)
	ranges, _ := h.candidates(heading.Range)
	hasPosition := points != nil && h.formOf(points[0], formRows) >= least || max(h.pairFit(heading.X, heading.Y), h.pairFit(heading.Lon, heading.Lat)) >= 1
	for _, column := range columns {
		if r, _ := h.roleOf(column); r == heading.Range {
			h.hidden[column] = ranges != nil
		} else {
			h.hidden[column] = hasPosition || r == heading.ID
		}
	}
}

// formRows is how many rows are searched for a point, in each column.
const formRows = 10

// formOf returns the clearest form that a point has in the first rows of a column.
// It goes past empty cells, which are common where positions are optional.
func (h header) formOf(column, rows int) (form field.Form) {
	for _, row := range h.rows {
		if row.At(column) == "" {
			continue
		}
		if form = max(form, field.FormOf(row.Fields[column])); rows <= 1 || form == field.WellKnown {
			break
		}
		rows--
	}
	return form
}

// pointColumns returns the columns that hold points in the clearest form that any has.
func (h header) pointColumns() (columns []int, best field.Form) {
	for column := range h.names {
		switch form := h.formOf(column, formRows); {
		case form == field.NoForm || form < best || h.hidden[column]:
		case form > best:
			columns, best = []int{column}, form
		default:
			columns = append(columns, column)
		}
	}
	return columns, best
}

// startsWithIDs reports whether the three columns of a file without a header may be
// id, x and y. Whole numbers must give more cause for that than words.
func (s *schema) startsWithIDs(numbers bool) bool {
	if s.inFile || s.chosen || len(s.names) != 3 || s.x.column != 0 || len(s.rows) < 2 || !s.isDistinct(0) {
		return false
	}
	if !numbers {
		return !slices.ContainsFunc(s.cells(0), field.IsValue)
	}
	ids, ok := s.wholeNumbers(0)
	varies := func(column int) bool { return len(slices.Compact(s.cells(column))) > 1 }
	if !ok || s.r.column == none { // one length in every row is a range that the flag overrides
		return ok && (varies(2) || slices.Contains(s.cells(2), "0"))
	}
	return len(ids) > 3 && slices.IsSorted(ids) && ids[0] <= 1 && ids[len(ids)-1] == ids[0]+len(ids)-1 && varies(1) && varies(2)
}

// idsFirstFlags returns the flags for a file of id, x and y.
func (s *schema) idsFirstFlags() message.Text {
	flags := message.Text("{id=1} {x=2} {y=3}")
	if s.r.column != none {
		flags += " with {fixed-range}"
	}
	isDegrees := func(text string) bool {
		f, err := field.Number(text, field.Point)
		return err == nil && f != math.Trunc(f) && math.Abs(f) <= 180
	}
	if cells := append(s.cells(1), s.cells(2)...); 2*count(cells, isDegrees) > len(cells) {
		flags += ", and {crs=latlon} or {crs=lonlat} if those are degrees"
	}
	return flags
}
