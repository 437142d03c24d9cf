package sitefile

import (
	"bytes"
	"fmt"
	"math"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/decimal"
	"github.com/earshot-graph/earshot/internal/delimited"
	"github.com/earshot-graph/earshot/internal/geom"
)

// none is the column of a role that has no column.
const none = -1

// A schema turns a row's cells into a site.
type schema struct {
	header
	ranges
	geographic     bool
	x, y, z, r, id int // columns, or none
	checkX, checkY func(float64) error
}

func newSchema(h header, opts Options) (*schema, error) {
	geographic, err := h.isGeographic(opts)
	if err != nil {
		return nil, err
	}
	s := &schema{header: h, geographic: geographic, checkX: geom.CheckNumber, checkY: geom.CheckNumber}
	if geographic {
		s.checkX, s.checkY = geom.CheckLongitude, geom.CheckLatitude
	}
	if err := s.findColumns(opts); err != nil {
		return nil, err
	}
	if s.ranges, err = newRanges(opts, s.label(s.r), geographic); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *schema) findColumns(opts Options) (err error) {
	type want struct {
		column *int
		role   role
		choice string
	}
	wants := []want{{&s.x, roleX, opts.X}, {&s.y, roleY, opts.Y}}
	if s.geographic {
		wants = []want{{&s.x, roleLon, opts.Lon}, {&s.y, roleLat, opts.Lat}}
	}
	wants = append(wants, want{&s.z, roleZ, opts.Z}, want{&s.id, roleID, opts.ID})
	if s.r = none; opts.FixedRange == "" {
		wants = append(wants, want{&s.r, roleRange, opts.Range})
	}
	taken := map[int]role{}
	for _, w := range wants {
		if *w.column, err = s.find(w.role, w.choice); err != nil {
			return err
		}
		switch other, clash := taken[*w.column]; {
		case clash:
			return refuse(fmt.Sprintf("give --%s and --%s different columns", other, w.role),
				"%s would be both %s and %s", s.label(*w.column), other, w.role)
		case *w.column != none:
			taken[*w.column] = w.role
		case w.role == roleRange:
			return refuse("name it with --range, or give every site one range with --fixed-range", "found no range column (%v)", s.header)
		case w.role != roleZ && w.role != roleID:
			return refuse("name it with --"+string(w.role), "found no %s column (%v)", w.role, s.header)
		}
	}
	return nil
}

func (s *schema) layout() Layout {
	return Layout{
		Geographic: s.geographic, RangeUnit: s.unit,
		X: s.label(s.x), Y: s.label(s.y), Z: s.label(s.z), Range: s.label(s.r), ID: s.label(s.id),
	}
}

const skipHint = "or leave such rows out with --skip-bad"

// parse fills site from a row. Its error lacks the file and the line.
func (s *schema) parse(site *earshot.Site, cells [][]byte) *Error {
	if width := len(s.names); len(cells) != width && (len(cells) < width || !delimited.Blank(cells[width:])) {
		return s.wrongWidth(len(cells))
	}
	var err error
	if site.X, err = number(cells[s.x], s.checkX); err != nil {
		return s.badCell(cells, s.x, err)
	}
	if site.Y, err = number(cells[s.y], s.checkY); err != nil {
		return s.badCell(cells, s.y, err)
	}
	if s.z != none {
		if site.Z, err = number(cells[s.z], geom.CheckNumber); err != nil {
			return s.badCell(cells, s.z, err)
		}
	}
	if site.Range = s.fixed; s.r != none {
		if site.Range, err = s.ranges.parse(cells[s.r]); err != nil {
			return s.badCell(cells, s.r, err)
		}
	}
	if s.id != none && len(bytes.TrimSpace(cells[s.id])) == 0 {
		return s.badCell(cells, s.id, decimal.ErrEmpty)
	}
	return nil
}

func number(cell []byte, check func(float64) error) (float64, error) {
	f, err := decimal.Parse(cell)
	if err != nil {
		return 0, err
	}
	return f, check(f)
}

func (s *schema) wrongWidth(cells int) *Error {
	hint := "complete the row, "
	if cells > len(s.names) {
		hint = "put quotes around text with commas and write decimals with a point, "
	}
	return &Error{Problem: fmt.Sprintf("expected %d fields and found %d", len(s.names), cells), Hint: hint + skipHint}
}

func (s *schema) badCell(cells [][]byte, column int, problem error) *Error {
	e := &Error{Column: s.label(column), Value: excerpt(string(cells[column])), Problem: problem.Error(), Hint: "correct it, " + skipHint}
	if s.geographic && (column == s.x || column == s.y) {
		lon, lonErr := decimal.Parse(cells[s.x])
		lat, latErr := decimal.Parse(cells[s.y])
		switch {
		case lonErr != nil || latErr != nil:
		case math.Abs(lat) > 90 && math.Abs(lat) <= 180 && geom.CheckLatitude(lon) == nil:
			e.Hint = fmt.Sprintf("if longitude and latitude are swapped, use --lon %d --lat %d", s.y+1, s.x+1)
		case math.Abs(lon) > 360 && math.Abs(lat) > 360:
			e.Hint = fmt.Sprintf("if the coordinates are projected, use --x %d --y %d", s.x+1, s.y+1)
		}
	}
	return e
}
