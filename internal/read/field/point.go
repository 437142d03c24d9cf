package field

import (
	"errors"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/shape"
)

// A Position is the content of a point geometry.
type Position struct {
	X, Y, Z float64
	HasZ    bool
	SRID    int // the EPSG code, or 0
}

// ErrNotPoint completes a sentence about a cell.
var ErrNotPoint = errors.New("is not a single point")

// longestPoint is the most bytes that a point takes up, and the least that a sample keeps of a cell.
const longestPoint = 1000

// wellKnown reads a geometry that shape.Parse takes. Of a shape it returns the first
// vertex, and looks only at the start of a long one.
func wellKnown(text []byte) (Position, Form, error) {
	isLong := len(text) >= longestPoint && text[0] != '{'
	if isLong {
		text = text[:longestPoint]
	}
	var s shape.Shape
	err := s.Parse(text)
	if err == decimal.ErrEmpty {
		return Position{}, NoForm, err
	} else if err != nil && !(isLong && len(s.Vertices) > 1) {
		return Position{}, NoForm, ErrNotPoint
	}
	v, form := s.Vertices[0], Shape
	if s.IsPoint() && !isLong {
		form = WellKnown
	}
	return Position{v.X, v.Y, v.Z, s.HasZ, s.SRID}, form, nil
}

// AppendFloat appends the shortest text for f, which need not be finite.
func AppendFloat(dst []byte, f float64) []byte { return shape.AppendVertex(dst, f) }

// IsPoint reports whether text is a point, or another shape, in a well-known form.
func IsPoint(text string) bool {
	_, _, err := wellKnown([]byte(text))
	return err == nil
}
