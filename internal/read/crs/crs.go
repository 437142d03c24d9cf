// Package crs tells what kind of coordinates a coordinate reference system has.
package crs

import (
	_ "embed"
	"encoding/json"
	"math"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/portable"
)

// A Kind is what the two coordinates of a system mean.
type Kind int

const (
	Undeclared Kind = iota
	Degrees         // longitude and latitude; a datum near WGS84 is taken for it
	Mercator        // Web Mercator
	Plane
	Unknown // declared, but not understood
)

// A System is a coordinate reference system.
type System struct {
	Kind Kind
	Name string
	Unit string // on the plane: m, ft, ftUS, or empty if that is not known
}

// WGS84 is longitude and latitude in degrees.
var WGS84 = System{Kind: Degrees, Name: "WGS84"}

// epsgRuns lists the codes at which the kind of system changes, each with a
// letter: g degrees; m, f, u projected in metres, feet and US survey feet;
// o other. It is derived from the EPSG Geodetic Parameter Dataset v10.076,
// © IOGP, in which no code lies from 10000 to 20000.
//
//go:embed epsg.txt
var epsgRuns string

// Parse reads a name such as EPSG:3857, its URN or its URL, or PROJJSON.
func Parse(name string) System {
	if strings.HasPrefix(name, "{") {
		return parseJSON(name)
	}
	lower := strings.ToLower(strings.TrimSpace(name))
	last := lower[strings.LastIndexAny(lower, ":/#")+1:]
	code, err := strconv.Atoi(last)
	switch {
	case lower == "plane" || strings.HasPrefix(lower, "local_cs[") || strings.HasPrefix(lower, "engcrs["):
		return System{Kind: Plane, Name: name}
	case lower == "lonlat" || lower == "wgs84" || last == "crs84" || last == "crs84h" || last == "crs83" || last == "crs27":
		return System{Kind: Degrees, Name: name}
	case err != nil:
		return System{Kind: Unknown, Name: name}
	}
	return ByCode(code)
}

// ByCode returns the system with this EPSG code.
func ByCode(code int) System {
	s := System{Kind: Unknown, Name: "EPSG:" + strconv.Itoa(code)}
	switch code {
	case 3857, 3785, 900913, 102100, 102113:
		s.Kind = Mercator
		return s
	}
	if code >= 10000 && code <= 20000 || code > 32767 {
		return s
	}
	letter := "o"
	for run := range strings.FieldsSeq(epsgRuns) {
		if start, _ := strconv.Atoi(run[:len(run)-1]); start > code {
			break
		}
		letter = run[len(run)-1:]
	}
	if s.Unit = map[string]string{"m": "m", "f": "ft", "u": "ftUS"}[letter]; s.Unit != "" {
		s.Kind = Plane
	} else if letter == "g" {
		s.Kind = Degrees
	}
	return s
}

type projJSON struct {
	Type, Name string
	Source     *projJSON `json:"source_crs"`
	Components []projJSON
	Conversion struct{ Method struct{ Name string } }
	System     struct {
		Axis []struct{ Unit json.RawMessage }
	} `json:"coordinate_system"`
	ID struct {
		Authority string
		Code      json.RawMessage
	}
}

func parseJSON(text string) System {
	var p projJSON
	if json.Unmarshal([]byte(text), &p) != nil {
		return System{Kind: Unknown, Name: "malformed PROJJSON"}
	}
	return p.system()
}

func (p projJSON) system() System {
	byID := Parse(p.ID.Authority + ":" + strings.Trim(string(p.ID.Code), `"`))
	unit := ""
	if len(p.System.Axis) > 0 {
		unit = string(p.System.Axis[0].Unit)
	}
	switch {
	case byID.Kind != Unknown && (p.ID.Authority == "EPSG" || p.ID.Authority == "OGC"):
		return byID
	case p.Source != nil:
		return p.Source.system()
	case len(p.Components) > 0:
		return p.Components[0].system()
	case p.Type == "GeographicCRS" && (unit == "" || strings.Contains(unit, `"degree"`)):
		return System{Kind: Degrees, Name: p.Name}
	case p.Type != "ProjectedCRS" && p.Type != "EngineeringCRS":
		return System{Kind: Unknown, Name: p.Name}
	case strings.Contains(p.Conversion.Method.Name, "Pseudo Mercator"):
		return System{Kind: Mercator, Name: p.Name}
	}
	s := System{Kind: Plane, Name: p.Name}
	for name, short := range map[string]string{`"metre"`: "m", `"foot"`: "ft", `"US survey foot"`: "ftUS"} {
		if strings.Contains(unit, name) {
			s.Unit = short
		}
	}
	return s
}

// FromMercator turns Web Mercator metres into degrees.
func FromMercator(x, y float64) (lon, lat float64) {
	const radius = 6378137
	lon = x / radius * 180 / math.Pi
	if math.Abs(math.Abs(lon)-180) < 1e-9 { // the edge of the map, rounded outwards
		lon = math.Copysign(180, lon)
	}
	return lon, portable.Atan(portable.Sinh(y/radius)) * 180 / math.Pi
}
