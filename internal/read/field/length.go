package field

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A Length is a distance as an option gives it.
type Length struct {
	Amount float64
	Unit   string // may be empty
}

// ParseLength reads a number from 0, and any unit after it.
func ParseLength(text string) (l Length, err error) {
	amount := strings.TrimSpace(text)
	if number, unit, ok := SplitUnit(amount); ok {
		amount, l.Unit = number, unit
	}
	if l.Amount, err = decimal.Parse([]byte(amount)); err == nil {
		err = geom.CheckRange(l.Amount)
	}
	if err != nil {
		return l, fmt.Errorf("%q %w; write it like 500, 500m or 1.5km", text, err)
	}
	return l, nil
}

// In returns the length in the unit of some coordinates, which is metres if it is empty, just as the reader would.
func (l Length) In(unit string) float64 {
	if l.Unit == "" {
		return l.Amount
	}
	return geom.Product(l.Amount, Conversion(l.Unit, cmp.Or(unit, "m")))
}
