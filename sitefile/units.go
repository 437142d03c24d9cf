package sitefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/heading"
)

// settleUnits finds the units of the coordinates, the height and the range.
func (s *schema) settleUnits(opts Options) (err error) {
	coordinates := s.system.Unit
	if !s.geographic && coordinates == "" {
		x, _ := heading.Unit(s.describe(s.x.column))
		y, _ := heading.Unit(s.describe(s.y.column))
		if coordinates = cmp.Or(x, y); y != "" && y != coordinates {
			return refuse("convert one of them", "%s is in %s, but %s in %s", s.label(s.x.column), x, s.label(s.y.column), y)
		}
	}
	if s.geographic {
		coordinates = "m"
	}
	s.zFactor = 1
	if unit, _ := heading.Unit(s.describe(s.z.column)); unit != "" && coordinates != "" && unit != coordinates {
		s.zFactor = field.Conversion(unit, coordinates)
		s.notes = append(s.notes, fmt.Sprintf("converted %s from %s to %s", s.label(s.z.column), unit, coordinates))
	}
	if s.ranges, err = newRanges(opts, s.describe(s.r.column), coordinates, s.geographic); err != nil || s.r.column == none {
		return err
	}
	return s.checkOtherUnits()
}

// checkOtherUnits looks for the range's unit where it is not read: in a column of
// units, and in the title.
func (s *schema) checkOtherUnits() error {
	used := cmp.Or(s.ranges.unit, "m")
	for column, name := range s.names {
		role, _ := heading.RoleOf(name)
		if column != s.r.column+1 && role != heading.Range && !slices.Equal(heading.Words(name), []string{"unit"}) ||
			!heading.HasWord(name, "unit", "units", "uom") {
			continue
		}
		units := map[string]bool{}
		for _, text := range s.cells(column) {
			units[field.Unit(strings.TrimSpace(text))] = true
		}
		if delete(units, ""); len(units) > 1 {
			return refuse("put each unit in the range's own cell, as in 1.5 km", "%s gives the ranges different units", s.label(column))
		} else if len(units) == 1 && !units[used] && !s.ranges.stated {
			return refuse("confirm it with --range-unit", "%s seems to give the unit of the ranges", s.label(column))
		}
	}
	for _, row := range s.titles {
		text := strings.Join(row.Fields, " ")
		if unit, _ := heading.Unit(text); s.geographic && !s.ranges.stated && unit != "" && unit != used && heading.HasWord(text, "range", "ranges", "radius", "radii") {
			s.warnings = append(s.warnings, fmt.Sprintf("the title speaks of %s, but ranges were read in metres; if that is wrong, add --range-unit %[1]s", unit))
		}
	}
	return nil
}
