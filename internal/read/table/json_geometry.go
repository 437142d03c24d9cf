package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/shape"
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

// appendGeometry appends a GeoJSON or Esri geometry as well-known text. It reports false for an
// object that is neither's.
func (d *jsonTable) appendGeometry(dst []byte, object jsonValue, depth int) (_ []byte, ok bool) {
	var kind string
	var coordinates, parts, x, y, z jsonValue
	axes := d.walk.axes
	for name, value := range object.members() {
		switch string(name) {
		case "type":
			if kind = "Point"; string(value) != `"Point"` { // spares most rows an allocation
				kind = string(value.text())
			}
		case "coordinates":
			coordinates = value
		case "geometries":
			parts = value
		case "crs", "spatialReference":
			d.walk.describe(string(name), value)
		case "x":
			x = value
		case "y":
			y = value
		case "z":
			z = value
		case "hasZ", "hasM":
			axes.set(string(name), value)
		case "points", "paths", "rings":
			kind, coordinates = esriTypes[string(name)], value
			d.walk.usedAxes = slices.ContainsFunc(d.opts.Fields, mayBeGeometry)
		case "curvePaths", "curveRings":
			return append(dst, "MULTICURVE (...)"...), true
		}
	}
	switch {
	case kind != "" && coordinates != nil:
		if axes.isMeasured() {
			kind += " M"
		}
		return shape.AppendJSON(dst, kind, coordinates), true
	case kind == "GeometryCollection" && depth < maxDepth:
		items := slices.Collect(parts.items())
		return shape.AppendList(append(dst, "GEOMETRYCOLLECTION "...), len(items), func(dst []byte, i int) []byte {
			dst, _ = d.appendGeometry(dst, items[i], depth+1)
			return dst
		}), true
	case x != nil && (x.text() == nil || string(x) == `"NaN"`): // Esri's empty point
		return dst, true
	case x != nil:
		d.vertex = append(append(append(append(d.vertex[:0], '['), x...), ','), y...)
		if z.text() != nil && y != nil && string(z) != `"NaN"` {
			d.vertex = append(append(d.vertex, ','), z...)
		}
		return shape.AppendJSON(dst, "Point", append(d.vertex, ']')), true
	case coordinates != nil:
		return append(dst, "geometry without a type"...), true
	}
	return append(dst, kind...), kind != ""
}

// mayBeGeometry reports whether a column that the user gave, by name or by number, may be the geometry.
func mayBeGeometry(column string) bool {
	_, err := strconv.Atoi(column)
	return err == nil || strings.EqualFold(column, "geometry")
}

// esriTypes has the type of well-known text for each of Esri's members.
var esriTypes = map[string]string{"points": "MultiPoint", "paths": "MultiLineString", "rings": "Rings"}

// esriAxes says what follows x and y in a vertex. A geometry or its list may declare that.
type esriAxes struct{ hasZ, hasM bool }

// isMeasured reports whether a third number is a measure, and no height.
func (a *esriAxes) isMeasured() bool { return a.hasM && !a.hasZ }

func (a *esriAxes) set(name string, value jsonValue) {
	if name == "hasZ" {
		a.hasZ = string(value) == "true"
	} else {
		a.hasM = string(value) == "true"
	}
}
