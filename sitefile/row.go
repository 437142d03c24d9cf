package sitefile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/delimited"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/stream"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

const skipHint = "or leave such rows out with --skip-bad"

var (
	errNoHeight    = errors.New("has no third coordinate")
	errOtherSystem = errors.New("is in another coordinate system than the first points")
	errTypedPoint  = errors.New("may be stored as a number, which --decimal comma would multiply by 1000")
)

// A numeric is a column of numbers.
type numeric struct {
	column      int // or none
	style       field.Style
	plain       bool   // a plain decimal means what it seems to
	typed       bool   // the format stores numbers as numbers
	hemispheres string // NS or EW for degrees
	check       func(float64) error
}

// evidence reports which decimal marks the cells show.
func (n *numeric) evidence(cells []string) (point, comma bool) {
	limit := math.Inf(1)
	if n.hemispheres != "" {
		limit = field.DegreesLimit
	}
	for _, text := range cells {
		p, c := field.Evidence(text, limit)
		point, comma = point || p, comma || c
	}
	return point, comma
}

func (n *numeric) parse(text []byte) (float64, error) {
	var f float64
	var err error
	if n.plain {
		f, err = decimal.Parse(text)
	} else {
		f, err = parseDecimalComma(text)
	}
	if err != nil {
		if f, err = n.parseWritten(text); err != nil {
			return 0, err
		}
	}
	return f, n.check(f)
}

// parseDecimalComma is the quick way to read a short number that has no point.
func parseDecimalComma(text []byte) (float64, error) {
	var buffer [32]byte
	if len(text) > len(buffer) || bytes.IndexByte(text, '.') >= 0 {
		return 0, decimal.ErrSyntax
	}
	text = buffer[:copy(buffer[:], text)]
	if i := bytes.IndexByte(text, ','); i >= 0 && i < len(text)-1 {
		text[i] = '.'
	}
	return decimal.Parse(text)
}

// parseWritten reads a number as a person or a local setting may have written it.
func (n *numeric) parseWritten(text []byte) (f float64, err error) {
	text, _ = stream.UTF8(text)
	if n.hemispheres != "" {
		f, err = field.Degrees(string(text), n.hemispheres, n.style)
	} else {
		f, err = field.Number(string(text), n.style)
	}
	if n.typed && err == nil {
		if plain, err := decimal.Parse(text); err == nil && plain != f {
			return 0, errTypedPoint
		}
	}
	return f, err
}

// parse fills site from a row, and returns the unit in the range's cell, if any.
// Its error lacks the file and the line.
func (s *schema) parse(site *earshot.Site, cells [][]byte) (unit string, _ *Error) {
	if len(cells) != s.width && (len(cells) < s.width || !s.ragged && (s.strict || !delimited.Blank(cells[s.width:]))) {
		return "", s.wrongWidth(len(cells))
	}
	var err error
	if s.isPoint {
		if err = s.parsePoint(site, cells[s.x.column]); err != nil {
			return "", s.badPosition(cells, s.x.column, err)
		}
	} else if site.X, err = s.x.parse(cells[s.x.column]); err != nil {
		if _, yErr := s.y.parse(cells[s.y.column]); yErr != nil && s.y.column < s.x.column {
			return "", s.badPosition(cells, s.y.column, yErr) // name the first fault in the row
		}
		return "", s.badPosition(cells, s.x.column, err)
	} else if site.Y, err = s.y.parse(cells[s.y.column]); err != nil {
		return "", s.badPosition(cells, s.y.column, err)
	}
	if s.system.Kind == crs.Mercator {
		if site.X, site.Y = s.system.ToDegrees(site.X, site.Y); !fitsDegrees(site.X, site.Y) {
			return "", s.badCell(cells, s.x.column, errors.New("is off the Web Mercator map"))
		}
	}
	if s.z.column != none && s.z.column != s.x.column {
		if site.Z, err = s.z.parse(cells[s.z.column]); err == nil {
			site.Z, err = scaled(site.Z, s.zFactor)
		}
		if err != nil {
			return "", s.badCell(cells, s.z.column, err)
		}
	}
	if site.Range = s.ranges.fixed; s.r.column != none {
		if site.Range, unit, err = s.ranges.parse(&s.r, cells[s.r.column]); err != nil {
			return "", s.badCell(cells, s.r.column, err)
		}
	}
	if s.id != none && len(bytes.TrimSpace(cells[s.id])) == 0 {
		return "", s.badCell(cells, s.id, decimal.ErrEmpty)
	}
	return unit, nil
}

