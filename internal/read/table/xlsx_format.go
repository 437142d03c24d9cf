package table

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/field"
)

// A numberFormat is the part of a cell's format that changes what a number means.
type numberFormat struct {
	code     string
	digits   int // 3 for the format 000, which gives ids their leading zeros
	sections []formatSection
}

// A formatSection applies to the numbers that meet its condition.
type formatSection struct {
	relation string // such as >=; empty for all numbers
	bound    float64

	hasDate, hasTime bool   // a spreadsheet may have turned 1.5 into the first of May
	unit             string // km for the format 0.0 "km"
	thousands        int    // how often the number is divided by 1000 before the unit follows
	hemisphere       string // N, E, S or W
	hasMinus         bool   // before the number
	isDoubtful       bool   // it shows something more, which is not understood
	isUnknown        bool
}

// builtInFormat returns one of the formats that ECMA-376 numbers, in 18.8.30.
func builtInFormat(id int) numberFormat {
	within := func(bounds ...int) bool {
		for pair := range slices.Chunk(bounds, 2) {
			if id >= pair[0] && id <= pair[1] {
				return true
			}
		}
		return false
	}
	var s formatSection
	switch {
	case within(0, 4, 11, 13, 23, 26, 37, 41, 43, 43, 48, 49, 59, 62, 69, 70):
		return numberFormat{}
	case within(18, 21, 32, 35, 45, 47, 75, 76, 78, 80):
		s.hasTime = true
	case within(22, 22, 77, 77):
		s.hasDate, s.hasTime = true, true
	case within(14, 17, 27, 36, 50, 58, 71, 81):
		s.hasDate = true
	case within(5, 10, 42, 44, 63, 68) || id >= 164: // money, percentages, and a custom format that is missing
		s.isDoubtful = true
	default:
		s.isUnknown = true
	}
	return numberFormat{code: "number " + strconv.Itoa(id), sections: []formatSection{s}}
}

// formatToken matches quoted text, brackets, escapes, words with a meaning, and single characters.
var formatToken = regexp.MustCompile(`(?s)"[^"]*"?|\[[^\]]*\]?|[\\_*].?|(?i:general|e[+-]|am/pm|a/p)|.`)

func parseFormat(code string) numberFormat {
	f := numberFormat{code: code}
	if len(code) > 1 && len(code) <= 30 && strings.Trim(code, "0") == "" {
		f.digits = len(code)
		return f
	}
	const longest = 1000 // a spreadsheet allows 255 characters
	tokens := formatToken.FindAllString(code[:min(len(code), longest)], -1)
	for len(f.sections) < 3 { // a fourth is for text
		end := slices.Index(tokens, ";")
		if end < 0 {
			f.sections = append(f.sections, parseSection(tokens))
			break
		}
		f.sections, tokens = append(f.sections, parseSection(tokens[:end])), tokens[end+1:]
	}
	// Without conditions, the sections are for positive numbers, negative ones and zero.
	if n := len(f.sections); n > 1 && f.sections[0].relation == "" {
		f.sections[0].relation = map[int]string{2: ">=", 3: ">"}[n]
	}
	if len(f.sections) == 3 && f.sections[1].relation == "" {
		f.sections[1].relation = "<"
	}
	return f
}

func parseSection(tokens []string) (s formatSection) {
	var before, after, symbols string // the text around the first digit, and the rest
	commas := 0
	for _, token := range tokens {
		text := ""
		switch lower := strings.ToLower(token); {
		case token[0] == '"':
			text = strings.Trim(token, `"`)
		case token[0] == '\\':
			text = token[1:]
		case token[0] == '_' || token[0] == '*': // padding
		case token[0] == '[':
			text = s.bracket(strings.Trim(token, "[]"))
		case lower == "general" || strings.Contains("0#?@", token):
			symbols, commas = symbols+"0", 0
		case token == "," && symbols != "":
			commas++
		case token == "." || lower == "e+" || lower == "e-" || token == "/":
			symbols += token
		case lower == "am/pm" || lower == "a/p" || strings.Contains("hsชนท", lower):
			s.hasTime = true
		case strings.Contains("dmyวดป", lower), strings.Contains("ebg", token) && symbols == "":
			s.hasDate = s.hasDate || lower != "m" || !s.hasTime && !slices.Contains(tokens, "s")
		default:
			text = token
		}
		if symbols == "" {
			before += text
		} else {
			after += text
		}
	}
	if !s.hasDate && !s.hasTime && symbols != "" {
		s.readText(before, after, commas, strings.Contains(symbols, "."))
	}
	return s
}

