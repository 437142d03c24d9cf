package sitefile

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/stream"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

const unitHint = "use m, km, mi, nmi or ft"

// ranges converts ranges as written to the unit of the coordinates.
type ranges struct {
	unit        string // of a bare number; empty for that of the coordinates
	stated      bool   // by a flag or the header
	coordinates string // their unit, if it is known
	scale       float64
	factor      float64 // from unit to that of the coordinates
	fixed       float64 // every site's range, if there is no column
	warning     string
}

// newRanges settles the unit, from the flags or else from the column's name.
func newRanges(opts Options, column, coordinates string, geographic bool) (r ranges, err error) {
	r = ranges{unit: field.Unit(opts.RangeUnit), stated: opts.RangeUnit != "", coordinates: coordinates, scale: cmp.Or(opts.RangeScale, 1)}
	if r.stated && r.unit == "" && (opts.RangeUnit != "none" || geographic) {
		return r, refuse(unitHint, "--range-unit %q is not a unit", opts.RangeUnit)
	}
	if err := geom.CheckRange(r.scale); err != nil {
		return r, refuse("use a positive number, such as 0.8", "--range-scale %v %v", r.scale, err)
	}
	amount := ""
	if opts.FixedRange != "" {
		amount, err = r.takeFixedUnit(opts)
	} else {
		err = r.takeColumnUnit(column)
	}
	if err != nil {
		return r, err
	}
	if geographic {
		r.unit = cmp.Or(r.unit, "m")
	}
	if r.factor = r.factorOf(r.unit); opts.FixedRange != "" {
		if r.fixed, _, err = r.parse(&numeric{plain: true, check: geom.CheckRange}, []byte(amount)); err != nil {
			return r, refuse("write it like 500m or 1.5km", "--fixed-range %q %v", opts.FixedRange, err)
		}
	}
	return r, nil
}

// takeFixedUnit adopts the unit in the fixed range, and returns the rest.
func (r *ranges) takeFixedUnit(opts Options) (amount string, err error) {
	amount, unit, ok := field.SplitUnit(opts.FixedRange)
	switch {
	case opts.Range != "":
		return "", refuse("use one of them", "--range and --fixed-range both set the range")
	case !ok:
		return opts.FixedRange, nil
	case r.stated && r.unit != unit:
		return "", refuse("give the unit once", "--fixed-range %s disagrees with --range-unit %s", opts.FixedRange, opts.RangeUnit)
	}
	r.unit, r.stated = unit, true
	return amount, nil
}

// takeColumnUnit adopts a unit in the column's name, as in "Range (km)".
func (r *ranges) takeColumnUnit(column string) error {
	named, doubtful := heading.Unit(column)
	switch {
	case r.stated:
		if r.unit != "" && named != "" && named != r.unit {
			r.warning = fmt.Sprintf("%.60q suggests %s, but it was read in %s, as --range-unit says", column, named, r.unit)
		}
	case doubtful && (r.coordinates != "" || named != ""):
		return refuse("name it with --range-unit", "the unit of %.60q is not clear", column)
	case named != "" && named != "m" && r.coordinates == "":
		return refuse(fmt.Sprintf("use --range-unit %s if they are metres, or --range-unit none if they are in %[1]s too", named),
			"%.60q is in %s, but the coordinates have no unit", column, named)
	default:
		r.unit, r.stated = named, named != ""
	}
	return nil
}

func (r *ranges) factorOf(unit string) float64 {
	if unit == "" {
		return 1
	}
	return field.Conversion(unit, cmp.Or(r.coordinates, "m"))
}

// parse reads one range, and returns the unit in its cell, if any.
func (r *ranges) parse(n *numeric, text []byte) (f float64, unit string, err error) {
	factor := r.factor
	if f, err = n.parse(text); err == decimal.ErrSyntax {
		text, _ = stream.UTF8(text)
		if amount, named, ok := field.SplitUnit(strings.TrimSpace(string(text))); ok {
			unit, factor = named, r.factorOf(named)
			f, err = n.parse([]byte(amount))
		}
	}
	if err == nil && factor != 1 {
		f, err = scaled(f, factor)
	}
	if err == nil && r.scale != 1 { // apart, so that it equals scaling the finished graph
		f, err = scaled(f, r.scale)
	}
	return f, unit, err
}

// scaled multiplies exactly, so 1.1 km is 1100 m and a tie stays a tie.
func scaled(f, factor float64) (float64, error) {
	f = geom.Product(f, factor)
	if err := geom.CheckNumber(f); err != nil {
		return 0, fmt.Errorf("%w once it is scaled", err)
	}
	return f, nil
}
