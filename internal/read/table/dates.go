package table

import "time"

// Dates and times are cells in ISO 8601, which no column takes for numbers.

func appendDate(dst []byte, t time.Time) []byte { return t.AppendFormat(dst, time.DateOnly) }

func appendDateTime(dst []byte, t time.Time) []byte {
	return t.AppendFormat(dst, "2006-01-02T15:04:05.999999999")
}

// appendTime starts with T, unless the cell is only copied, since 12:30:00 could be degrees.
func appendTime(dst []byte, t time.Time, verbatim bool) []byte {
	if !verbatim {
		dst = append(dst, 'T')
	}
	return t.AppendFormat(dst, "15:04:05.999999999")
}
