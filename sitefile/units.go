package sitefile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/table"
)

const unitInCellHint = "put each unit in the range's own cell, as in 1.5 km"

// settleUnits finds the units of the coordinates, the height and the range.
func (s *schema) settleUnits(t *table.Reader, opts Options, third heading.Role) error {
	if err := s.settleCoordinateUnit(); err != nil {
		return err
	}
	if err := s.settleHeightUnit(t); err != nil || third != heading.Range {
		return err
	}
	if err := s.ranges.settle(&s.r, opts, s.describe(s.r.column), s.geographic, &s.Log); err != nil || s.r.column == none {
		return err
	}
	return s.checkOtherUnits()
}

// unitOfCells returns the first unit that is written in a column's first cells.
func (s *schema) unitOfCells(column int) string {
	for _, text := range s.cells(column) {
		if _, unit, ok := field.SplitUnit(strings.TrimSpace(text)); ok && field.IsValue(text) {
			return unit
		}
	}
	return ""
}

func (s *schema) settleCoordinateUnit() error {
	if s.geographic {
		s.ranges.coordinates = "m"
		return nil
	}
	unit := s.system.Unit
	if unit == "" {
		x, _ := heading.Unit(s.describe(s.x.column))
		y, _ := heading.Unit(s.describe(s.y.column))
		if unit = cmp.Or(x, y); y != "" && y != unit {
			return refuse("convert one of them", "%s is in %s, but %s in %s", s.label(s.x.column), x, s.label(s.y.column), y)
		}
	}
	if unit == "" && !s.isPoint {
		x, y := s.unitOfCells(s.x.column), s.unitOfCells(s.y.column)
		unit, s.x.needsUnit, s.y.needsUnit = cmp.Or(x, y), x != "", y != ""
	}
	s.ranges.coordinates, s.x.unit, s.y.unit = unit, unit, unit
	return nil
}

// settleHeightUnit takes the unit in the column's name, or else that of the coordinate system.
func (s *schema) settleHeightUnit(t *table.Reader) error {
	if s.z.column == none {
		return nil
	}
	unit, _ := heading.Unit(s.describe(s.z.column))
	if s.z.column == s.x.column {
		unit = cmp.Or(unit, s.system.Height)
		if declared := s.declaredSystem(t).Height; declared != crs.UnknownUnit { // under a flag that names no heights
			unit = cmp.Or(unit, declared)
		}
	} else if s.forced {
		unit = cmp.Or(unit, s.system.Height)
	}
	if unit == crs.UnknownUnit {
		return refuse("name a system whose heights are known, as in {crs=EPSG:4326+5773} for metres or {crs=EPSG:4326+8228} for feet", "the unit of the heights is not one that is known")
	}
	coordinates := s.ranges.coordinates
	if s.z.unit = cmp.Or(coordinates, unit, "m"); unit != "" && coordinates != "" && unit != coordinates {
		s.z.factor = field.Conversion(unit, coordinates)
		s.Note("converted the heights in %s from %s to %s", s.label(s.z.column), unit, coordinates)
	}
	inCells := s.unitOfCells(s.z.column)
	s.z.needsUnit = unit == "" && inCells != "" && inCells != s.z.unit
	return nil
}

func unitIn(cell string) string { return field.Unit(strings.TrimSpace(cell)) }

// unitColumns returns the columns that may give the unit of the ranges.
func (s *schema) unitColumns() []int {
	return s.matching(func(column int, name string) bool {
		role, _ := heading.RoleOf(name)
		return s.r.column != none && heading.HasWord(name, "unit", "units", "uom") &&
			(column == s.r.column+1 || role == heading.Range || len(heading.Words(name)) == 1 && heading.HasWord(name, "unit"))
	})
}

// unitsIn returns the different units that a column has in the first rows, or in those of them that are kept.
func (s *schema) unitsIn(column int) (units []string) {
	cells := s.kept().cells(column)
	if cells == nil {
		cells = s.cells(column)
	}
	for _, text := range cells {
		if unit := unitIn(text); unit != "" && !slices.Contains(units, unit) {
			units = append(units, unit)
		}
	}
	return units
}

// findUnitColumn picks a column of units, which later rows must keep to.
func (s *schema) findUnitColumn() {
	for _, column := range s.unitColumns() {
		if units := s.unitsIn(column); units != nil {
			s.ranges.unitColumn, s.ranges.columnUnit = column, units[0]
			return
		}
	}
}

// checkOtherUnits looks for the range's unit where it is not read: in a column of
// units, and in the title.
func (s *schema) checkOtherUnits() error {
	used := cmp.Or(s.ranges.unit, "m")
	for _, column := range s.unitColumns() {
		if units := s.unitsIn(column); len(units) > 1 {
			return refuse(unitInCellHint, "%s %v", s.label(column), errOtherUnit)
		} else if len(units) == 1 && units[0] != used && !s.ranges.stated {
			return refuse(message.Sprintf("confirm it with {range-unit=%s}", units[0]), "%s seems to give the unit of the ranges", s.label(column))
		}
	}
	for _, row := range s.titles {
		text := strings.Join(row.Fields, " ")
		if unit, _ := heading.Unit(text); s.geographic && !s.ranges.stated && unit != "" && unit != used && heading.HasWord(text, "range", "ranges", "radius", "radii") {
			s.Warn("the title speaks of %s, but ranges were read in metres; if that is wrong, add {range-unit=%[1]s}", unit)
		}
	}
	return nil
}
