package field

import "strings"

// spread puts spaces between the parts of an angle that has a hemisphere, and is
// dotted, as in 047.06.18, or packed, as in 0080600. It leaves other text alone.
func spread(text string, hemisphere byte) string {
	if spaced, ok := Undot(text); ok {
		return spaced
	}
	whole, _, _ := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
	switch parts := packedParts(whole, hemisphere); {
	case parts == 4 && whole == text:
		return Unpack(text[:len(text)-2]+"."+text[len(text)-2:], 3)
	case parts == 2 || parts == 3:
		return Unpack(text, parts)
	}
	return text
}

// packedParts returns how many of degrees, minutes, seconds and their hundredths
// these digits hold. Degrees take two digits in a latitude, and three in a longitude.
func packedParts(whole string, hemisphere byte) int {
	n := len(whole)
	if (hemisphere == 'E' || hemisphere == 'W') && n != 6 { // six can only be DDMMSS
		n--
	}
	if n < 4 || n > 8 || n%2 != 0 || !digits(whole) {
		return 0
	}
	return n / 2
}

// PackedParts returns the number of parts in a packed angle with a hemisphere, or 0.
func PackedParts(text string) int {
	text, hemisphere := cutHemisphere(clean(text))
	if hemisphere == 0 {
		return 0
	}
	whole, _, _ := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
	return packedParts(whole, hemisphere)
}

// Unpack rewrites a number whose last digits are minutes (2 parts) or minutes and
// seconds (3 parts) in a way that Degrees reads. It leaves other text alone.
func Unpack(text string, parts int) string {
	number := strings.TrimLeft(text, "+-")
	sign, end := text[:len(text)-len(number)], len(number)-len(strings.TrimLeft(number, "0123456789"))
	if end == 0 || strings.Trim(number, "0123456789.,") != "" {
		return text
	}
	whole := strings.Repeat("0", max(2*parts-1-end, 0)) + number[:end]
	if n := len(whole); parts == 3 {
		whole = whole[:n-4] + ":" + whole[n-4:n-2] + ":" + whole[n-2:]
	} else {
		whole = whole[:n-2] + ":" + whole[n-2:]
	}
	return sign + whole + number[end:]
}

// Undot rewrites an angle such as 47.06.18 or -8.06.00.500 in a way that Degrees reads.
func Undot(text string) (_ string, ok bool) {
	parts := strings.SplitN(text, ".", 3)
	if len(parts) < 3 || len(parts[1]) != 2 && len(parts[1]) != 1 {
		return text, false
	}
	seconds, _, _ := strings.Cut(strings.Replace(parts[2], ",", ".", 1), ".")
	if len(seconds) > 2 || !digits(strings.TrimLeft(parts[0], "+-")+parts[1]+seconds) {
		return text, false
	}
	return strings.Join(parts, ":"), true
}