// bracket reads a condition, elapsed time or a colour, and returns a currency's text.
func (s *formatSection) bracket(inner string) (text string) {
	bound := strings.TrimLeft(inner, "<=>")
	switch {
	case bound != inner:
		s.relation = inner[:len(inner)-len(bound)]
		s.bound, _ = strconv.ParseFloat(strings.TrimSpace(bound), 64)
	case strings.HasPrefix(inner, "$"):
		text, _, _ = strings.Cut(inner[1:], "-")
	case inner != "" && strings.Trim(inner, "hmsHMS") == "":
		s.hasTime = true
	}
	return text
}

// readText finds a unit or a hemisphere in the text around a number.
func (s *formatSection) readText(before, after string, commas int, hasDecimals bool) {
	text := strings.Trim(before+after, " \u00a0\u202f+-−()[]")
	word := strings.Trim(text, "°º˚ ")
	isAngle := hasDecimals || word != text
	switch {
	case commas > 0 && slices.Contains([]string{"k", "K", "M"}, text), commas > 1 && field.Unit(text) == "m": // thousands and millions
	case field.Unit(text) != "":
		s.unit, s.thousands = field.Unit(text), commas
	case isAngle && slices.Contains([]string{"N", "E", "S", "W", "North", "East", "South", "West"}, word):
		s.hemisphere = word[:1]
	default:
		s.isDoubtful = word != "" && word != "deg"
	}
	s.hasMinus = strings.HasSuffix(strings.TrimSpace(before), "-")
}

// section returns the one that applies to a number.
func (f *numberFormat) section(number float64) formatSection {
	for _, s := range f.sections {
		if s.relation == "" || number < s.bound && strings.Contains(s.relation, "<") || number > s.bound && strings.Contains(s.relation, ">") ||
			number == s.bound && strings.Contains(s.relation, "=") {
			return s
		}
	}
	return formatSection{}
}

// append appends a stored number with all its digits, however few are displayed.
// It reports whether the format shows something that the cell lacks.
func (f *numberFormat) append(dst, stored []byte, c calendar) (_ []byte, isDoubtful bool) {
	number, err := decimal.Parse(stored)
	if err != nil {
		return append(dst, stored...), false
	}
	s, start := f.section(number), len(dst)
	switch {
	case s.hasDate || s.hasTime:
		return c.append(dst, number, s), false
	case s.thousands > 0: // move the point, so that nothing is rounded twice
		digits, exponent, _ := strings.Cut(strconv.FormatFloat(number, 'e', -1, 64), "e")
		power, _ := strconv.Atoi(exponent)
		number, _ = strconv.ParseFloat(digits+"e"+strconv.Itoa(power-3*s.thousands), 64)
		dst = field.AppendFloat(dst, number)
	case bytes.ContainsAny(stored, ".eE"): // 1.0, 1.1000000000000001 and 1.2E7 are ways to store a number
		dst = field.AppendFloat(dst, number)
	default:
		dst = append(dst, stored...)
	}
	isSouthWest := s.hemisphere == "S" || s.hemisphere == "W"
	switch text := dst[start:]; {
	case s.isUnknown:
		dst = append(append(dst, " in the unknown format "...), f.code...)
	case s.unit != "":
		dst = append(append(dst, ' '), s.unit...)
	case isSouthWest && number > 0:
		dst = append(append(dst, ' '), s.hemisphere...)
	case len(text) < f.digits && len(bytes.Trim(text, "0123456789")) == 0:
		dst = slices.Insert(dst, start, bytes.Repeat([]byte("0"), f.digits-len(text))...)
	}
	// A section of its own hides a negative number's sign.
	hasOtherSign := s.hasMinus && number > 0 || s.hemisphere != "" && !isSouthWest && !s.hasMinus && number < 0 && len(f.sections) > 1
	return dst, s.isDoubtful || hasOtherSign
}

// A calendar turns a workbook's counts of days into dates.
type calendar struct{ from1904, verbatim bool }

func (c calendar) append(dst []byte, days float64, s formatSection) []byte {
	const lastDay, millisecondsInDay = 2958465, 86_400_000
	if !(days >= 0 && days <= lastDay) {
		return field.AppendFloat(append(dst, "date or time "...), days)
	}
	first := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if c.from1904 {
		first = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if days < 60 { // spreadsheets count a 29 February 1900
		first = first.AddDate(0, 0, 1)
	}
	milliseconds := int64(math.Round(days * millisecondsInDay))
	switch t := time.UnixMilli(first.UnixMilli() + milliseconds).UTC(); {
	case !s.hasDate && milliseconds < millisecondsInDay:
		return appendTime(dst, t, c.verbatim)
	case !s.hasDate && days < 366: // a duration
		return append(append(dst, "PT"...), strings.ToUpper((time.Duration(milliseconds) * time.Millisecond).String())...)
	case !s.hasTime && milliseconds%millisecondsInDay == 0:
		return appendDate(dst, t)
	default:
		return appendDateTime(dst, t)
	}
}
