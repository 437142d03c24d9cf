package geom

import "math"

// RoundingErrorWithin is [Box.RoundingError] for the offsets from centre of the points
// within radius of it.
//
// It leaves out a coordinate so large that no other number lies within radius of it: two
// floats differ by 2⁻⁵³ of their size, and their decimals of 17 digits by more than 2⁻⁵⁸.
// So a value that stands for "no data" adds no error.
func RoundingErrorWithin(centre Point, radius float64) float64 {
	sum := 0.0
	for _, v := range [...]float64{centre.X, centre.Y, centre.Z} {
		if v = math.Abs(v); v <= 0x1p60*radius {
			sum += v
		}
	}
	return float64(0x1p-51 * sum)
}
