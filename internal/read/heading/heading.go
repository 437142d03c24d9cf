// Package heading tells from a column's name what it holds, and in which unit.
package heading

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/earshot-graph/earshot/internal/read/field"
)

// A Role is what a column means. Its text is also the name of its flag.
type Role string

const (
	X        Role = "x"
	Y        Role = "y"
	Z        Role = "z"
	Lon      Role = "lon"
	Lat      Role = "lat"
	Geometry Role = "geometry"
	Range    Role = "range"
	ID       Role = "id"
	Weight   Role = "weight"
	Where    Role = "where"
)

// A Fit is how well a name suits a role.
type Fit int

const (
	NoFit Fit = iota
	Loose     // among other words: Longitude_WGS84
	Exact     // but for case and punctuation: Lat.
)

func roleOfWord(word string) Role {
	switch word {
	case "x", "xcoord", "easting":
		return X
	case "y", "ycoord", "northing":
		return Y
	case "lon", "lng", "long", "longitude":
		return Lon
	case "lat", "latitude":
		return Lat
	case "geometry", "geom", "wkt":
		return Geometry
	case "r", "radius", "range":
		return Range
	case "id":
		return ID
	}
	return ""
}

// RoleOf returns the role that a column's name suggests, if it suggests one.
func RoleOf(name string) (found Role, _ Fit) {
	all := Words(name)
	if len(all) == 1 {
		if found = roleOfWord(all[0]); found != "" {
			return found, Exact
		}
	}
	for i, word := range all {
		switch r := roleOfWord(word); {
		case r == "" || r == ID: // Country ID is not the site's
		case word == "r" && (i > 0 || len(all) > 2 || field.Unit(all[1]) == ""):
		case found == "" || found == Geometry || r == Range:
			found = r // X range is a range
		case r != found && r != Geometry && found != Range:
			return "", NoFit // lat/lon is neither
		}
	}
	if found = cmp.Or(found, translated(name)); found == "" {
		return "", NoFit
	}
	return found, Loose
}

// longestName is how many bytes of a name are looked at.
const longestName = 200

// Words splits a name at punctuation, at digits and where capitals start, in lower case.
func Words(name string) (words []string) {
	var word []rune
	flush := func() {
		text := strings.ToLower(string(word))
		for _, stem := range []string{"range", "radius"} {
			if unit, ok := strings.CutPrefix(text, stem); ok && field.Unit(unit) != "" {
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
	for _, c := range name[:min(len(name), longestName)] {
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

// HasWord reports whether name has one of these lower-case words.
func HasWord(name string, wanted ...string) bool {
	return slices.ContainsFunc(Words(name), func(word string) bool { return slices.Contains(wanted, word) })
}

// Unit returns the unit of length in a column's name. It is doubtful if the
// name has two, or brackets that hold a number or no unit that is known.
func Unit(name string) (unit string, doubtful bool) {
	if HasWord(name, "nautical") {
		return "nmi", false
	}
	for _, word := range Words(name) {
		if u := cmp.Or(field.Unit(word), joinedUnit(word), cutUnit(name, word)); u != "" {
			doubtful, unit = doubtful || unit != "" && unit != u, u
		}
	}
	if i := strings.IndexAny(name, "(["); i >= 0 {
		doubtful = doubtful || unit == "" || strings.ContainsAny(name[i:], "0123456789")
	}
	return unit, doubtful
}

// joinedUnit finds the unit at the end of a word such as maxrangeft.
func joinedUnit(word string) string {
	for _, stem := range []string{"range", "radius", "coverage", "reach", "distance", "dist", "buffer", "height"} {
		if _, rest, ok := strings.Cut(word, stem); ok && field.Unit(rest) != "" {
			return field.Unit(rest)
		}
	}
	return ""
}

// cutUnit finds the unit in the last word of a name that a Shapefile has cut to ten letters, such as RADIUS_FEE.
func cutUnit(name, word string) string {
	if len(name) == 10 && len(word) > 1 && strings.HasSuffix(strings.ToLower(name), word) {
		for _, unit := range []string{"feet", "miles", "kilometres", "yards"} {
			if strings.HasPrefix(unit, word) {
				return field.Unit(unit)
			}
		}
	}
	return ""
}

// IsUnit reports whether text is what a row of units might have under a coordinate.
func IsUnit(text string) bool {
	all := Words(text)
	return strings.Contains(text, "°") && !strings.ContainsAny(text, "0123456789") ||
		len(all) <= 3 && !field.IsValue(text) && HasWord(text, "deg", "degree", "degrees", "dd", "dms", "rad", "radians", "wgs") ||
		len(all) > 0 && len(all) <= 2 && field.Unit(all[0]) != "" && !strings.ContainsAny(text, "0123456789")
}

// LooksLikeID reports whether a name suits a column of ids, as moteid and Site No. do.
func LooksLikeID(name string) bool {
	all := Words(name)
	return len(all) > 0 && strings.HasSuffix(all[len(all)-1], "id") ||
		HasWord(name, "id", "ids", "identifier", "no", "nr", "num", "number", "code", "key", "index", "node", "site", "station", "name")
}

// Order returns the role of the first number in a column of pairs, if its name
// tells it, as "lat,lon", LatLng and xy do. That is Lat, Lon or X.
func Order(name string) Role {
	var roles []Role
	for _, word := range Words(name) {
		for i := range len(word) + 1 {
			if a, b := roleOfWord(word[:i]), roleOfWord(word[i:]); a != "" && (b != "" || i == len(word)) {
				roles = append(roles, a, b)
				break
			}
		}
	}
	roles = slices.DeleteFunc(roles, func(r Role) bool { return r != Lat && r != Lon && r != X && r != Y })
	for _, order := range [][]Role{{Lat, Lon}, {Lon, Lat}, {X, Y}} {
		if slices.Equal(roles, order) {
			return order[0]
		}
	}
	return ""
}

// LooksLikeRange reports whether a name hints at a range, though too weakly to be taken for it.
func LooksLikeRange(name string) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc(rangeStems, func(stem string) bool { return strings.Contains(name, stem) })
}

// Decimals returns the decimal places that the name of a column of scaled degrees
// suggests, or 1: latE7, lat_microdeg, and Meshtastic's latitudeI.
func Decimals(name string) int {
	all := Words(name)
	switch n := len(all); {
	case n > 2 && all[n-2] == "e" && len(all[n-1]) == 1 && unicode.IsDigit(rune(all[n-1][0])):
		return int(all[n-1][0] - '0')
	case n > 1 && all[n-1] == "i":
		return 7
	case strings.Contains(strings.ToLower(name), "micro"):
		return 6
	}
	return 1
}
