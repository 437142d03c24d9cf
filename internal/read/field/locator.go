package field

import (
	"errors"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/decimal"
)

var errNotLocator = errors.New("is not a Maidenhead locator, such as JN45 or JN45ab")

// locatorLevels says, for each pair of characters, into how many parts it divides
// the square before it, and which character stands for the first part.
var locatorLevels = []struct {
	parts int
	first byte
}{{18, 'A'}, {10, '0'}, {24, 'A'}, {10, '0'}, {24, 'A'}}

// ReadLocator returns the centre of a Maidenhead square of 4 to 10 characters, with the longitude as X.
func ReadLocator(text string) (Position, error) {
	text = strings.ToUpper(clean(text))
	if text == "" {
		return Position{}, decimal.ErrEmpty
	}
	if len(text) < 4 || len(text) > 2*len(locatorLevels) || len(text)%2 != 0 {
		return Position{}, errNotLocator
	}
	column, row, size := 0, 0, 1 // in a grid of size by size squares, from the south-west
	for i, level := range locatorLevels[:len(text)/2] {
		east, north := int(text[2*i]-level.first), int(text[2*i+1]-level.first)
		if max(east, north) >= level.parts {
			return Position{}, errNotLocator
		}
		column, row, size = column*level.parts+east, row*level.parts+north, size*level.parts
	}
	centre := func(index, limit int) float64 { return float64((2*index+1-size)*limit) / float64(size) }
	return Position{X: centre(column, 180), Y: centre(row, 90)}, nil
}
