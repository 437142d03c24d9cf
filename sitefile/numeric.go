package sitefile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/stream"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

var (
	errTypedPoint = errors.New("may be stored as a number")
	errNoUnit     = errors.New("has no unit, but other cells of the column have")
)

// A numeric is a column of numbers. A cell is read as written, converted to the
// column's unit, scaled and checked, in that order.
type numeric struct {
	column      int // or none
	style       field.Style
	plain       bool                // a plain decimal means what it seems to
	typed       bool                // the format stores numbers as numbers
	hemispheres string              // NS or EW for degrees
	unpack      func(string) string // if set, it spells out degrees, minutes and seconds

	unit      string  // to which a cell's own unit is converted; empty if it may have none
	factor    float64 // converts a bare number
	needsUnit bool    // only 0 may be bare
	scale     float64
	check     func(float64) error
}

// isBare reports whether a plain decimal is the value as it stands.
func (n *numeric) isBare() bool {
	return n.column != none && n.plain && n.unpack == nil && !n.needsUnit && n.factor == 1 && n.scale == 1
}

// settleNumbers chooses each column's decimal mark: the one that its own first
// cells show, or else the one that the other columns agree on.
func (s *schema) settleNumbers(opts Options) error {
	s.x.check, s.y.check, s.z.check, s.r.check = geom.CheckNumber, geom.CheckNumber, geom.CheckNumber, geom.CheckRange
	if s.system.Kind == crs.Degrees {
		s.x.check, s.x.hemispheres, s.y.check, s.y.hemispheres = geom.CheckLongitude, "EW", geom.CheckLatitude, "NS"
	}
	s.x.scale, s.y.scale, s.z.scale, s.r.scale = s.scale, s.scale, 1, 1
	chosen, ok := map[string]field.Style{"": field.AssumePoint, "point": field.Point, ".": field.Point, "comma": field.Comma, ",": field.Comma}[strings.ToLower(opts.Decimal)]
	if !ok {
		return refuse("use point or comma", "{decimal=%q} is not a decimal mark", opts.Decimal)
	}
	columns := []*numeric{&s.x, &s.y, &s.z, &s.r}
	var point, comma [4]bool
	hasComma := func(n *numeric) bool {
		return n.column != none && strings.Contains(strings.Join(s.cells(n.column), ""), ",")
	}
	if s.scale != 1 || slices.ContainsFunc(columns, hasComma) {
		for i, n := range columns {
			if n.column != none && (!s.isPoint || n.column != s.x.column) {
				point[i], comma[i] = n.evidence(s.cells(n.column))
			}
		}
	}
	allCommas := slices.Contains(comma[:], true) && !slices.Contains(point[:], true)
	for i, n := range columns {
		n.style, n.typed, n.factor = chosen, s.separator == 0, 1
		if opts.Decimal == "" && (allCommas || comma[i] && !point[i]) {
			n.style = field.AssumeComma
		}
		n.plain = n.style == field.AssumePoint || n.style == field.Point
	}
	return nil
}

// evidence reports which decimal marks the cells show.
func (n *numeric) evidence(cells []string) (point, comma bool) {
	limit := math.Inf(1)
	if n.hemispheres != "" {
		limit = field.DegreesLimit / n.scale
	}
	for _, text := range cells {
		p, c := field.Evidence(text, limit)
		point, comma = point || p, comma || c
	}
	return point, comma
}

// read returns the value of a cell, and the unit written in it, if any.
func (n *numeric) read(text []byte) (f float64, unit string, err error) {
	factor := n.factor
	if f, err = n.written(text); err == decimal.ErrSyntax && n.unit != "" {
		text, _ = stream.UTF8(text)
		if amount, named, ok := field.SplitUnit(strings.TrimSpace(string(text))); ok {
			unit, factor = named, field.Conversion(named, n.unit)
			f, err = n.written([]byte(amount))
		}
	} else if n.needsUnit && err == nil && f != 0 {
		err = errNoUnit
	}
	if err != nil {
		return 0, unit, err
	}
	f, err = n.converted(f, factor)
	return f, unit, err
}

// converted multiplies exactly, so 1.1 km is 1100 m and a tie stays a tie. The
// scale comes apart and last, so that it equals scaling the finished graph.
func (n *numeric) converted(f, factor float64) (float64, error) {
	if factor == 1 && n.scale == 1 {
		return f, n.check(f)
	}
	if err := geom.CheckNumber(f); err != nil {
		return 0, err
	}
	product := geom.Product(geom.Product(f, factor), n.scale)
	err := n.check(product)
	if err != nil && err != n.check(f) {
		err = fmt.Errorf("%w once it is scaled", err)
	}
	return product, err
}

// written reads a number as it stands, quickly if it is a usual one.
func (n *numeric) written(text []byte) (f float64, err error) {
	switch {
	case n.unpack != nil:
		return n.spelled(text)
	case n.plain:
		f, err = decimal.Parse(text)
	default:
		f, err = parseDecimalComma(text)
	}
	if err != nil {
		return n.spelled(text)
	}
	return f, nil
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

// spelled reads a number as a person or a local setting may have written it.
func (n *numeric) spelled(text []byte) (f float64, err error) {
	text, _ = stream.UTF8(text)
	switch {
	case n.unpack != nil:
		return field.Degrees(n.unpack(strings.TrimSpace(string(text))), n.hemispheres, n.style)
	case n.hemispheres != "":
		f, err = field.Degrees(string(text), n.hemispheres, n.style)
	default:
		f, err = field.Number(string(text), n.style)
	}
	if n.typed && err == nil {
		if plain, err := decimal.Parse(text); err == nil && plain != f {
			return 0, errTypedPoint
		}
	}
	return f, err
}

// positionScale returns the factor for both coordinates.
func (o Options) positionScale() (float64, error) {
	if err := geom.CheckRange(o.PositionScale); err != nil {
		return 0, refuse("use a positive number, such as 1e-7", "{position-scale=%v} %v", o.PositionScale, err)
	}
	return cmp.Or(o.PositionScale, 1), nil
}