func (s *schema) parsePoint(site *earshot.Site, text []byte) error {
	p, err := field.WKT(text)
	switch wantsZ := s.z.column == s.x.column; {
	case err != nil:
		return err
	case p.SRID != 0 && p.SRID != s.srid && !s.forced && (p.SRID != 4326 || s.system.Kind != crs.Degrees):
		return errOtherSystem
	case wantsZ && !p.HasZ:
		return errNoHeight
	case wantsZ:
		site.Z = p.Z
	}
	site.X, site.Y = p.X, p.Y
	if err := s.x.check(p.X); err != nil {
		return fmt.Errorf("has a first coordinate that %w", err)
	}
	if err := s.y.check(p.Y); err != nil {
		return fmt.Errorf("has a second coordinate that %w", err)
	}
	return geom.CheckNumber(site.Z)
}

func (s *schema) wrongWidth(cells int) *Error {
	hint := "complete the row, "
	switch {
	case cells < s.width:
	case s.separator == ',':
		hint = "put quotes around text with commas and write decimals with a point, "
	default:
		hint = "put quotes around text that holds the separator, "
	}
	return &Error{Problem: fmt.Sprintf("expected %d fields and found %d", s.width, cells), Hint: hint + skipHint}
}

func (s *schema) badCell(cells [][]byte, column int, problem error) *Error {
	text, _ := stream.UTF8(cells[column])
	e := &Error{Column: s.label(column), Value: excerpt(string(text)), Problem: problem.Error(), Hint: "correct it, " + skipHint}
	switch problem {
	case field.ErrAmbiguous:
		e.fatal, e.Hint = true, "name the decimal mark with --decimal point or --decimal comma"
	case errTypedPoint:
		e.fatal, e.Hint = true, "use --decimal point, or store every cell as a number"
	case errOtherSystem:
		e.fatal, e.Hint = true, "put all points in one, or name it with --crs"
	}
	return e
}

// badPosition looks for a cause that lies in the choice of columns.
func (s *schema) badPosition(cells [][]byte, column int, problem error) *Error {
	e := s.badCell(cells, column, problem)
	x, y := s.x.column+1, s.y.column+1
	lon, lonErr := s.x.parseWritten(cells[s.x.column])
	lat, latErr := s.y.parseWritten(cells[s.y.column])
	swap, project := fmt.Sprintf("use --lon %d --lat %d", y, x), fmt.Sprintf("use --x %d --y %d", x, y)
	if s.isPoint {
		p, err := field.WKT(cells[s.x.column])
		lon, lat, lonErr, latErr, swap, project = p.X, p.Y, err, err, "write longitude first", "use --crs plane"
	}
	switch {
	case e.fatal:
	case s.system.Kind != crs.Degrees:
		if strings.ContainsAny(e.Value, "°NSEW") && field.IsValue(e.Value) && problem == decimal.ErrSyntax && e.Value != "NaN" {
			e.Hint = "if the coordinates are degrees, name them with --lon and --lat"
		}
	case problem == field.ErrHemisphere || lonErr == nil && latErr == nil && looksSwapped(lon, lat):
		e.swapped, e.Hint = true, "if longitude and latitude are swapped, "+swap
	case lonErr == nil && latErr == nil && !fitsDegrees(lon, lat) && (s.isPoint || math.Abs(lon) > 360 && math.Abs(lat) > 360):
		// The points that happen to fit degrees would be misread if this one were skipped.
		e.fatal, e.Hint = s.assumed, "if the coordinates are projected, "+project
	}
	return e
}
