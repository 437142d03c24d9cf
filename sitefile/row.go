package sitefile

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/shape"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// skipHint ends the hint of a row that may be skipped, after a comma.
const skipHint = "or leave such rows out{file= with }{skip-bad}"

var (
	errNoHeight    = errors.New("has no third coordinate")
	errOtherSystem = errors.New("is in another coordinate system than the first points")
	errBarePair    = errors.New("does not show which number is which, unlike the first points")
	errOtherUnit   = errors.New("gives the ranges different units")
	errLostZeros   = errors.New("is packed to another precision than the latitude, so a leading zero may be lost")
	errOffTheMap   = errors.New("is off the Mercator map")
)

// parse fills site from a row, and returns the unit in the range's cell, if any.
// g takes its geometry. The error lacks the file and the line.
func (s *schema) parse(site *earshot.Site, g *shape.Shape, cells [][]byte) (unit string, _ *fault) {
	if len(cells) != s.width && !s.fits(cells) {
		return "", s.wrongWidth(len(cells))
	}
	if column, err := s.parsePosition(site, g, cells); err != nil {
		return "", s.badPosition(cells, column, err)
	}
	var err error
	if s.z.column != none && s.z.column != s.x.column {
		if site.Z, _, err = s.z.read(cells[s.z.column]); err != nil {
			return "", s.badCell(cells, s.z.column, err)
		}
	}
	site.Range = s.ranges.fixed
	var given *givenRange
	if s.ranges.given != nil {
		given = s.ranges.givenFor(cells)
	}
	switch {
	case given != nil:
		site.Range = given.value
	case s.noRange != nil && s.ranges.given != nil:
		return "", &fault{problem: "{range-for} gives this row no range", hint: "give all such rows one with {fixed-range}, or name their column with {range}", fatal: true}
	case s.r.column != none:
		if site.Range, unit, err = s.r.read(cells[s.r.column]); err != nil {
			return "", s.badCell(cells, s.r.column, err)
		}
	}
	if column := s.ranges.unitColumn; column != none && unit == "" {
		if named := unitIn(string(cells[column])); named != "" && named != s.ranges.columnUnit {
			return "", s.badCell(cells, column, errOtherUnit)
		}
	}
	if s.id != none && len(bytes.TrimSpace(cells[s.id])) == 0 {
		return "", s.badCell(cells, s.id, decimal.ErrEmpty)
	}
	if s.spares != nil {
		return unit, s.checkSpares(cells)
	}
	return unit, nil
}

// parsePosition returns the column of the first fault, if there is one.
func (s *schema) parsePosition(site *earshot.Site, g *shape.Shape, cells [][]byte) (column int, err error) {
	x, y := s.x.column, s.y.column
	if s.isPoint {
		return x, s.parseGeometry(site, g, cells[x])
	}
	var yErr error
	site.X, _, err = s.x.read(cells[x])
	site.Y, _, yErr = s.y.read(cells[y])
	switch {
	case yErr != nil && (err == nil || y < x):
		return y, yErr
	case err != nil:
		return x, err
	case s.packed && field.PackedParts(string(cells[x])) != field.PackedParts(string(cells[y])):
		return x, errLostZeros
	}
	return x, s.toDegrees(&site.X, &site.Y)
}

// toDegrees turns a position into degrees from Greenwich, if it is on a Mercator map or counts from another meridian.
func (s *schema) toDegrees(x, y *float64) error {
	if !s.system.IsConverted() {
		return nil
	}
	if *x, *y = s.system.ToDegrees(*x, *y); !fitsDegrees(*x, *y) {
		return errOffTheMap
	}
	return nil
}

func (s *schema) badCell(cells [][]byte, column int, problem error) *fault {
	text, _ := stream.UTF8(cells[column])
	e := &fault{column: column, label: s.label(column), value: excerpt(string(text)), problem: message.Plain(problem.Error()), hint: "correct it, " + skipHint}
	switch {
	case problem == field.ErrAmbiguous:
		e.fatal, e.hint = true, "name the decimal mark with {decimal=point} or {decimal=comma}"
	case problem == errTypedPoint:
		e.problem += ", which {decimal=comma} would multiply by 1000"
		e.fatal, e.hint = true, "use {decimal=point}, or store every cell as a number"
	case problem == errOtherSystem:
		e.fatal, e.hint = true, "put all points in one"
	case problem == errOtherUnit:
		e.fatal, e.hint = true, unitInCellHint
	case column == s.id:
		e.hint = "fill it in, or number the rows with {row-ids}"
	}
	return e
}

var wordsForMissing = []string{"", "-", "?", "n/a", "#n/a", "na", "nan", "inf", "null", "none", "unknown", "tbd"}

// badPosition looks for a cause that lies in the choice of columns, or in what they hold.
func (s *schema) badPosition(cells [][]byte, column int, problem error) *fault {
	e := s.badCell(cells, column, problem)
	if cure := shapeCure(problem); cure != "" {
		e.hint = cure
		return e
	}
	e.noPosition = slices.Contains(wordsForMissing, strings.ToLower(strings.TrimSpace(e.value)))
	x, y := s.x.column+1, s.y.column+1
	if s.system.Kind != crs.Degrees {
		switch {
		case s.isPoint || problem != decimal.ErrSyntax:
		case strings.ContainsAny(e.value, "°NSEW") && field.IsValue(e.value) && e.value != "NaN":
			if strings.ContainsAny(string(cells[s.x.column]), "NS") {
				x, y = y, x
			}
			e.hint = message.Sprintf("if the coordinates are degrees, name them with {lon=%d} {lat=%d}", x, y)
		case column == 0 && s.startsWithIDs(false):
			e.hint = "if the first column holds ids, use " + s.idsFirstFlags()
		}
		return e
	}
	lon, lat, ok := s.asWritten(cells[s.x.column], cells[s.y.column])
	switch {
	case ok && s.notDegrees.hint != "" && isBeyondDegrees(lon, lat):
		e.fatal, e.hint = s.notDegrees.fatal || s.assumed, s.notDegrees.hint
		if problem == field.ErrAmbiguous {
			e.problem = "is not a number of degrees"
		}
	case e.fatal:
	case ok && s.isPoint && looksSwapped(lon, lat):
		e.swapped, e.hint = true, message.Sprintf("if longitude and latitude are swapped, use {crs=%s}", orderName(!s.latFirst))
	case problem == field.ErrHemisphere || ok && looksSwapped(lon, lat):
		e.swapped, e.hint = true, message.Sprintf("if longitude and latitude are swapped, use {lon=%d} {lat=%d}", y, x)
	case ok && s.assumed && !fitsDegrees(lon, lat):
		// The points that happen to fit degrees would be misread if this one were skipped.
		e.fatal, e.hint = true, "if the coordinates are projected, use {crs=plane}"
	}
	return e
}
