package field

import (
	"bytes"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/decimal"
)

// A Form is a way to write a point in one cell. Later ones leave less to guess.
type Form int

const (
	NoForm    Form = iota
	Locator        // JN45AA, which only ReadLocator takes, since ids look so too
	Shape          // a line, a polygon or several points, which stand for their first vertex
	Pair           // 47.1, 8.1 or [8.1, 47.1]: in either order
	Axes           // {"x": 8.1, "y": 47.1}
	GeoJSON        // {"type": "Point", "coordinates": [8.1, 47.1]}
	LonLat         // {'lon': 8.1, 'lat': 47.1}, 47.1N 8.1E or geo:47.1,8.1
	WellKnown      // POINT (8.1 47.1), or well-known binary in hexadecimal
)

// ReadPosition reads a point in any form. A Pair keeps its order; otherwise X is the longitude.
func ReadPosition(cell []byte) (Position, Form, error) {
	if p, form, err := wellKnown(cell); err != ErrNotPoint || len(cell) > longestPoint {
		return p, form, err
	}
	text := oneLine(clean(string(cell)))
	if bytes.ContainsFunc(cell, isInvisible) {
		return ReadPosition([]byte(text))
	}
	if rest, ok := strings.CutPrefix(text, "geo:"); ok {
		rest, parameters, _ := strings.Cut(rest, ";")
		if p, ok := pair(rest); ok && !strings.Contains(parameters, "crs=") {
			p.X, p.Y = p.Y, p.X
			return p, LonLat, nil
		}
	} else if p, ok := pair(text); ok {
		return p, Pair, nil
	} else if p, ok := withHemispheres(text); ok {
		return p, LonLat, nil
	} else if p, form := withKeys(text); form != NoForm {
		return p, form, nil
	}
	return Position{}, NoForm, ErrNotPoint
}

// oneLine undoes the indenting of JSON, and drops an address from above a pair in
// brackets, where Socrata's portals put it.
func oneLine(text string) string {
	if !strings.ContainsAny(text, "\t\r\n") {
		return text
	}
	isBracketed := func(line string) bool {
		_, ok := pair(strings.TrimSpace(line))
		return ok && line[0] == '(' && strings.Count(line, ".") == 2
	}
	if lines := strings.Split(text, "\n"); slices.IndexFunc(lines, isBracketed) == len(lines)-1 {
		return lines[len(lines)-1]
	}
	return strings.Join(strings.Fields(text), " ")
}

// FormOf returns the form of text if it can only be meant as a point. That rules
// out pairs such as 1,5 and 1 500, which are numbers too, and 5 2.
func FormOf(text string) Form {
	if !strings.ContainsAny(text, "0123456789") {
		return NoForm
	}
	_, form, _ := ReadPosition([]byte(text))
	if form == Pair && (IsValue(text) || !strings.ContainsAny(text, ".,([")) {
		return NoForm
	}
	return form
}

// pair reads two or three numbers, in brackets or not.
func pair(text string) (p Position, ok bool) {
	if n := len(text); n > 2 && strings.Contains("() [] {}", text[:1]+text[n-1:]) {
		text = strings.TrimSpace(text[1 : n-1])
	}
	var parts []string
	switch {
	case strings.Contains(text, ";"):
		parts = strings.Split(text, ";")
	case strings.Count(text, "/") == 1:
		parts = strings.Split(text, "/")
	case strings.Contains(text, ", "):
		parts = strings.Split(text, ", ")
	case strings.Contains(text, " ") && !strings.Contains(text, " ,"):
		parts = strings.Fields(text)
	default:
		// 47,1,8 could have a decimal comma.
		if parts = strings.Split(text, ","); len(parts) > 2 && !strings.Contains(text, ".") {
			return p, false
		}
	}
	var values [3]float64
	if len(parts) < 2 || len(parts) > len(values) {
		return p, false
	}
	for i, part := range parts {
		var err error
		if values[i], err = decimal.Parse([]byte(strings.Replace(strings.Trim(part, ` "'°`), ",", ".", 1))); err != nil {
			return p, false
		}
	}
	return Position{X: values[0], Y: values[1], Z: values[2], HasZ: len(parts) == 3}, true
}

// withHemispheres reads two angles, each with its letter before it or each with it after.
func withHemispheres(text string) (p Position, ok bool) {
	text = strings.Trim(text, "()[] ")
	split := strings.IndexAny(text, "NSEW") + 1
	if split == 1 {
		split = strings.IndexAny(text[1:], "NSEW") + 1
	}
	first, a, errA := angle(strings.TrimRight(text[:split], " ,;/"))
	second, b, errB := angle(strings.TrimLeft(text[split:], " ,;/"))
	isLatitude := func(hemisphere byte) bool { return hemisphere == 'N' || hemisphere == 'S' }
	if errA != nil || errB != nil || a == 0 || b == 0 || isLatitude(a) == isLatitude(b) {
		return p, false
	}
	if isLatitude(a) {
		first, second = second, first
	}
	return Position{X: first, Y: second}, true
}

// withKeys reads a point as JSON, Python or a person labels it.
func withKeys(text string) (p Position, _ Form) {
	values := map[string]string{}
	for key, value := range members(text) {
		switch key = strings.ToLower(key); key {
		case "longitude", "lng", "long":
			key = "lon"
		case "latitude":
			key = "lat"
		case "alt", "altitude", "ele", "elevation":
			key = "z"
		case "epsg", "srid", "wkid":
			p.SRID, _ = strconv.Atoi(value)
		case "type":
			if value == "name" { // that of a crs member
				continue
			}
		}
		if _, repeated := values[key]; repeated {
			value = "twice"
		}
		values[key] = value
	}
	if at, ok := pair(values["coordinates"]); ok && strings.EqualFold(values["type"], "Point") {
		at.SRID = p.SRID
		return at, GeoJSON
	}
	var errX, errY, errZ error
	p.Z, errZ = decimal.Parse([]byte(values["z"]))
	p.HasZ = errZ == nil
	p.X, errX = Degrees(values["lon"], "EW", Point)
	if p.Y, errY = Degrees(values["lat"], "NS", Point); errX == nil && errY == nil {
		return p, LonLat
	}
	p.X, errX = decimal.Parse([]byte(values["x"]))
	if p.Y, errY = decimal.Parse([]byte(values["y"])); errX == nil && errY == nil {
		return p, Axes
	}
	return Position{}, NoForm
}

// members yields each word before a colon or an equals sign, with the text up to the next such word.
func members(text string) iter.Seq2[string, string] {
	const around = ` ,;&{}()"'`
	isWord := func(c rune) bool { return c == '_' || c|' ' >= 'a' && c|' ' <= 'z' }
	return func(yield func(key, value string) bool) {
		key, start := "", 0
		for i := range len(text) {
			if text[i] != ':' && text[i] != '=' {
				continue
			}
			before := strings.TrimRight(text[start:i], ` "'`)
			value := strings.TrimRightFunc(before, isWord)
			if value == before { // a colon within an angle or a URN
				continue
			}
			if key != "" && !yield(key, strings.Trim(value, around+":")) {
				return
			}
			key, start = before[len(value):], i+1
		}
		if key != "" {
			yield(key, strings.Trim(text[start:], around+":"))
		}
	}
}
