package sitefile

import (
	"slices"
	"strings"
	"unicode"

	"github.com/earshot-graph/earshot/internal/cell"
)

// A role is what a column means. Its text is also the name of its flag.
type role string

const (
	roleX        role = "x"
	roleY        role = "y"
	roleZ        role = "z"
	roleLon      role = "lon"
	roleLat      role = "lat"
	roleGeometry role = "geometry"
	roleRange    role = "range"
	roleID       role = "id"
)

// A fit is how well a name suits a role.
type fit int

const (
	noFit fit = iota
	loose     // among other words: Longitude_WGS84
	exact     // but for case and punctuation: Lat.
)

func roleOfWord(word string) role {
	switch word {
	case "x", "xcoord", "easting":
		return roleX
	case "y", "ycoord", "northing":
		return roleY
	case "lon", "lng", "long", "longitude":
		return roleLon
	case "lat", "latitude":
		return roleLat
	case "geometry", "geom", "wkt":
		return roleGeometry
	case "r", "radius", "range":
		return roleRange
	case "id":
		return roleID
	}
	return ""
}

// roleOf returns the role that a column's name suggests, if it suggests one.
func roleOf(name string) (found role, _ fit) {
	all := words(name)
	if len(all) == 1 {
		if found = roleOfWord(all[0]); found != "" {
			return found, exact
		}
	}
	for i, word := range all {
		switch r := roleOfWord(word); {
		case r == "" || r == roleID: // Country ID is not the site's
		case word == "r" && (i > 0 || len(all) > 2 || cell.Unit(all[1]) == ""):
		case found == "" || found == roleGeometry || r == roleRange:
			found = r // X range is a range
		case r != found && r != roleGeometry && found != roleRange:
			return "", noFit // lat/lon is neither
		}
	}
	if found == "" {
		return "", noFit
	}
	return found, loose
}

// words splits a name at punctuation, at digits and where capitals start, in lower case.
func words(name string) (words []string) {
	const longest = 200
	var word []rune
	flush := func() {
		text := strings.ToLower(string(word))
		for _, stem := range []string{"range", "radius"} {
			if unit, ok := strings.CutPrefix(text, stem); ok && cell.Unit(unit) != "" {
				words, text = append(words, stem), unit
			}
		}
		if word = word[:0]; text != "" {
			words = append(words, text)
		}
	}
	if whole := strings.ToLower(strings.TrimSpace(name)); roleOfWord(whole) != "" {
		return []string{whole} // in any case, even rAnGe
	}
	var last rune
	for _, c := range name[:min(len(name), longest)] {
		inWord := unicode.IsLetter(c) || unicode.IsDigit(c)
		if !inWord || unicode.IsDigit(c) != unicode.IsDigit(last) || unicode.IsUpper(c) && unicode.IsLower(last) {
			flush()
		}
		if last = c; inWord {
			word = append(word, c)
		}
	}
	flush()
	return words
}

func hasWord(name string, wanted ...string) bool {
	return slices.ContainsFunc(words(name), func(word string) bool { return slices.Contains(wanted, word) })
}

// unitOf returns the unit of length in a column's name. It is doubtful if the
// name has two, or brackets that hold a number or no unit that is known.
func unitOf(name string) (unit string, doubtful bool) {
	if hasWord(name, "nautical") {
		return "nmi", false
	}
	for _, word := range words(name) {
		if u := cell.Unit(word); u != "" {
			doubtful, unit = doubtful || unit != "" && unit != u, u
		}
	}
	if i := strings.IndexAny(name, "(["); i >= 0 {
		doubtful = doubtful || unit == "" || strings.ContainsAny(name[i:], "0123456789")
	}
	return unit, doubtful
}

// isUnit reports whether text is what a row of units might have under a coordinate.
func isUnit(text string) bool {
	all := words(text)
	return strings.Contains(text, "°") && !strings.ContainsAny(text, "0123456789") ||
		len(all) <= 3 && !cell.IsValue(text) && hasWord(text, "deg", "degree", "degrees", "dd", "dms", "rad", "radians", "wgs") ||
		len(all) > 0 && len(all) <= 2 && cell.Unit(all[0]) != "" && !strings.ContainsAny(text, "0123456789")
}
