package sitefile

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/earshot-graph/earshot/internal/decimal"
	"github.com/earshot-graph/earshot/internal/geom"
)

// metresPer gives each unit's length, exact by definition.
var metresPer = map[string]float64{"m": 1, "km": 1000, "mi": 1609.344, "nmi": 1852, "ft": 0.3048}

// unitWords are the other ways in which headers spell the units.
var unitWords = map[string]string{
	"metres": "m", "meters": "m", "kilometres": "km", "kilometers": "km", "miles": "mi", "nm": "nmi", "feet": "ft",
}

const unitHint = "use m, km, mi, nmi or ft"

// ranges converts ranges as written to the unit of the coordinates.
type ranges struct {
	unit    string
	factor  float64 // unit and scale together
	fixed   float64 // every site's range, if there is no column
	warning string
}

// newRanges settles the unit, from the flags or else from the column's name.
func newRanges(opts Options, column string, geographic bool) (r ranges, err error) {
	r.unit = strings.ToLower(opts.RangeUnit)
	if r.unit != "" && metresPer[r.unit] == 0 {
		return r, refuse(unitHint, "--range-unit %q is not a unit", opts.RangeUnit)
	}
	scale := cmp.Or(opts.RangeScale, 1)
	if err := geom.CheckRange(scale); err != nil {
		return r, refuse("use a positive number, such as 0.8", "--range-scale %v %v", scale, err)
	}
	amount := strings.TrimRightFunc(strings.TrimSpace(opts.FixedRange), unicode.IsLetter)
	if opts.FixedRange != "" {
		if err := r.takeFixedUnit(opts, amount); err != nil {
			return r, err
		}
	}
	r.takeColumnUnit(column, geographic)
	r.factor = geom.Product(cmp.Or(metresPer[r.unit], 1), scale)
	if opts.FixedRange != "" {
		if r.fixed, err = r.parse([]byte(amount)); err != nil {
			return r, refuse("write it like 500m or 1.5km", "--fixed-range %q %v", opts.FixedRange, err)
		}
	}
	return r, nil
}

// takeFixedUnit adopts the unit that follows amount in the fixed range.
func (r *ranges) takeFixedUnit(opts Options, amount string) error {
	unit := strings.ToLower(strings.TrimSpace(opts.FixedRange)[len(amount):])
	switch {
	case opts.Range != "":
		return refuse("use one of them", "--range and --fixed-range both set the range")
	case unit == "":
		return nil
	case amount == "" || metresPer[unit] == 0:
		return refuse(unitHint+", as in 500m", "--fixed-range %q is not a number with a unit", opts.FixedRange)
	case r.unit != "" && r.unit != unit:
		return refuse("give the unit once", "--fixed-range %s disagrees with --range-unit %s", opts.FixedRange, r.unit)
	}
	r.unit = unit
	return nil
}

// takeColumnUnit adopts a unit that ends the column's name, as in "Range (km)".
// On the plane it only warns, since the coordinates may be in that unit too.
func (r *ranges) takeColumnUnit(column string, geographic bool) {
	named := unitInName(column)
	switch {
	case r.unit != "" && named != "" && named != r.unit:
		r.warning = fmt.Sprintf("%q suggests %s, but it was read in %s, as --range-unit says", column, named, r.unit)
	case geographic:
		r.unit = cmp.Or(r.unit, named, "m")
	case r.unit == "" && named != "" && named != "m":
		r.warning = fmt.Sprintf("%q was read in the unit of the coordinates; if they are metres, add --range-unit %s", column, named)
	}
}

func unitInName(column string) string {
	words := strings.FieldsFunc(strings.ToLower(column), func(c rune) bool { return !unicode.IsLetter(c) })
	if len(words) == 0 {
		return ""
	}
	last := words[len(words)-1]
	if len(words) > 1 && words[len(words)-2] == "nautical" {
		return "nmi"
	}
	if metresPer[last] != 0 {
		return last
	}
	return unitWords[last]
}

// parse reads one range. The product is exact, so 1.1 km is 1100 m and a tie stays a tie.
func (r *ranges) parse(cell []byte) (float64, error) {
	f, err := decimal.Parse(cell)
	if err == nil {
		err = geom.CheckRange(f)
	}
	if err != nil || r.factor == 1 {
		return f, err
	}
	f = geom.Product(f, r.factor)
	if err := geom.CheckRange(f); err != nil {
		return 0, fmt.Errorf("%w once it is scaled", err)
	}
	return f, nil
}
