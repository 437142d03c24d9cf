package gis

import (
	"cmp"
	"encoding/xml"
	"io"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// waypointFields are the plain elements that GPX 1.0 and 1.1 define in a waypoint.
var waypointFields = strings.Fields("ele time magvar geoidheight name cmt desc src url urlname sym type fix sat hdop vdop pdop ageofdgpsdata dgpsid")

var gpxLines = map[string]string{"trk": "track", "rte": "route"}

// openGPX reads the waypoints and, if shapes are wanted, the tracks and the routes. Each
// innermost element of their extensions is a column.
func (l *Layer) openGPX(text io.Reader, opts Options) error {
	rows, others := l.gather("waypoint"), map[string]int{}
	x := rows.reader(text, opts)
	for range x.children() {
		for name, attrs := range x.children() {
			line := gpxLines[name]
			if name == "wpt" || line != "" && opts.Shapes {
				x.record(func() { readGPXFeature(x, attrs, rows) })
				x.err = cmp.Or(x.err, rows.endRow(rows.rows+1))
			}
			others[line]++
		}
	}
	switch left := counted(others, "track", "route"); {
	case x.err != nil:
		return x.err
	case left != "" && opts.Shapes:
		l.Place = "feature"
	case left != "" && rows.rows == 0:
		layer := map[bool]message.Text{true: "track_points", false: "route_points"}[others["track"] > 0]
		return onlyShapes{stream.Refuse("take the centroid of each with {centres}; or to take their points for sites, "+stream.Convert("gpx "+layer), "the file has %s, but no waypoint", left)}
	case left != "":
		l.Warn("left out %s: only waypoints are sites, unless {centres} reads lines too", left)
	}
	rows.publish(func(k key) string {
		// One who asks for a waypoint's own field by this prefix leaves its name to the extension.
		const prefix = "wpt."
		if slices.ContainsFunc(opts.Fields, func(name string) bool { return strings.EqualFold(name, prefix+k.name) }) {
			return dataFirst(prefix)(k)
		}
		return ownFirst("extensions.")(k)
	})
	return nil
}

// readGPXFeature reads a waypoint, a track or a route.
func readGPXFeature(x *xmlReader, attrs []xml.Attr, rows *gathered) {
	height := ""
	var route, segments []string
	for name, inner := range x.children() {
		switch {
		case name == "link":
			rows.setOwn(name, []byte(stream.Attribute(inner, "href")))
		case name == "rtept":
			route = append(route, readGPXVertex(x, inner))
		case name == "trkseg":
			var segment []string
			for name, inner := range x.children() {
				if name == "trkpt" {
					segment = append(segment, readGPXVertex(x, inner))
				}
			}
			segments = append(segments, list(segment))
		case slices.Contains(waypointFields, name):
			text := x.text()
			if rows.setOwn(name, text); name == "ele" {
				height = heightIn(text)
			}
		default: // GPX 1.0 has no element around its extensions
			x.leaves(func(name string, text []byte) {
				if name != "extensions" {
					rows.setData(name, text)
				}
			})
		}
	}
	var point [80]byte
	switch {
	case route != nil:
		rows.setOwn(geometry, []byte("LINESTRING "+list(route)))
	case segments != nil:
		rows.setOwn(geometry, []byte("MULTILINESTRING "+list(segments)))
	default:
		rows.setOwn(geometry, appendLatLon(point[:0], attrs, height))
	}
}

func readGPXVertex(x *xmlReader, attrs []xml.Attr) string {
	coordinates := []string{stream.Attribute(attrs, "lon"), stream.Attribute(attrs, "lat")}
	for name := range x.children() {
		if height := heightIn(x.text()); name == "ele" && height != "" {
			coordinates = append(coordinates, height)
		}
	}
	text, _ := appendVertex(nil, coordinates...)
	return string(text)
}

// heightIn returns the text if it is a number.
func heightIn(text []byte) string {
	if _, err := decimal.Parse(text); err != nil {
		return ""
	}
	return string(text)
}

// counted writes "2 tracks and 1 route", or nothing if all the counts are 0.
func counted(counts map[string]int, nouns ...string) string {
	var parts []string
	for _, noun := range nouns {
		if counts[noun] > 0 {
			parts = append(parts, words.Counted(counts[noun], noun))
		}
	}
	return strings.Join(parts, " and ")
}
