package table

import (
	"bytes"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A jsonTable turns JSON records into rows. A survey finds where the records
// are, and a walk yields them.
type jsonTable struct {
	jsonColumns
	table      *Reader
	walk       *jsonWalk
	nextRecord func() (jsonRecord, bool)
	opts       Options

	properties string // the member whose fields count as the record's own
	isFeature  bool   // some record has a geometry
	isBare     bool   // the records are geometries themselves
	isOverpass bool
	tagged     int // of Overpass's elements
	untagged   int

	row                  *record
	wantsNested          bool
	name, buffer, vertex []byte
}

func (t *Reader) openJSON(opts Options) (err error) {
	seen := new(stream.Spool)
	t.Place = "record"
	t.file.OnClose(seen.Close)
	var text io.Reader = t.file.Text
	list := &jsonList{path: strings.Trim(strings.ReplaceAll(strings.TrimPrefix(opts.Records, "$."), "[]", ""), ".")}
	if opts.Records == "" {
		if list, text, err = findRecords(text, opts, seen); err != nil {
			return err
		} else if list != nil && list.path != "" {
			t.Note("read the records under %.60q", list.path)
		}
	}
	d := &jsonTable{table: t, opts: opts, properties: "properties", wantsNested: !opts.Verbatim}
	d.walk = &jsonWalk{survey: survey{jsonStream: newJSONStream(text), opts: opts}, table: t, list: list}
	next, stop := iter.Pull(d.walk.all)
	d.nextRecord = next
	t.file.OnClose(stop)
	if err := t.store(d.next, headRows); err != nil {
		return err
	}
	d.settleColumns()
	return nil
}

// settleColumns names the columns once the first records are read.
func (d *jsonTable) settleColumns() {
	t := d.table
	if len(t.Head) == 0 {
		d.find(inRecord, []byte("geometry"))
		d.find(inRecord, []byte("range"))
		d.isFeature = true
	}
	if d.freeze(t.Head, d.isFeature); d.isFeature {
		t.Place, t.Geometry = "feature", "geometry"
	}
	if !t.stored.ended || len(t.Head) == 0 {
		for _, name := range d.opts.Fields {
			d.await(name)
		}
	}
	t.Names = []string{}
	for _, column := range d.columns {
		t.Names, t.Nested = append(t.Names, column.name), append(t.Nested, column.place == inObject)
	}
	t.stored.widen(len(t.Names))
	sampled := len(t.Head)
	t.WhyEmpty = func(_, column int) (problem, hint message.Text) {
		if name := d.columns[column].name; d.isOverpass && (name == "lat" || name == "lon") {
			return "is missing, as it is from ways and relations", `end the query with "out center;", or leave them out with {skip-bad}`
		} else if d.columns[column].place != later {
			return "", ""
		}
		return message.Sprintf("is in none of the first %d records (%s)", sampled, d.known()), "correct the name, or if only later records have it, leave the others out with {skip-bad}"
	}
	t.stored.onKeep = func(wanted selection) {
		d.wantsNested = false
		for i, column := range d.columns {
			d.wantsNested = d.wantsNested || column.place >= inObject && wanted.has(i)
		}
	}
}

func (d *jsonTable) known() string {
	return "their fields are " + quoteAll(d.table.Names[:len(d.columns)-d.awaited])
}

func (d *jsonTable) next(row *record) error {
	r, ok := d.nextRecord()
	if !ok {
		return d.finish()
	}
	if d.walk.records == 1 {
		d.walk.fail(d.recognise(r.object))
	}
	d.row = row
	if row.reset(d.walk.records); r.isKeyed {
		d.put(d.find(asKey, []byte("id")), []byte(r.key))
	}
	for name, value := range r.object.members() {
		d.member(name, value)
	}
	if d.isOverpass {
		d.element(r.object)
	} else if d.isBare {
		d.geometry([]byte("geometry"), r.object)
	}
	if d.walk.err != nil {
		return d.walk.failure()
	}
	return nil
}

var bareTypes = []string{"Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon"}

// recognise tells the dialect from the first record.
func (d *jsonTable) recognise(first jsonValue) error {
	switch kind := string(first.member("type").text()); {
	case kind == "Topology":
		return stream.Refuse(stream.Convert("topojson"), "the file is TopoJSON")
	case kind == "FeatureCollection":
		return stream.Refuse("give each collection's features as a list of objects, in a file of its own", "a FeatureCollection stands where a feature should")
	case slices.Contains(bareTypes, kind) && first.member("coordinates") != nil:
		d.isBare = true
	case kind == "node" || kind == "way" || kind == "relation":
		d.isOverpass = d.walk.list != nil && strings.HasSuffix(d.walk.list.path, "elements")
	case first.member("attributes").isObject() && first.member("properties") == nil:
		if d.walk.inFeatures || slices.ContainsFunc([]string{"x", "points", "paths", "rings"}, func(name string) bool { return first.member("geometry").member(name) != nil }) {
			d.properties = "attributes"
		}
	}
	return nil
}

func (d *jsonTable) member(name []byte, value jsonValue) {
	switch key := string(name); {
	case key == d.properties && value.isObject():
		for name, value := range value.members() {
			d.field(inProperties, name, value)
		}
	case key == "geometry" && !d.isOverpass:
		d.geometry(name, value)
	case key == "crs" || key == "spatialReference" && value.isObject():
		d.walk.describe(key, value)
	case key == "type" && string(value) == `"Feature"`, key == d.properties && value.text() == nil:
	case key == "type" || key == "bbox" || key == "features" || key == d.properties:
		d.put(d.find(asType, name), value.text())
	case key == "center" && d.isOverpass: // the position of a way or a relation
		for name, value := range value.members() {
			d.field(inRecord, name, value)
		}
	case d.isOverpass && (key == "geometry" || key == "bounds" || key == "nodes" || key == "members"):
	default:
		d.field(inRecord, name, value)
	}
}

func (d *jsonTable) geometry(name []byte, value jsonValue) {
	text, isGeometry := value.text(), true
	if value.isObject() {
		d.buffer, isGeometry = d.appendGeometry(d.buffer[:0], value, 0)
		text = d.buffer
	}
	if isGeometry {
		d.isFeature = true
		d.put(d.find(inRecord, name), text)
	} else {
		d.name = append(d.name[:0], name...)
		d.flatten(value, 1)
	}
}

// element counts the nodes without tags, which Overpass adds as the corners of ways.
func (d *jsonTable) element(object jsonValue) {
	if object.member("tags") != nil {
		d.tagged++
	} else if object.member("lat") != nil {
		d.untagged++
	}
}

// field stores a value, and those within it under dotted names.
func (d *jsonTable) field(in place, name []byte, value jsonValue) {
	column := d.find(in, name)
	if column < 0 && (d.opts.AllFields || d.opts.Verbatim && d.row.wanted == nil) && len(d.table.Warnings) == 0 {
		d.table.Warn("the field %.60q is left out, since it first appears in %s", name, message.At("record", d.row.line))
	}
	if d.put(column, value.text()); d.wantsNested && value.isObject() {
		d.name = append(d.name[:0], name...)
		d.flatten(value, 1)
	}
}

// flatten stores the fields of the object called d.name.
func (d *jsonTable) flatten(object jsonValue, depth int) {
	prefix := len(d.name)
	for name, value := range object.members() {
		d.name = append(append(d.name[:prefix], '.'), name...)
		isGeometry := value.member("coordinates") != nil && value.member("type") != nil
		if value.isObject() && depth < maxDepth && !isGeometry {
			d.flatten(value, depth+1)
		} else {
			d.put(d.find(inObject, d.name), value.text())
		}
	}
}

// put stores a cell. Two different values under one name make it unreadable as a number.
func (d *jsonTable) put(column int, text []byte) {
	if column < 0 {
		return
	}
	seen := &d.columns[column].lastSeen
	again := *seen == d.row.line
	if *seen = d.row.line; !d.row.Wants(column) {
		return
	}
	if field := d.row.at(column); again && !bytes.Equal(*field, text) {
		*field = append(append(*field, " and also "...), text...)
	} else {
		d.row.Set(column, text)
	}
}

// finish returns io.EOF if the file has ended well.
func (d *jsonTable) finish() error {
	if d.walk.err != io.EOF {
		return d.walk.failure()
	}
	for _, column := range d.columns[len(d.columns)-d.awaited:] {
		if column.lastSeen == 0 {
			return stream.Refuse("correct the name", "no record has the field %.60q (%s)", column.name, d.known())
		}
	}
	if d.tagged > 0 && d.untagged > 0 {
		d.table.Warn("%d nodes have no tags, and may be only the corners of ways; if so, end the query with \"out center;\" alone", d.untagged)
	}
	return io.EOF
}
