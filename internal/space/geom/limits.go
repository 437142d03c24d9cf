package geom

import (
	"errors"
	"math"
)

// A number is zero or has a magnitude within these limits, so that no square
// of a difference overflows or underflows.
const (
	minMagnitude = 1e-100
	MaxMagnitude = 1e100
)

// Each error's text completes a sentence that starts with the value.
var (
	errNaN       = errors.New("is not a number")
	errInfinite  = errors.New("is infinite")
	errHuge      = errors.New("is larger in magnitude than the limit of 1e100")
	errTiny      = errors.New("is smaller in magnitude than the limit of 1e-100")
	errNegative  = errors.New("is negative")
	errLongitude = errors.New("is outside -180..360 degrees")
	errLatitude  = errors.New("is outside -90..90 degrees")
)

// CheckNumber says what, if anything, keeps v from being a coordinate.
func CheckNumber(v float64) error {
	switch a := math.Abs(v); {
	case a >= minMagnitude && a <= MaxMagnitude, a == 0:
		return nil
	case a < minMagnitude:
		return errTiny
	case a > math.MaxFloat64:
		return errInfinite
	case a > MaxMagnitude:
		return errHuge
	}
	return errNaN
}

// CheckRange says what, if anything, keeps v from being a range.
func CheckRange(v float64) error {
	if v < 0 {
		return errNegative
	}
	return CheckNumber(v)
}

// CheckLongitude accepts both conventions, −180..180 and 0..360.
func CheckLongitude(v float64) error {
	if v < -180 || v > 360 {
		return errLongitude
	}
	return CheckNumber(v)
}

// CheckLatitude says what, if anything, keeps v from being a latitude.
func CheckLatitude(v float64) error {
	if v < -90 || v > 90 {
		return errLatitude
	}
	return CheckNumber(v)
}
