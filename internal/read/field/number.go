// Package field reads what people and programs put in one cell of a table:
// numbers in local styles, lengths with units, angles and points.
package field

import (
	"errors"
	"strings"
	"unicode"

	"github.com/earshot-graph/earshot/internal/base/decimal"
)

// A Style says which character is the decimal mark. The other may then group
// thousands; spaces and apostrophes always may.
type Style int

const (
	AssumePoint Style = iota // a guess, which a number that could have a decimal comma upsets
	AssumeComma              // the reverse
	Point                    // settles 1,234 and 1.234; other numbers are read the one way they can be
	Comma
)

// ErrAmbiguous is the error for a number whose marks an assumed Style does not settle.
var ErrAmbiguous = errors.New("could have a decimal mark or a thousands separator")

// isInvisible knows the byte-order mark, and the marks of joining and direction that come along
// when text is copied. A soft hyphen is none, since it may stand for a minus sign.
func isInvisible(c rune) bool { return c > '\u00ad' && unicode.Is(unicode.Cf, c) }

// plainRune replaces typographic and full-width characters, and drops invisible ones.
func plainRune(c rune) rune {
	switch c {
	case '\u2212':
		return '-'
	case '\u00a0', '\u202f', '\u2009':
		return ' '
	case '\u2019':
		return '\''
	}
	if c >= '！' && c <= '～' {
		return c - '！' + '!'
	}
	if isInvisible(c) {
		return -1
	}
	return c
}

// clean removes what surrounds a value: spaces, and the marks that make a
// spreadsheet keep it as text.
func clean(text string) string {
	text = strings.TrimSpace(strings.Map(plainRune, text))
	if inner, ok := strings.CutPrefix(text, `="`); ok {
		return strings.TrimSuffix(inner, `"`)
	}
	return strings.TrimPrefix(text, "'")
}

// Number reads a decimal number.
func Number(text string, style Style) (float64, error) {
	text = clean(text)
	mark, otherMark := byte('.'), byte(',')
	if style == AssumeComma || style == Comma {
		mark, otherMark = otherMark, mark
	}
	f, err := withMark(text, mark)
	if err == nil && strings.IndexByte(text, otherMark) < 0 {
		return f, err
	}
	other, otherErr := withMark(text, otherMark)
	switch {
	case otherErr != nil:
		return f, err
	case style == AssumePoint || style == AssumeComma:
		return 0, ErrAmbiguous
	case err != nil:
		return other, nil
	}
	return f, nil
}

// DegreesLimit is a limit for Evidence: 52,370 is no number of degrees with a thousands separator.
const DegreesLimit = 361

// Evidence reports which decimal mark text must have, if it shows that. Its
// value is known to be below limit in magnitude.
func Evidence(text string, limit float64) (point, comma bool) {
	text = clean(text)
	if number, _, ok := SplitUnit(text); ok {
		text = number
	}
	p, pointErr := withMark(text, '.')
	c, commaErr := withMark(text, ',')
	point, comma = pointErr == nil && max(p, -p) < limit, commaErr == nil && max(c, -c) < limit
	return point && !comma, comma && !point
}

// withMark reads a number that has this decimal mark.
func withMark(text string, mark byte) (float64, error) {
	whole, fraction, marked := strings.Cut(text, string(mark))
	if i := strings.IndexAny(whole, ".,' "); i >= 0 {
		groups := strings.Split(whole, whole[i:i+1])
		first := strings.TrimLeft(groups[0], "+-")
		if len(first) == 0 || len(first) > 3 || first[0] == '0' || !digits(first) {
			return 0, decimal.ErrSyntax
		}
		for _, group := range groups[1:] {
			if len(group) != 3 || !digits(group) {
				return 0, decimal.ErrSyntax
			}
		}
		whole = strings.Join(groups, "")
	}
	if marked && mark == ',' && fraction == "" { // a list, not a number
		return 0, decimal.ErrSyntax
	}
	if marked {
		whole += "." + fraction
	}
	return decimal.Parse([]byte(whole))
}

func digits(text string) bool { return strings.Trim(text, "0123456789") == "" }

// IsValue reports whether text is meant as a number, a length or an angle,
// even one such as NaN.
func IsValue(text string) bool {
	text = clean(text)
	switch strings.ToLower(strings.TrimLeft(text, "+-")) {
	case "nan", "inf", "infinity":
		return true
	}
	if !strings.ContainsAny(text, "0123456789") {
		return false
	}
	if number, _, ok := SplitUnit(text); ok {
		text = number
	}
	if _, err := Number(text, Point); err != decimal.ErrSyntax {
		return true
	}
	_, _, err := angle(text)
	return err == nil
}
