package gis

import (
	"regexp"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/shape"
)

// shapes appends a cell for each shape in the open element, which has this name.
func (k *kml) shapes(cells []string, name string) []string {
	switch name {
	case "MultiGeometry", "GeometryCollection", "MultiPoint", "MultiLineString", "MultiPolygon", "MultiTrack":
		for inner := range k.children() {
			cells = k.shapes(cells, inner)
		}
	case "Point":
		if coordinates := k.coordinates(); coordinates != "" {
			cells = append(cells, string(appendPoint(nil, strings.SplitN(coordinates, ",", 4)...)))
		}
	case "LineString", "LinearRing", "Track":
		cells = append(cells, "LINESTRING "+vertexList(tuples(k.coordinates())))
	case "Polygon":
		cells = append(cells, "POLYGON "+list(k.rings()))
	case "Model":
		cells = append(cells, name)
	}
	return cells
}

// collected returns the one cell for a placemark's shapes.
func collected(cells []string) string {
	if len(cells) <= 1 {
		return strings.Join(cells, "")
	}
	return "GEOMETRYCOLLECTION " + list(cells)
}

// rings returns those of the open polygon, the outer one first.
func (k *kml) rings() (rings []string) {
	for boundary := range k.children() {
		if boundary == "altitudeMode" {
			k.setAltitudeMode()
			continue
		}
		for range k.children() {
			vertices := tuples(k.coordinates())
			if len(vertices) > 0 && vertices[0] != vertices[len(vertices)-1] { // Google Earth closes it too
				vertices = append(vertices, vertices[0])
			}
			if rings = append(rings, vertexList(vertices)); boundary == "outerBoundaryIs" {
				slices.Reverse(rings)
			}
		}
	}
	return rings
}

// coordinates returns those of the open shape: tuples of numbers and commas, with spaces between them.
func (k *kml) coordinates() string {
	var texts []string
	for name := range k.children() {
		switch name {
		case "coordinates":
			texts = append(texts, strings.TrimSuffix(string(k.text()), ","))
		case "coord": // one vertex of a track
			texts = append(texts, strings.Join(strings.Fields(string(k.text())), ","))
		case "altitudeMode":
			k.setAltitudeMode()
		}
	}
	coordinates := strings.TrimSpace(strings.Join(texts, " "))
	k.hasAltitude = k.hasAltitude || strings.Count(coordinates, ",") > len(tuples(coordinates))
	return coordinates
}

func (k *kml) setAltitudeMode() {
	mode := k.text()
	k.isAbsolute = string(mode) == "absolute"
	k.rows.setOwn("altitudeMode", mode)
}

var spacedComma = regexp.MustCompile(`\s*,\s*`)

func tuples(coordinates string) []string {
	fields := strings.Fields(coordinates)
	if slices.ContainsFunc(fields, func(field string) bool { return field[0] == ',' || field[len(field)-1] == ',' }) {
		return strings.Fields(spacedComma.ReplaceAllString(coordinates, ","))
	}
	return fields
}

// vertexList writes tuples as a list of vertices.
func vertexList(tuples []string) string {
	return string(shape.AppendList(nil, len(tuples), func(dst []byte, i int) []byte {
		dst, _ = appendVertex(dst, strings.SplitN(tuples[i], ",", 4)...)
		return dst
	}))
}

func list(items []string) string {
	return string(shape.AppendList(nil, len(items), func(dst []byte, i int) []byte { return append(dst, items[i]...) }))
}
