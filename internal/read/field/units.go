package field

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"github.com/earshot-graph/earshot/internal/base/decimal"
)

// Metres returns the length of a unit that Unit or UnitOf has named, or else 0.
func Metres(unit string) float64 {
	switch unit {
	case "m":
		return 1
	case "km":
		return 1000
	case "cm":
		return 0.01
	case "mm":
		return 0.001
	case "mi":
		return 1609.344
	case "nmi":
		return 1852
	case "yd":
		return 0.9144
	case "ft":
		return 0.3048
	case "ftUS":
		return 1200.0 / 3937
	}
	metres, _ := strconv.ParseFloat(strings.TrimSuffix(strings.TrimPrefix(unit, "units of "), " m"), 64)
	return metres
}

// UnitOf names the unit of this length, or returns "" if nothing has that length.
func UnitOf(metres float64) string {
	if !(metres > 1e-9 && metres < 1e9) {
		return ""
	}
	for _, unit := range []string{"m", "km", "cm", "mm", "mi", "nmi", "yd", "ft", "ftUS"} {
		if math.Abs(metres/Metres(unit)-1) < 1e-7 { // the two feet differ by 2e-6
			return unit
		}
	}
	return "units of " + strconv.FormatFloat(metres, 'g', 12, 64) + " m"
}

// Unit returns the symbol of the unit of length that word spells, or "".
func Unit(word string) string {
	switch strings.TrimSuffix(strings.ToLower(word), ".") {
	case "m", "metre", "metres", "meter", "meters", "mètres", "metros", "metri", "mtr", "mtrs", "м", "метры", "метров":
		return "m"
	case "km", "kms", "kilometre", "kilometres", "kilometer", "kilometers", "kilomètres", "км":
		return "km"
	case "cm", "centimetres", "centimeters":
		return "cm"
	case "mm", "millimetres", "millimeters":
		return "mm"
	case "mi", "mile", "miles":
		return "mi"
	case "nmi", "nm", "nautical", "nautical mile", "nautical miles":
		return "nmi"
	case "yd", "yds", "yard", "yards":
		return "yd"
	case "ft", "foot", "feet":
		return "ft"
	}
	return ""
}

// SplitUnit takes apart a length such as 1.5 km, if text is one.
func SplitUnit(text string) (number, unit string, ok bool) {
	end := strings.LastIndexFunc(text, unicode.IsDigit) + 1
	unit = Unit(clean(text[end:]))
	return text[:end], unit, end > 0 && unit != ""
}

// Conversion returns the factor from one unit to another. The quotient is that of
// the decimals, so a mile is 5280 feet exactly.
func Conversion(from, to string) float64 {
	switch {
	case from == to || from == "ft" && to == "ftUS":
		return 1
	case to == "m":
		return Metres(from)
	}
	a, _ := new(big.Rat).SetString(decimal.Format(Metres(from)))
	b, _ := new(big.Rat).SetString(decimal.Format(Metres(to)))
	factor, _ := a.Quo(a, b).Float64()
	return factor
}
