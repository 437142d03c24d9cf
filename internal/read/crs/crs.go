// Package crs tells what the coordinates of a coordinate reference system mean:
// their kind, their units, and how far their distances are from those on the ground.
package crs

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/field"
)

// A Kind is what the two coordinates of a system mean.
type Kind int

const (
	Undeclared Kind = iota
	Degrees         // longitude and latitude; a datum near WGS84 is taken for it
	Mercator        // Web or World Mercator, which ToDegrees undoes
	Plane
	Unknown // declared, but not understood
)

// A System is a coordinate reference system. Its units are those of field.Metres.
type System struct {
	Kind   Kind
	Name   string // EPSG:n or ESRI:n, if the horizontal part has such a code
	Unit   string // on the plane; empty if that is not known
	Height string // the unit of heights; empty if it is not declared
	WKT    string // the definition of a projected system without an EPSG code, if it came as well-known text

	Meridian float64 // from which Degrees count, in degrees east of Greenwich
	OffEarth bool    // an Unknown system is one of another body

	projection projection
}

// WGS84 is longitude and latitude in degrees.
var WGS84 = System{Kind: Degrees, Name: "WGS84"}

// Parse reads a code such as EPSG:3857 or EPSG:2263+6360, its URN or its URL,
// PROJJSON, or well-known text of any version.
func Parse(text string) System {
	text = strings.TrimSpace(strings.TrimPrefix(text, "\ufeff"))
	lower := strings.ToLower(text)
	switch {
	case strings.HasPrefix(text, "{"):
		return parseJSON(text)
	case startsWKT.MatchString(text):
		return parseWKT(text)
	case lower == "plane":
		return System{Kind: Plane, Name: text}
	case lower == "lonlat" || lower == "wgs84":
		return System{Kind: Degrees, Name: text}
	}
	parts := compoundMark.Split(strings.TrimPrefix(lower, "urn:ogc:def:crs,crs:"), 4)
	if strings.Contains(parts[0], "crs-compound") {
		parts = parts[1:]
	}
	unknown := System{Kind: Unknown, Name: text}
	if len(parts) == 0 || len(parts) > 2 {
		return unknown
	}
	var s System
	switch last := lastPart(parts[0]); last {
	case "crs84", "crs84h", "crs83", "crs27":
		s = System{Kind: Degrees, Name: text}
	default:
		code, err := strconv.Atoi(last)
		unknown.OffEarth = strings.Contains(parts[0], "iau") // whose codes are those of other bodies
		if err != nil || unknown.OffEarth {
			return unknown
		}
		s = ByCode(code)
	}
	if len(parts) == 2 {
		code, _ := strconv.Atoi(lastPart(parts[1]))
		return s.WithHeight(code)
	}
	return s
}

var (
	startsWKT    = regexp.MustCompile(`^[A-Za-z_]+\s*[\[(]\s*("|[A-Za-z]+\s*[\[(])`)
	compoundMark = regexp.MustCompile(`\+|,crs:|[?&][12]=`)
)

func lastPart(name string) string {
	return strings.TrimSpace(name[strings.LastIndexAny(name, ":/#")+1:])
}

// Code returns the authority and the number in the name of s, or "" and 0.
func (s System) Code() (authority string, code int) {
	authority, text, _ := strings.Cut(s.Name, ":")
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil || n <= 0 || authority != "EPSG" && authority != "ESRI" {
		return "", 0
	}
	return authority, int(n)
}

// Differ reports whether two systems, as Parse reads them, are known to be different ones.
// An Esri code proves that only against another, since most repeat one of EPSG's.
func Differ(a, b string) bool {
	first, firstCode := Parse(a).Code()
	second, secondCode := Parse(b).Code()
	if first == "ESRI" || second == "ESRI" {
		return first == second && firstCode != secondCode
	}
	return a != "" && b != "" && a != b
}

// degrees returns a system of longitude and latitude on an ellipsoid with this
// semi-major axis in metres, which is 0 if it is not given.
func degrees(name string, axis, meridian float64) System {
	if isOffEarth(axis) {
		return System{Kind: Unknown, Name: name, OffEarth: true}
	}
	return System{Kind: Degrees, Name: name, Meridian: meridian}
}

// isOffEarth allows for every ellipsoid and sphere that the Earth has been given. Venus is 5% smaller.
func isOffEarth(axis float64) bool { return axis != 0 && math.Abs(axis/equatorRadius-1) > 0.01 }

// UnknownUnit is the Height of a system whose vertical part is not understood.
const UnknownUnit = "?"

// WithHeight returns s with the heights of the vertical system that has this code.
func (s System) WithHeight(code int) System {
	s.Height = UnknownUnit
	if words := definitions()[code]; len(words) == 2 && words[0] == "height" {
		s.Height = heightUnit(number(words[1]))
	} else if ByCode(code).Kind == Degrees { // above its ellipsoid
		s.Height = "m"
	}
	return s
}

func heightUnit(metres float64) string {
	if unit := field.UnitOf(metres); unit != "" {
		return unit
	}
	return UnknownUnit
}

// identified returns the system that a definition describes, given the code that
// it claims. A known code decides, unless the definition has another unit.
func (s System) identified(authority, code string) System {
	authority = strings.ToUpper(authority)
	if authority != "EPSG" && authority != "ESRI" && authority != "OGC" {
		return s
	}
	known := Parse(authority + ":" + code)
	switch {
	case known.Kind == Unknown && s.Kind == Plane && authority == "EPSG":
		s.Name = known.Name
	case known.Kind != Unknown && (s.Unit == "" || s.Unit == known.Unit):
		if s.Height != "" {
			known.Height = s.Height
		}
		return known
	}
	return s
}

// number reads a number in a definition; anything else is 0.
func number(text string) float64 {
	if f, err := strconv.ParseFloat(text, 64); err == nil && f-f == 0 {
		return f
	}
	return 0
}
