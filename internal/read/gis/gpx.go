package gis

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// waypointFields are the plain elements that GPX 1.0 and 1.1 define in a waypoint.
var waypointFields = strings.Fields("ele time magvar geoidheight name cmt desc src url urlname sym type fix sat hdop vdop pdop ageofdgpsdata dgpsid")

// openGPX reads the waypoints. Each innermost element of their extensions is a column.
func (l *Layer) openGPX(file *stream.File, opts Options) error {
	x, rows := newXMLReader(file.Text, opts), l.gather("waypoint")
	others := map[string]int{}
	for range x.children() {
		for name, attrs := range x.children() {
			switch name {
			case "wpt":
				x.record(func() { readWaypoint(x, attrs, rows) })
				x.err = cmp.Or(x.err, rows.endRow(rows.rows+1))
			case "trk":
				others["track"]++
			case "rte":
				others["route"]++
			}
		}
	}
	switch left := counted(others, "track", "route"); {
	case x.err != nil:
		return x.err
	case left != "" && rows.rows == 0:
		layer := map[bool]message.Text{true: "track_points", false: "route_points"}[others["track"] > 0]
		return stream.Refuse("to take their points for sites, "+stream.Convert("gpx "+layer), "the file has %s, but no waypoint", left)
	case left != "":
		l.Warn("left out %s: only waypoints are sites", left)
	}
	rows.publish(dataFirst("wpt."), nil)
	return nil
}

func readWaypoint(x *xmlReader, attrs []xml.Attr, rows *gathered) {
	height := ""
	for name, inner := range x.children() {
		switch {
		case name == "link":
			rows.setOwn(name, []byte(stream.Attribute(inner, "href")))
		case slices.Contains(waypointFields, name):
			text := x.text()
			if rows.setOwn(name, text); name == "ele" {
				if _, err := decimal.Parse(text); err == nil {
					height = string(text)
				}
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
	rows.setOwn(geometry, appendLatLon(point[:0], attrs, height))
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
