package table

import (
	"bytes"
	"io"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A place is where in a record a value stands.
type place int

const (
	inProperties place = iota
	inRecord           // a member of the feature itself, or of a plain object
)

// A geoJSON decodes features, or plain objects: in a FeatureCollection, in an
// array, or one after another. Their columns are those that the head has.
type geoJSON struct {
	*jsonStream
	table   *Reader
	columns [2]map[string]int // by place
	names   []string
	seen    []int // the last record that had each column
	frozen  bool  // no more columns are added
	records int

	row    *record
	wanted selection

	inArray, inCollection bool
	isFeature             bool // some record has a geometry
	point                 []byte
}

func (t *Reader) openJSON() error {
	d := &geoJSON{jsonStream: newJSONStream(t.file.Text), table: t, names: []string{}, columns: [2]map[string]int{{}, {}}}
	t.Place = "record"
	if err := t.store(d.next, headRows); err != nil {
		return err
	}
	d.frozen = true
	if len(t.Head) == 0 {
		d.names, d.isFeature = []string{"geometry", "range"}, true
	}
	if t.Names = d.names; !d.isFeature {
		if _, ok := d.columns[inRecord]["coordinates"]; !ok {
			return nil
		}
		return stream.Refuse("put each point in a Feature", "the file has bare geometries")
	}
	t.Place, t.Geometry = "feature", "geometry"
	// A feature's own id comes before a property of that name, and any other
	// property before a member.
	_, hasID := d.columns[inRecord]["id"]
	for name, column := range d.columns[inProperties] {
		if other, clash := d.columns[inRecord][name]; name == "geometry" || hasID && strings.EqualFold(name, "id") {
			t.Names[column] = "properties." + name
		} else if clash {
			t.Names[other] = "feature." + name
		}
	}
	return nil
}

func (d *geoJSON) next(row *record, wanted selection) error {
	d.row, d.wanted = row, wanted
	for d.err == nil {
		d.guard.Mark()
		d.records++
		if row.reset(d.records); d.step() && d.err == nil {
			return nil
		}
		d.records--
	}
	if d.err == io.EOF {
		return io.EOF
	}
	return d.failure()
}

// step reads a record, or else moves into or out of a list of them.
func (d *geoJSON) step() (isRecord bool) {
	switch {
	case d.inArray && d.more():
		if d.enter('{') {
			d.members(false)
		} else if d.err == nil {
			d.err = &stream.Error{Line: d.records, Problem: "it is not a JSON object", Hint: "use GeoJSON features, or objects with named values"}
		}
		return true
	case d.inArray:
		d.inArray = false
	case d.inCollection:
		for d.inCollection = false; d.more(); {
			d.collectionMember(string(d.text()))
		}
	case d.peek() == '[':
		d.inArray = d.enter('[')
	case d.enter('{'):
		return d.members(true)
	case d.err == nil:
		d.err = stream.Refuse("remove it", "other text follows the JSON")
	}
	return false
}

// members reads an object as a record. At the top it may turn out to be a
// collection: then it stops at the features.
func (d *geoJSON) members(top bool) (isRecord bool) {
	known := len(d.names)
	for d.more() {
		switch name := d.text(); string(name) {
		case "features":
			if top && d.peek() == '[' {
				d.forget(known)
				d.inArray, d.inCollection = d.enter('['), true
				return false
			}
			d.raw()
		case "type":
			d.checkType(d.text())
		case "crs", "spatialReference", "geometryType":
			d.collectionMember(string(name))
		case "bbox":
			d.raw()
		case "properties":
			for open := d.enter('{'); open && d.more(); {
				d.value(d.column(inProperties, d.text()))
			}
		case "geometry":
			d.isFeature = true
			d.geometry(d.column(inRecord, name))
		default:
			d.value(d.column(inRecord, name))
		}
	}
	return true
}

func (d *geoJSON) checkType(kind []byte) {
	if string(kind) == "Topology" {
		d.err = stream.Refuse(stream.Convert("topojson"), "the file is TopoJSON")
	}
}

func (d *geoJSON) collectionMember(name string) {
	switch name {
	case "crs":
		d.readCRS()
	case "spatialReference", "geometryType":
		d.err = stream.Refuse(stream.Convert("json"), "the file is Esri JSON, not GeoJSON")
	case "features":
		d.err = stream.Refuse("join them", "the collection has two lists of features")
	default:
		d.raw()
	}
}

// readCRS reads the member with which GeoJSON before RFC 7946 declares a system.
func (d *geoJSON) readCRS() {
	name := ""
	switch d.peek() {
	case 'n', '"':
		name = string(d.text())
	default:
		name = "the one in its crs member"
		for open := d.enter('{'); open && d.more(); {
			d.raw()
			for open := d.enter('{'); open && d.more(); {
				switch string(d.text()) {
				case "name", "code":
					name = string(d.text())
				default:
					d.raw()
				}
			}
		}
	}
	if name == "" || d.err != nil {
		return
	}
	old, system := d.table.CRS, crs.Parse(name)
	if old.Kind != crs.Undeclared && old != system && (old.Kind != crs.Degrees || system.Kind != crs.Degrees) {
		d.err = stream.Refuse("put all features in one", "the file declares two coordinate systems, %.60s and %.60s", old.Name, system.Name)
	}
	d.table.CRS = system
}

// forget drops the columns from the given one on, which came from the members of a collection.
func (d *geoJSON) forget(from int) {
	for _, columns := range d.columns {
		for name, column := range columns {
			if column >= from {
				delete(columns, name)
			}
		}
	}
	d.names, d.seen = d.names[:from], d.seen[:from]
	clear(d.seen)
}

// column returns the column for a name, or -1 if its value is not wanted.
func (d *geoJSON) column(in place, name []byte) int {
	column, ok := d.columns[in][string(name)]
	if !ok {
		if d.frozen || len(d.names) == maxColumns {
			return -1
		}
		column = len(d.names)
		d.columns[in][string(name)] = column
		name, _ = stream.UTF8(name)
		d.names, d.seen = append(d.names, string(name)), append(d.seen, 0)
	}
	if !d.wanted.has(column) {
		return -1
	}
	return column
}

func (d *geoJSON) value(column int) {
	if column < 0 {
		d.raw()
	} else {
		d.put(column, d.text())
	}
}

// put stores a cell. Two different values under one name make it unreadable as a number.
func (d *geoJSON) put(column int, text []byte) {
	field := d.row.at(column)
	if d.seen[column] == d.records && !bytes.Equal(*field, text) {
		*field = append(append(*field, " and also "...), text...)
		return
	}
	d.seen[column] = d.records
	d.row.set(column, text)
}

// geometry stores a Point as well-known text, and any other shape as its type.
func (d *geoJSON) geometry(column int) {
	if column < 0 || d.peek() != '{' {
		d.value(column)
		return
	}
	kind := "geometry without a type"
	d.point = append(d.point[:0], "POINT ("...)
	for open := d.enter('{'); open && d.more(); {
		switch string(d.text()) {
		case "type":
			if text := d.text(); string(text) == "Point" {
				kind = "Point"
			} else {
				kind = string(text)
			}
		case "coordinates":
			d.point = appendCoordinates(d.point, d.raw())
		case "crs":
			d.readCRS()
		default:
			d.raw()
		}
	}
	if d.point = append(d.point, ')'); !strings.EqualFold(kind, "Point") && kind != "MultiPoint" {
		d.point = append(d.point[:0], kind...)
	}
	d.put(column, d.point)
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
