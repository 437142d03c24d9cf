// Package words writes counts for people to read.
package words

import (
	"math"
	"strconv"
	"strings"
)

// Count writes n ≥ 0 with commas between the thousands.
func Count[N int | int64](n N) string {
	text := strconv.FormatInt(int64(n), 10)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Counted writes "1 site" or "2 sites".
func Counted[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Amount writes a sum of weights, from 0, with no more digits than a reader can use.
func Amount(v float64) string {
	if (v >= 1000 || v == math.Trunc(v)) && v < 1e15 {
		return Count(int64(math.Round(v)))
	}
	return strconv.FormatFloat(v, 'g', 4, 64)
}

// Share writes "518,827 of 614,449 (84.4%)". It says 0% or 100% only if that is exact.
func Share(part, whole float64) string { return ShareIn(part, whole, "") }

// ShareIn is [Share] with a unit, which may be empty: "9 of 12 people (75.0%)".
func ShareIn(part, whole float64, unit string) string {
	text := strings.TrimSpace(Amount(part) + " of " + Amount(whole) + " " + unit)
	percent := strconv.FormatFloat(100*part/whole, 'f', 1, 64)
	switch {
	case whole == 0:
		return text
	case part == 0 || part == whole:
		percent = strings.TrimSuffix(percent, ".0")
	case percent == "0.0":
		percent = "under 0.1"
	case percent == "100.0":
		percent = "over 99.9"
	}
	return text + " (" + percent + "%)"
}
