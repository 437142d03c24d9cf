package sitefile

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

const unitHint = "use m, km, mi, nmi or ft"

// ranges says what the ranges are measured in.
type ranges struct {
	unit        string  // of a bare number; empty for that of the coordinates
	stated      bool    // by a flag or the header
	coordinates string  // their unit, if it is known
	fixed       float64 // every site's range, if there is no column
	unitColumn  int     // a column that names the unit, or none
	columnUnit  string  // the one that it names
	given       []givenRange
}

// settle finds the unit, from the flags or else from the column's name, and prepares n to convert from it.
func (r *ranges) settle(n *numeric, opts Options, name string, geographic bool, log *message.Log) (err error) {
	r.unit, r.stated = field.Unit(opts.RangeUnit), opts.RangeUnit != ""
	if r.stated && r.unit == "" && (opts.RangeUnit != "none" || geographic) {
		return refuse(unitHint, "{range-unit=%q} is not a unit", opts.RangeUnit)
	}
	n.unit, n.scale = cmp.Or(r.coordinates, "m"), cmp.Or(opts.RangeScale, 1)
	if err := geom.CheckRange(n.scale); err != nil {
		return refuse("use a positive number, such as 0.8", "{range-scale=%v} %v", n.scale, err)
	}
	amount := ""
	if opts.FixedRange != "" {
		amount, err = r.takeFixedUnit(opts)
	} else {
		err = r.takeColumnUnit(name, log)
	}
	if err != nil {
		return err
	}
	if geographic {
		r.unit = cmp.Or(r.unit, "m")
	}
	if r.unit != "" {
		n.factor = field.Conversion(r.unit, n.unit)
	}
	if opts.FixedRange != "" {
		flag := numeric{plain: true, factor: n.factor, scale: n.scale, check: n.check}
		if r.fixed, _, err = flag.read([]byte(amount)); err != nil {
			return refuse("write it like 500m or 1.5km", "{fixed-range=%q} %v", opts.FixedRange, err)
		}
	}
	return r.settleGiven(n, opts, log)
}

// takeFixedUnit adopts the unit in the fixed range, and returns the rest.
func (r *ranges) takeFixedUnit(opts Options) (amount string, err error) {
	amount, unit, ok := field.SplitUnit(opts.FixedRange)
	switch {
	case opts.Range != "":
		return "", refuse("use one of them", "{range} and {fixed-range} both set the range")
	case !ok && field.IsValue(amount) && strings.IndexFunc(opts.FixedRange[len(amount):], unicode.IsLetter) >= 0:
		return "", refuse(unitHint+"; or if the coordinates are in that unit too, leave it out", "{fixed-range=%q} has a unit that is not known", opts.FixedRange)
	case !ok:
		return opts.FixedRange, nil
	case r.stated && r.unit != unit:
		return "", refuse("give the unit once", "{fixed-range=%s} disagrees with {range-unit=%s}", opts.FixedRange, opts.RangeUnit)
	}
	r.unit, r.stated = unit, true
	return amount, nil
}

// takeColumnUnit adopts a unit in the column's name, as in "Range (km)".
func (r *ranges) takeColumnUnit(column string, log *message.Log) error {
	named, doubtful := heading.Unit(column)
	switch {
	case r.stated:
		if r.unit != "" && named != "" && named != r.unit {
			log.Warn("%.60q suggests %s, but it was read in %s, as {range-unit} says", column, named, r.unit)
		}
	case doubtful && (r.coordinates != "" || named != ""):
		return refuse("name it with {range-unit}", "the unit of %.60q is not clear", column)
	case named != "" && named != "m" && r.coordinates == "":
		return refuse(message.Sprintf("use {range-unit=%s} if they are metres, or {range-unit=none} if they are in %[1]s too", named),
			"%.60q is in %s, but the coordinates have no unit", column, named)
	default:
		r.unit, r.stated = named, named != ""
	}
	return nil
}
