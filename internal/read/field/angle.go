package field

import (
	"errors"
	"math/big"
	"strings"
	"unicode"

	"github.com/earshot-graph/earshot/internal/base/decimal"
)

// ErrHemisphere is the error for a latitude given as a longitude, or the reverse.
var ErrHemisphere = errors.New("has the hemisphere of the other coordinate")

var errSixty = errors.New("has 60 or more minutes or seconds")

// Degrees reads a number, or an angle such as 52°22'12.4"N, N 52 22.2 or -4:54:04.
// With its hemisphere, an angle may be dotted or packed: N052.22.12, 522212N.
// hemispheres is "NS" or "EW".
func Degrees(text string, hemispheres string, style Style) (float64, error) {
	text = clean(text)
	plain, plainErr := Number(text, style)
	if plainErr != decimal.ErrSyntax {
		return plain, plainErr
	}
	f, hemisphere, err := angle(text)
	if err == nil && hemisphere != 0 && strings.IndexByte(hemispheres, hemisphere) < 0 {
		return 0, ErrHemisphere
	}
	return f, err
}

// angle reads degrees, minutes and seconds. Their sum is exact and rounded once.
func angle(text string) (degrees float64, hemisphere byte, err error) {
	const longest = 100
	if len(text) > longest {
		return 0, 0, decimal.ErrSyntax
	}
	text, hemisphere = cutHemisphere(text)
	text, negative := strings.CutPrefix(text, "-")
	if negative && (hemisphere == 'N' || hemisphere == 'E') {
		return 0, 0, errors.New("has a minus sign that contradicts its hemisphere")
	}
	if text = strings.TrimPrefix(text, "+"); hemisphere != 0 {
		text = spread(text, hemisphere)
	}
	sum, marked := new(big.Rat), hemisphere != 0
	parts := 0
	for ; text != "" && parts < 3; parts++ {
		rest := strings.TrimLeft(text, "0123456789.,")
		number := strings.Replace(text[:len(text)-len(rest)], ",", ".", 1)
		text = strings.TrimLeftFunc(rest, func(c rune) bool { return !unicode.IsDigit(c) })
		mark := strings.TrimSpace(rest[:len(rest)-len(text)])
		part, ok := new(big.Rat).SetString(number)
		if !ok || !isMark(mark, parts, text == "", hemisphere != 0) || text != "" && !digits(number) {
			return 0, 0, decimal.ErrSyntax
		}
		if parts > 0 && part.Cmp(big.NewRat(60, 1)) >= 0 {
			return 0, 0, errSixty
		}
		marked = marked || mark != ""
		sum.Add(sum, part.Mul(part, big.NewRat(1, []int64{1, 60, 3600}[parts])))
	}
	if text != "" || parts == 0 || !marked && parts < 3 {
		return 0, 0, decimal.ErrSyntax
	}
	if degrees, _ = sum.Float64(); negative || hemisphere == 'S' || hemisphere == 'W' {
		degrees = -degrees
	}
	return degrees, hemisphere, nil
}

// isMark reports whether mark may follow the degrees (0), minutes (1) or seconds (2).
func isMark(mark string, part int, last, hasHemisphere bool) bool {
	switch mark {
	case "":
		return true
	case ":":
		return !last
	case "-": // without a hemisphere, this would be a date
		return !last && hasHemisphere
	case "°", "º", "˚", "d", "deg":
		return part == 0
	case "'", "′", "´", "m", "min":
		return part == 1
	case `"`, "''", "″", "”", "′′", "s", "sec":
		return part == 2
	}
	return false
}

func cutHemisphere(text string) (rest string, hemisphere byte) {
	if text == "" {
		return "", 0
	}
	if c := text[0] &^ ' '; strings.IndexByte("NSEW", c) >= 0 {
		return strings.TrimSpace(text[1:]), c
	}
	end := len(text) - 1
	isSeconds := text[end] == 's' && strings.Contains(text, "m") // 52d22m12s
	if c := text[end] &^ ' '; strings.IndexByte("NSEW", c) >= 0 && !isSeconds {
		return strings.TrimSpace(text[:end]), c
	}
	// In 52N22'12" it stands for the degree sign. The minute sign tells it from an exponent.
	if i := strings.IndexAny(text, "NSEW"); i > 0 && digits(text[:i]) && strings.ContainsAny(text[i:], "'′") {
		return text[:i] + "°" + text[i+1:], text[i]
	}
	return text, 0
}

// Hemispheres returns NS if a is marked as a latitude and b as a longitude, EW for the reverse, and otherwise "".
func Hemispheres(a, b string) string {
	of := func(text string) string {
		_, letter, err := angle(clean(text))
		if err != nil {
			return ""
		}
		return map[byte]string{'N': "NS", 'S': "NS", 'E': "EW", 'W': "EW"}[letter]
	}
	if first, second := of(a), of(b); second != "" && first != second {
		return first
	}
	return ""
}
