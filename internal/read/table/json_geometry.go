package table

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// declare adopts the system in a member: GeoJSON's crs from before RFC 7946, or
// Esri's spatialReference.
func (t *Reader) declare(member string, value jsonValue) error {
	var system crs.System
	switch name := string(value.text()); {
	case name == "":
		return nil
	case !value.isObject():
		system = crs.Parse(name)
	case member == "crs":
		system = namedSystem(value)
	default:
		system = esriSystem(value)
	}
	if old := t.CRS; old.Kind != crs.Undeclared && old != system && (old.Kind != system.Kind || old.Kind != crs.Degrees && old.Kind != crs.Mercator) {
		return stream.Refuse("put all features in one", "the file declares two coordinate systems, %.60s and %.60s", old.Name, system.Name)
	}
	t.CRS = system
	return nil
}

func namedSystem(object jsonValue) crs.System {
	for name, value := range object.member("properties").members() {
		if string(name) == "name" || string(name) == "code" {
			return crs.Parse(string(value.text()))
		}
	}
	if system := crs.Parse(string(object)); system.Kind != crs.Unknown { // PROJJSON
		return system
	}
	return crs.System{Kind: crs.Unknown, Name: "the one in its crs member"}
}

// esriSystem takes the first of the descriptions that is understood.
func esriSystem(object jsonValue) crs.System {
	system := crs.System{Kind: crs.Unknown, Name: "the one in its spatialReference"}
	for _, name := range []string{"latestWkid", "wkid", "wkt2", "wkt"} {
		if text := string(object.member(name).text()); text != "" && system.Kind == crs.Unknown {
			system = crs.Parse(strings.TrimSuffix(text, ".0"))
		}
	}
	for _, name := range []string{"latestVcsWkid", "vcsWkid"} {
		if code, err := strconv.Atoi(string(object.member(name))); err == nil {
			return system.WithHeight(code)
		}
	}
	return system
}

// appendGeometry appends a GeoJSON or Esri point as well-known text, and any
// other shape as its type. It reports false for an object that is neither's.
func (d *jsonTable) appendGeometry(dst []byte, object jsonValue) (_ []byte, ok bool) {
	var kind []byte
	var coordinates, x, y, z jsonValue
	for name, value := range object.members() {
		switch string(name) {
		case "type":
			kind = value.text()
		case "coordinates":
			coordinates = value
		case "crs", "spatialReference":
			d.walk.describe(string(name), value)
		case "x":
			x = value
		case "y":
			y = value
		case "z":
			z = value
		case "points":
			kind, coordinates = []byte("MultiPoint"), value
		case "paths", "curvePaths":
			kind = []byte("LineString")
		case "rings", "curveRings":
			kind = []byte("Polygon")
		}
	}
	switch isPoint := bytes.EqualFold(kind, []byte("Point")) || string(kind) == "MultiPoint"; {
	case coordinates != nil && isPoint:
		return append(appendCoordinates(append(dst, "POINT ("...), coordinates), ')'), true
	case x != nil && (x.text() == nil || string(x) == `"NaN"`): // Esri's empty point
		return dst, true
	case x != nil:
		dst = appendCoordinates(append(appendCoordinates(append(dst, "POINT ("...), x), ' '), y)
		if z.text() != nil && y != nil && string(z) != `"NaN"` {
			dst = appendCoordinates(append(dst, ' '), z)
		}
		return append(dst, ')'), true
	case kind == nil && coordinates != nil:
		return append(dst, "geometry without a type"...), true
	}
	return append(dst, kind...), kind != nil
}

// appendCoordinates rewrites JSON positions in the style of well-known text:
// spaces within one, commas between them.
func appendCoordinates(dst, array []byte) []byte {
	closed, quoted := false, false
	for _, c := range array {
		switch {
		case c == '"':
			quoted = !quoted
		case quoted && c == ' ': // must not split the value in two
			dst = append(dst, '_')
		case quoted:
			dst = append(dst, c)
		case c == ']':
			closed = true
		case c == ',' && !closed:
			dst = append(dst, ' ')
		case c > ' ' && c != '[':
			dst = append(dst, c)
		}
	}
	return dst
}
